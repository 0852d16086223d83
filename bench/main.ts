// npm run bench -- [--full] [measure…]. Without names it runs the quick ones or, with --full, all.
// With PROFILE set to a folder, each Node process that it starts leaves a CPU profile there.
import { cpus, totalmem } from 'node:os';
import { analyze } from './analyze';
import { frame } from './frame';
import { busy, latency } from './latency';
import { ledger } from './ledger';
import { parsers } from './parsers';
import { plan } from './plan';
import { rainflow } from './rainflow';
import { record } from './record';
import { isFull, Rig } from './rig';
import { scale, soak } from './soak';
import { blocks, singles } from './throughput';

const measures: Record<string, (rig: Rig) => Promise<void> | void> = {
  rainflow,
  blocks,
  singles,
  record,
  latency,
  busy,
  analyze,
  parsers,
  scale,
  frame,
  plan,
  ledger,
  soak,
};
/** Together these take under ten minutes. */
const quick = [
  'rainflow',
  'blocks',
  'singles',
  'record',
  'latency',
  'busy',
  'analyze',
  'parsers',
  'plan',
  'scale',
];
const named = process.argv.slice(2).filter((word) => word !== '--full');
const chosen = named.length > 0 ? named : isFull ? Object.keys(measures) : quick;
const unknown = chosen.find((name) => !(name in measures));
if (unknown !== undefined)
  throw new Error(`There is no measure "${unknown}". There are: ${Object.keys(measures).join(', ')}.`);

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
for (const name of chosen) {
  console.log(`\n${name}`);
  const beganMs = performance.now();
  await Rig.use(measures[name]!);
  console.log(`  (took ${Math.round((performance.now() - beganMs) / 1000)} s)`);
}

// npm run bench -- [measure…]. Without names it runs them all, which takes about an hour and a half.
// With PROFILE set to a folder, each Node process that it starts leaves a CPU profile there.
import { cpus, totalmem } from 'node:os';
import { analyze } from './analyze';
import { latency } from './latency';
import { ledger } from './ledger';
import { rainflow } from './rainflow';
import { Rig } from './rig';
import { scale, soak } from './soak';
import { blocks, singles } from './throughput';

const measures: Record<string, (rig: Rig) => Promise<void> | void> = {
  rainflow,
  blocks,
  singles,
  latency,
  analyze,
  scale,
  ledger,
  soak,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(measures);
const unknown = chosen.find((name) => !(name in measures));
if (unknown !== undefined)
  throw new Error(`There is no measure "${unknown}". There are: ${Object.keys(measures).join(', ')}.`);

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
for (const name of chosen) {
  console.log(`\n${name}`);
  await Rig.use(measures[name]!);
}

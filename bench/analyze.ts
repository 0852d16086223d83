import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { nameOf, platformOf, strainAt } from './load';
import { isFull, megabytesOf, profileFlags, report, type Rig } from './rig';

const gauges = Array.from({ length: 8 }, (_, i) => i);

const megabytes = isFull ? 1000 : 200;

/** A CSV of ISO times and eight gauges at 50 Hz, each gauge on a joint. */
export async function analyze(rig: Rig): Promise<void> {
  const file = rig.write('record.csv', `time,${gauges.map((i) => nameOf('g', i)).join()}\n`);
  const rowAt = (row: number): string =>
    `${new Date(Date.UTC(2026, 0, 1) + 20 * row).toISOString()},${gauges.map((i) => strainAt(i, row)).join()}\n`;
  let rows = 0;
  for (; statSync(file).size < 1e6 * megabytes; rows += 50_000)
    appendFileSync(file, Array.from({ length: 50_000 }, (_, i) => rowAt(rows + i)).join(''));

  const platform = rig.write('platform.yaml', platformOf(gauges.length, gauges.length, 50));
  const beganMs = performance.now();
  const child = spawn(
    process.execPath,
    [...profileFlags, 'bin/plimsoll.js', 'analyze', file, '--platform', platform, '--json'],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );
  let peak = 0;
  const watching = setInterval(() => {
    try {
      peak = megabytesOf(child, 'VmHWM');
    } catch {
      // It has just ended.
    }
  }, 100);
  const [output] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  clearInterval(watching);
  const seconds = (performance.now() - beganMs) / 1000;
  if (
    (JSON.parse(output) as { points: { samples: number }[] }).points.some(({ samples }) => samples !== rows)
  )
    throw new Error('analyze did not count every row.');
  report(
    `a CSV of ${megabytes} MB and ${rows} rows`,
    `${(statSync(file).size / 1e6 / seconds).toFixed(0)} MB/s, in at most ${peak} MB`,
  );
}

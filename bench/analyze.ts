import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, rmSync, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { nameOf, platformOf, strainAt } from './load';
import { cpuSecondsOf, isFull, megabytesOf, profileFlags, report, type Rig } from './rig';

const gauges = Array.from({ length: 8 }, (_, i) => i);
const megabytes = isFull ? 1000 : 200;
const [startMs, rateHz] = [Date.UTC(2026, 0, 1), 50];
const rowsAtOnce = 50_000;

export const csvHeader = `time,${gauges.map((i) => nameOf('g', i)).join()}\n`;

/** ISO times, and eight gauges. */
export function csvRows(first: number, count: number): string {
  const rowAt = (row: number): string =>
    `${new Date(startMs + (1000 * row) / rateHz).toISOString()},${gauges.map((i) => strainAt(i, row)).join()}\n`;
  return Array.from({ length: count }, (_, i) => rowAt(first + i)).join('');
}

const bytesOf = ({ buffer }: ArrayBufferView): Buffer => Buffer.from(buffer);
const words = (...numbers: number[]): Buffer => bytesOf(Uint32Array.from(numbers));
const tdmsText = (value: string): Buffer => Buffer.concat([words(value.length), Buffer.from(value)]);

/** The same gauges as waveforms of 8-byte floats, in a segment for every ten seconds. */
function tdmsRows(first: number, count: number): Buffer {
  const rows = 10 * rateHz;
  const channelAt = (i: number): Buffer[] => [
    tdmsText(`/'hull'/'${nameOf('g', i)}'`),
    words(20, 10, 1, rows, 0, 2),
    tdmsText('wf_increment'),
    words(10),
    bytesOf(Float64Array.of(1 / rateHz)),
    tdmsText('wf_start_time'),
    words(0x44, 0, 0, (startMs - Date.UTC(1904, 0, 1)) / 1000, 0),
  ];
  const segmentAt = (row: number): Buffer[] => {
    const metadata = Buffer.concat(row === 0 ? [words(gauges.length), ...gauges.flatMap(channelAt)] : []);
    const values = Float64Array.from({ length: gauges.length * rows }, (_, i) =>
      strainAt(Math.floor(i / rows), row + (i % rows)),
    );
    const lead = words(row === 0 ? 14 : 8, 4713, metadata.length + values.byteLength, 0, metadata.length, 0);
    return [Buffer.from('TDSm'), lead, metadata, bytesOf(values)];
  };
  return Buffer.concat(Array.from({ length: count / rows }, (_, i) => segmentAt(first + i * rows)).flat());
}

async function timed(
  rig: Rig,
  format: string,
  header: string,
  rowsFrom: typeof csvRows | typeof tdmsRows,
): Promise<void> {
  const file = rig.write(`record.${format.toLowerCase()}`, header);
  let rows = 0;
  for (; statSync(file).size < 1e6 * megabytes; rows += rowsAtOnce)
    appendFileSync(file, rowsFrom(rows, rowsAtOnce));

  const platform = rig.write('platform.yaml', platformOf(gauges.length, gauges.length, rateHz));
  const beganMs = performance.now();
  const child = spawn(
    process.execPath,
    [...profileFlags, 'bin/plimsoll.js', 'analyze', file, '--platform', platform, '--json'],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );
  let [peak, cpuSeconds] = [0, 0];
  const watching = setInterval(() => {
    try {
      peak = Math.max(peak, megabytesOf(child, 'VmHWM') || 0);
      cpuSeconds = cpuSecondsOf({ pid: child.pid! });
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
  const millions = (gauges.length * rows) / 1e6;
  report(
    `${format} of ${megabytes} MB and ${rows} rows`,
    `${(statSync(file).size / 1e6 / seconds).toFixed(0)} MB/s; ${(millions / seconds).toFixed(1)} M samples/s, ${(millions / cpuSeconds).toFixed(1)} M for each second of processor; in at most ${peak} MB`,
  );
  rmSync(file);
}

/** Eight gauges at 50 Hz, each on a joint. */
export async function analyze(rig: Rig): Promise<void> {
  await timed(rig, 'CSV', csvHeader, csvRows);
  await timed(rig, 'TDMS', '', tdmsRows);
}

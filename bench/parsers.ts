// Our own readers of CSV and of JSON arrays are kept only while they are clearly faster than these others.
import { jsonMessageReaders, RowScanner } from '@plimsoll/feeds';
import { inferSchema, initParser } from 'udsv';
import { csvHeader, csvRows } from './analyze';
import { nameOf, strainAt } from './load';
import { quantile, report } from './rig';

const rounds = 9;
const chunkBytes = 2 ** 20;

/** Each gives the sum of the numbers that it read. They take turns, and are timed by the processor. */
function compare(title: string, samples: number, ways: Record<string, () => number>): void {
  const seconds = Object.values(ways).map((): number[] => []);
  const sums = new Set<number>();
  for (let round = 0; round < rounds; round++)
    for (const [i, way] of Object.values(ways).entries()) {
      const before = process.cpuUsage();
      sums.add(way());
      const { user, system } = process.cpuUsage(before);
      seconds[i]!.push((user + system) / 1e6);
    }
  if (sums.size > 1) throw new Error(`The readers of ${title} disagree.`);
  const rates = Object.keys(ways).map(
    (name, i) => `${name} ${(samples / 1e6 / quantile(seconds[i]!, 0.5)).toFixed(1)}`,
  );
  report(title, `${rates.join(', ')} M samples for each second of processor`);
}

/** Both leave the times as they are, and take the bytes a megabyte at a time. */
function csv(): void {
  const rows = 300_000;
  const bytes = Buffer.from(csvHeader + csvRows(0, rows));
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, i) =>
    bytes.subarray(i * chunkBytes, (i + 1) * chunkBytes),
  );
  const schema = inferSchema(chunks[0]!.toString());
  schema.cols[0]!.type = 's';
  compare('CSV', 8 * rows, {
    ours() {
      const row = new RowScanner(',', (cell) => Buffer.from(cell).toString());
      let sum = 0;
      for (const chunk of [...chunks, undefined])
        for (row.feed(chunk); row.next();)
          for (let cell = 1; cell < row.cells && row.line > 1; cell++)
            sum += Number.isNaN(row.numbers[cell]) ? Number(row.text(cell)) : row.numbers[cell]!;
      return sum;
    },
    uDSV() {
      const parser = initParser(schema);
      let sum = 0;
      const add = (row: number[]): void => {
        for (let cell = 1; cell < row.length; cell++) sum += row[cell]!;
      };
      for (const chunk of chunks) parser.chunk<number[]>(chunk.toString(), parser.typedArrs, add);
      parser.end();
      return sum;
    },
  });
}

function json(channels: number, samples: number): void {
  const arrays = Array.from({ length: channels }, (_, c) => [
    nameOf('g', c),
    Array.from({ length: samples }, (__, i) => strainAt(c, i)),
  ]);
  const payload = Buffer.from(
    JSON.stringify({ time: 1_767_225_600_000, channels: Object.fromEntries(arrays) }),
  );
  const messages = Math.ceil(2e6 / channels / samples);
  const { lifted, plain, samplesOf } = jsonMessageReaders;
  const by = (parse: (payload: Uint8Array) => unknown) => (): number => {
    let sum = 0;
    for (let i = 0; i < messages; i++)
      for (const values of Object.values((parse(payload) as { channels: object }).channels))
        sum += samplesOf(values, '').at(-1)!;
    return sum;
  };
  compare(`JSON of ${channels} channels by ${samples} samples`, messages * channels * samples, {
    ours: by(lifted),
    'JSON.parse': by(plain),
  });
}

export function parsers(): void {
  csv();
  json(100, 100);
  json(10, 20);
}

import { type ChannelKind, nmeaFields } from '@plimsoll/platform';
import { Refusal } from '../../decoders/decoder';
import { type NmeaLine, NmeaReader } from '../../decoders/nmea/sentences';
import { limits } from '../../limits';
import { type Offer, type Target, targetsOf } from '../column-targets';
import { EvenRuns } from '../even-runs';
import type { FileSource } from '../file-bytes';
import { FileError, type ReadOptions } from '../read-options';
import type { FileFormat, FileRun } from '../file-format';

const kindsOfTransducers: Record<string, ChannelKind> = {
  'XDR.HEEL': 'roll',
  'XDR.ROLL': 'roll',
  'XDR.TRIM': 'pitch',
  'XDR.PTCH': 'pitch',
  'XDR.PITCH': 'pitch',
};

const linesOf = (bytes: Buffer): string[] =>
  bytes
    .toString('latin1')
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '');

function isNmea({ head }: FileSource): boolean {
  const lines = linesOf(head.subarray(0, 20_000));
  return (
    lines.filter((line) => /[$!][A-Z\d]{4,6},|:[\dA-F]{6} [ +-]\d{4}[A-Za-z?]/.test(line)).length >
    lines.length / 2
  );
}

function readOrSkip(reader: NmeaReader, line: string, nowMs: number): NmeaLine | undefined {
  try {
    return reader.read(line, nowMs);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** A log is timed by the stamps in front of its lines, else by its satellite fixes, else by each channel's rate. */
async function* readNmea(source: FileSource, options: ReadOptions): AsyncGenerator<FileRun> {
  const headingDeg = [...(options.platform?.feeds.values() ?? [])].flatMap((feed) =>
    feed.format === 'nmea' ? (feed.headingDeg ?? []) : [],
  )[0];
  const head = linesOf(source.head).flatMap((line) => readOrSkip(new NmeaReader(), line, 0) ?? []);
  const units = new Map(
    head.flatMap(({ values }) => values.map(({ field, unit }) => [field, unit] as const)),
  );
  const kinds: Record<string, ChannelKind | undefined> = { ...nmeaFields, ...kindsOfTransducers };
  const offers = [...new Set([...Object.keys(kinds), ...units.keys()])].flatMap((name): Offer[] =>
    units.has(name) ? [{ name, heading: name, unit: units.get(name) || undefined, kind: kinds[name] }] : [],
  );
  if (offers.length === 0) throw new FileError('holds no wind, heading, motion or transducer sentences.');
  const isStamped = head.some(({ stampMs }) => stampMs !== undefined);
  let nowMs = head
    .map(({ stampMs, fixMs }) => (isStamped ? stampMs : fixMs))
    .find((timeMs) => timeMs !== undefined);
  const isTimed = nowMs !== undefined;
  if (!isTimed)
    options.note(
      "It holds no times, so each sentence was taken to come at its channel's rate. Give --rate and --start if you know them.",
    );
  const lanes = targetsOf(offers, { units: 'file', ...options }).map((target: Target) => {
    const periodMs = options.rate ? 1000 / options.rate : target.channel?.periodMs;
    return {
      target,
      periodMs: periodMs ?? 1000,
      runs: new EvenRuns(periodMs),
      timesMs: [] as number[],
      values: [] as number[],
      count: 0,
    };
  });
  const reader = new NmeaReader(headingDeg);
  let damaged = 0;

  function runsOf(lines: readonly string[], isEnd: boolean): FileRun[] {
    for (const text of lines) {
      const line = readOrSkip(reader, text, nowMs ?? 0);
      if (line === undefined) damaged++;
      else if (isTimed) nowMs = (isStamped ? line.stampMs : line.fixMs) ?? nowMs;
      for (const { field, value } of line?.values ?? []) {
        for (const lane of lanes.filter(({ target }) => target.offer.name === field)) {
          lane.timesMs.push(nowMs ?? (options.start ?? 0) + lane.count++ * lane.periodMs);
          lane.values.push(value);
        }
      }
    }
    const runs = lanes.flatMap(({ target, runs: cutter, timesMs, values }) => {
      const fresh =
        timesMs.length === 0
          ? []
          : cutter.take({
              timesMs: Float64Array.from(timesMs.splice(0)),
              columns: [Float64Array.from(values.splice(0))],
            });
      return [...fresh, ...(isEnd ? cutter.take() : [])].map((run) => ({
        ...run,
        targets: [target],
        isDated: isTimed || options.start !== undefined,
      }));
    });
    return runs.sort((a, b) => a.startMs - b.startMs);
  }

  let rest = Buffer.alloc(0);
  for await (const chunk of source.chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = Math.max(bytes.lastIndexOf(0x0a), bytes.lastIndexOf(0x0d)) + 1;
    rest = bytes.subarray(Math.max(end, bytes.length - limits.fileLineBytes));
    yield* runsOf(linesOf(bytes.subarray(0, end)), false);
  }
  yield* runsOf(linesOf(rest), true);
  if (damaged > 0)
    options.note(`${damaged} lines were no sentences or had a wrong checksum, and were left out.`);
}

export const nmeaLog: FileFormat = { recognises: isNmea, read: readNmea };

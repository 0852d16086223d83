import { type ChannelKind, nmeaFields } from '@plimsoll/platform';
import { Refusal } from '../../decoders/decoder';
import { type NmeaLine, NmeaReader } from '../../decoders/nmea/sentences';
import { limits } from '../../limits';
import { type Offer, type Target, targetsOf } from '../column-targets';
import { ordinaryRows } from '../account';
import { BlockMaker } from '../blocks';
import { LocalTimes } from '../local-time';
import type { FileSource } from '../file-bytes';
import { FileError, type FileReading } from '../read-options';
import type { FileBlock, FileFormat } from '../file-format';

const kindsOfTransducers: Record<string, ChannelKind> = {
  'XDR.HEEL': 'roll',
  'XDR.ROLL': 'roll',
  'XDR.TRIM': 'pitch',
  'XDR.PTCH': 'pitch',
  'XDR.PITCH': 'pitch',
};

function linesOf(bytes: Buffer): string[] {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

function isNmea({ head }: FileSource): boolean {
  const lines = linesOf(head.subarray(0, 20_000)).filter((line) => line.trim() !== '');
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
async function* readNmea(source: FileSource, options: FileReading): AsyncGenerator<FileBlock[]> {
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
      maker: new BlockMaker([target], { isRelative: !isTimed, originMs: 0 }, options),
      timesMs: [] as number[],
      values: [] as number[],
      count: 0,
    };
  });
  const local = new LocalTimes(options);
  const reader = new NmeaReader(headingDeg, (localMs) => local.toUtc(localMs, lineNumber));
  const { account } = options;
  let lineNumber = 0;

  function blocksOf(lines: readonly string[], isEnd: boolean): FileBlock[] {
    for (const text of lines) {
      lineNumber++;
      const line = text.trim() === '' ? undefined : readOrSkip(reader, text, nowMs ?? 0);
      if (line && isTimed) nowMs = (isStamped ? line.stampMs : line.fixMs) ?? nowMs;
      const isUsed =
        (!isStamped && line?.fixMs !== undefined) ||
        line?.isQuality ||
        line?.values.some(({ field }) => lanes.some(({ target }) => target.offer.name === field));
      if (isUsed) account.rowsUsed++;
      else {
        const reason = line
          ? 'sentences that feed no channel'
          : text.trim() === ''
            ? ordinaryRows.empty
            : 'no sentence, or a wrong checksum';
        account.skipRows(reason, 1, lineNumber, text);
      }
      for (const { field } of line?.values ?? [])
        if (!units.has(field)) account.skipColumn(field, 'first come too far into the log to be read');
      for (const { field, value } of line?.values ?? []) {
        for (const lane of lanes.filter(({ target }) => target.offer.name === field)) {
          lane.timesMs.push(nowMs ?? lane.count++ * lane.periodMs);
          lane.values.push(value);
        }
      }
    }
    return lanes
      .flatMap(({ maker, timesMs, values }) => {
        const batch = {
          timesMs: Float64Array.from(timesMs.splice(0)),
          columns: [Float64Array.from(values.splice(0))],
        };
        return [...(batch.timesMs.length > 0 ? maker.stamped(batch) : []), ...(isEnd ? maker.stamped() : [])];
      })
      .sort((a, b) => a.startMs - b.startMs);
  }

  let rest = Buffer.alloc(0);
  for await (const chunk of source.chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    // A carriage return at the very end may be half of a line end.
    const end = Math.max(bytes.lastIndexOf(0x0a), bytes.subarray(0, -1).lastIndexOf(0x0d)) + 1;
    rest = bytes.subarray(Math.max(end, bytes.length - limits.fileLineBytes));
    yield blocksOf(linesOf(bytes.subarray(0, end)), false);
  }
  yield blocksOf(linesOf(rest), true);
}

export const nmeaLog: FileFormat = { name: 'NMEA 0183', recognises: isNmea, read: readNmea };

import { firstIndexWhere } from '@plimsoll/platform';
import { BinaryFile } from '../binary-file';
import type { FileBlock, FileFormat } from '../file-format';
import type { FileReading } from '../read-options';
import {
  type Anchor,
  mapped,
  type ReadNumbers,
  type SeriesGroup,
  storedBlocks,
  type StoredSeries,
} from '../stored-series';
import { isTimeName } from '../table/headings';
import { msPerUnit } from '../table/number-times';
import { isPlausible, labviewEpochMs } from '../years';
import { timestamp } from './metadata';
import { scaleOf, UnknownScale } from './scales';
import { Segments, type TdmsObject } from './segments';

type Clock = Omit<SeriesGroup, 'series' | 'length'>;

interface TdmsChannel extends StoredSeries {
  readonly group: string;
  readonly length: number;
  readonly isTimestamps: boolean;
  /** Where it is a waveform. */
  readonly clock?: Clock;
}

function waveformClock({ properties, starts, data }: TdmsObject): Clock | undefined {
  const periodMs = 1000 * Number(properties.get('wf_increment'));
  if (Number.isNaN(periodMs)) return undefined;
  const offsetMs = 1000 * Number(properties.get('wf_start_offset') ?? 0);
  // LabVIEW's zero time stands for none.
  const isRelative = !((starts[0]?.startMs ?? labviewEpochMs) > Date.UTC(1905, 0, 1));
  const anchors: Anchor[] = [];
  for (const { from, startMs } of isRelative ? [{ from: 0, startMs: 0 }] : starts) {
    const last = anchors.at(-1);
    const followsOn =
      last && Math.abs(last.startMs + (from - last.from) * periodMs - startMs - offsetMs) < periodMs / 2;
    if (!followsOn && from < data.length) anchors.push({ from, startMs: startMs + offsetMs });
  }
  return { isRelative, periodMs, anchors };
}

function channelsOf(file: BinaryFile, reading: FileReading): TdmsChannel[] {
  const { objects } = new Segments(file, reading);
  return [...objects.values()].flatMap((object): TdmsChannel[] => {
    const [, groupPath, ...names] =
      /^(\/'((?:[^']|'')*)')\/'((?:[^']|'')*)'$/.exec(object.path.slice(0, 5000)) ?? [];
    const [group, name] = names.map((text) => text.replaceAll("''", "'"));
    const { properties, data, index, changed } = object;
    if (group === undefined || name === undefined) {
      if (data.length > 0)
        reading.account.skipColumn(object.path.slice(0, 80), 'have no name that can be read');
      return [];
    }
    const skipped = (reason: string): [] => (reading.account.skipColumn(name, reason), []);
    if (data.length === 0) return skipped(index && !index.type ? 'hold no plain numbers' : 'hold no samples');
    if (changed !== undefined) return skipped(`change their ${changed} part-way`);
    if (/freq/i.test(String(properties.get('wf_xname'))))
      return skipped('are set against frequency, not time');
    let read: ReadNumbers = (from, count) => data.read(file, from, count);
    let unit =
      String(properties.get('unit_string') || properties.get('NI_UnitDescription') || '') || undefined;
    try {
      const owners = [properties, objects.get(groupPath!)?.properties, objects.get('/')?.properties];
      const scaling = scaleOf(owners, index!.daqmx !== undefined);
      if (scaling) read = mapped(read, scaling.scale);
      unit ??= scaling?.unit;
    } catch (error) {
      if (error instanceof UnknownScale) return skipped(error.reason);
      throw error;
    }
    const isTimestamps = index!.type === timestamp;
    const clock = waveformClock(object);
    return [
      {
        name,
        heading: name,
        aliases: [`${group}/${name}`],
        unit,
        isUnitSure: true,
        group,
        length: data.length,
        isTimestamps,
        clock,
        read,
      },
    ];
  });
}

/** Some writers begin a new group at each write. Waveforms of one name that follow one another in time are one series. */
function joined(parts: readonly TdmsChannel[]): TdmsChannel | undefined {
  const [first] = parts as [TdmsChannel];
  const anchors: Anchor[] = [];
  const froms: number[] = [];
  let [length, endMs] = [0, -Infinity];
  for (const { clock, unit, length: own } of parts) {
    if (!clock || clock.isRelative || clock.periodMs !== first.clock!.periodMs || unit !== first.unit)
      return undefined;
    if (clock.anchors![0]!.startMs < endMs - clock.periodMs! / 2) return undefined;
    for (const { from, startMs } of clock.anchors!) anchors.push({ from: length + from, startMs });
    froms.push(length);
    length += own;
    endMs = anchors.at(-1)!.startMs + (length - anchors.at(-1)!.from) * clock.periodMs!;
  }
  // No read goes across an anchor, and each part begins with one.
  function read(from: number, count: number): Float64Array {
    const part = firstIndexWhere(froms, (start) => start > from) - 1;
    return parts[part]!.read(from - froms[part]!, count);
  }
  return { ...first, length, read, clock: { ...first.clock!, anchors } };
}

function namedApart(channels: readonly TdmsChannel[]): TdmsChannel[] {
  const byName = new Map<string, TdmsChannel[]>();
  for (const channel of channels)
    (byName.get(channel.name) ?? byName.set(channel.name, []).get(channel.name)!).push(channel);
  return [...byName.values()].flatMap((same) =>
    same.length === 1
      ? same
      : (joined(same) ??
        same.map((one) => ({
          ...one,
          name: one.aliases![0]!,
          heading: one.aliases![0]!,
          aliases: [one.name],
        }))),
  );
}

function timeChannelClock({ isTimestamps, unit, read }: TdmsChannel): Clock {
  if (isTimestamps) return { isRelative: false, timesMs: read };
  const unitMs = msPerUnit.get(unit ?? 's') ?? 1000;
  const epochMs = [0, labviewEpochMs].find((ms) => isPlausible(ms + unitMs * read(0, 1)[0]!));
  return {
    isRelative: epochMs === undefined,
    timesMs: mapped(read, (time) => (epochMs ?? 0) + unitMs * time),
  };
}

function blocksOf(file: BinaryFile, reading: FileReading): AsyncGenerator<FileBlock[]> {
  const channels = channelsOf(file, reading);
  const isTime = ({ isTimestamps, name, unit = 's' }: TdmsChannel): boolean =>
    isTimestamps || (name.length > 2 && isTimeName(name.replace(/\*$/, '')) && msPerUnit.has(unit));
  const times = channels.filter(isTime);
  const used = new Set<TdmsChannel>();
  const groups = new Map<TdmsChannel | string, SeriesGroup & { series: StoredSeries[] }>();
  for (const channel of namedApart(channels.filter((one) => !isTime(one)))) {
    const { length, group, clock } = channel;
    // A waveform's own clock comes first, unless it is only LabVIEW's default of no start.
    const inGroup = clock?.isRelative === false ? [] : times.filter((one) => one.group === group);
    const time = inGroup.find((one) => one.length === length) ?? (clock ? undefined : inGroup[0]);
    const timed = Math.min(length, time?.length ?? length);
    reading.account.skipRows('without a time', length - timed);
    const key = time?.length === length ? time : JSON.stringify([timed, clock, time?.aliases]);
    if (!groups.has(key))
      groups.set(key, {
        series: [],
        length: timed,
        ...(time ? timeChannelClock(time) : (clock ?? { isRelative: true })),
      });
    groups.get(key)!.series.push(channel);
    if (time) used.add(time);
  }
  for (const time of times)
    if (used.has(time)) reading.account.useColumn(time.name, 'time');
    else reading.account.skipColumn(time.name, 'hold further times');
  return storedBlocks([...groups.values()], reading);
}

export const tdms: FileFormat = {
  name: 'NI TDMS',
  recognises: ({ head }) => head.toString('latin1', 0, 4) === 'TDSm' && head.subarray(0, 28).includes(0),
  read: (source, reading) => BinaryFile.reading(source, reading, (file) => blocksOf(file, reading)),
};

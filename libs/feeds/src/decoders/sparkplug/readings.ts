import { type Channel, Quality } from '@plimsoll/platform';
import { quoted, type ReadingBlock, Refusal } from '../decoder';
import { unixMs } from '../json-values';
import { type Metric, numbersOf } from './payload';

/** A metric that stands for one series: itself, a member of a template or a column of a dataset. */
export interface Leaf extends Metric {
  readonly name: string;
  /** Its place in its dataset. */
  readonly column?: number;
}

export type Stamp = Pick<ReadingBlock, 'startMs' | 'byArrival'>;

const dateTime = 13;

/** The series in a metric, each named by its path. A member has its template's time and quality unless it has its own. */
export function leavesOf(metric: Metric, name: string): Leaf[] {
  const { members, dataset, timestampMs, historical, quality } = metric;
  if (metric.isDefinition) return [];
  if (dataset)
    return dataset.columns.map((column, i) => ({
      ...metric,
      name: `${name}/${column}`,
      datatype: dataset.datatypes[i],
      column: i,
    }));
  if (members === undefined || (metric.isNull && members.length === 0)) return [{ ...metric, name }];
  return members.flatMap((member) => {
    const inherited = {
      timestampMs: member.timestampMs || timestampMs,
      isNull: member.isNull || metric.isNull,
      historical: member.historical || historical,
      quality: isBad(metric) ? quality : member.quality,
    };
    return leavesOf({ ...member, ...inherited }, `${name}/${member.name}`);
  });
}

const isBad = ({ quality }: Metric): boolean => quality === 0 || quality === 500;

/** A dataset's rows have the times of its column of times. Without one they follow the metric's time, as an array does. */
export function blocksOf(
  leaf: Leaf,
  datatype: number,
  { id, periodMs }: Channel,
  stamp: Stamp,
): ReadingBlock[] {
  const { dataset, column, historical } = leaf;
  const block = ({ startMs, byArrival }: Stamp, values: Float64Array | undefined): ReadingBlock => {
    if (values === undefined)
      throw new Refusal(
        `Metric ${quoted(leaf.name)} (datatype ${datatype}) is not a number or a whole array of numbers.`,
      );
    const flags = isBad(leaf) ? new Uint8Array(values.length).fill(Quality.failed) : undefined;
    return { channel: id, startMs, periodMs, values, flags, historical, byArrival };
  };
  if (dataset === undefined) return [block(stamp, numbersOf(leaf, datatype))];
  if (!(datatype >= 1 && datatype <= 10)) return [block(stamp, undefined)];
  const values = Float64Array.from(dataset.rows, (row) => numbersOf(row[column!] ?? {}, datatype)![0]!);
  const timeAt = dataset.columns.findIndex(
    (name, i) => dataset.datatypes[i] === dateTime || /^(t_?)?(time|stamp|timestamp)$/i.test(name),
  );
  if (timeAt < 0) return [block(stamp, values)];
  return dataset.rows.map((row, i) => {
    const time = Number(row[timeAt]?.integer ?? row[timeAt]?.real);
    if (Number.isNaN(time))
      throw new Refusal(`A row of ${quoted(leaf.name)} has no number in its column of times.`);
    return block({ startMs: unixMs(time) }, values.slice(i, i + 1));
  });
}

import { LocalTimes } from '../local-time';
import { FileError, type ReadOptions } from '../read-options';
import { writtenNumber } from '../table/cell-number';
import { splitHeading } from '../table/headings';
import { writtenTime } from '../table/written-time';

/** A header's rows, by their first cell. */
export type Header = Map<string, readonly string[]>;

export interface LvmChannel {
  readonly name: string;
  readonly heading: string;
  readonly unit?: string;
  readonly index: number;
  /** The column of its times. Without one, its samples are `periodMs` apart. */
  readonly xIndex?: number;
  readonly periodMs: number;
  /** The time of its first sample, and the X value that goes with it. NaN where the file names no day. */
  readonly startMs: number;
  readonly startX: number;
}

/** LabVIEW writes one decimal mark or the other, and never groups digits. */
export const lvmNumber = (text = ''): number => writtenNumber(text.replace(',', '.'), false);

/** The channels under a segment's header, from its row of names. */
export function channelsOf(
  names: readonly string[],
  header: Header,
  line: number,
  options: ReadOptions,
): LvmChannel[] {
  const hasX = header.get('X_Columns')?.[1] !== 'No';
  const channels: LvmChannel[] = [];
  const last = names.findLastIndex(Boolean);
  let xIndex = 0;
  for (const [index, heading] of names.entries()) {
    if (heading === 'X_Value') xIndex = index;
    if (heading === 'X_Value' || index > last || (heading === 'Comment' && index === last)) continue;
    // With a time column for each channel, its settings stand above that column.
    const place = names.lastIndexOf('X_Value') > 0 ? xIndex + 1 : index;
    const setting = (key: string): string => header.get(key)?.[place] || '';
    if (!/^(Time|)$/.test(setting('X_Dimension')))
      throw new FileError(
        `"${heading.slice(0, 60)}" is set against ${setting('X_Dimension').slice(0, 20)}, not time.`,
        line,
      );
    const [date, time] = ['Date', 'Time'].map((key) => setting(key) || header.get(key)?.[1] || '');
    const { date: days, clockMs = NaN } =
      writtenTime(`${date} ${time!.replace(/([.,]\d{6})\d+/, '$1')}`) ?? {};
    const localMs = (days?.[0] ?? NaN) + clockMs;
    if (date && (Number.isNaN(localMs) || days![0] !== days![1]))
      throw new FileError(
        `"${`${date} ${time}`.slice(0, 60)}" is not a time that can be read. LabVIEW writes it like 2026/01/05 10:00:00.`,
        line,
      );
    // LabVIEW's zero time is the start of 1904 in UTC, and stands for none.
    const startMs = localMs > Date.UTC(1905, 0, 1) ? new LocalTimes(options).toUtc(localMs, line) : NaN;
    const periodMs = 1000 * lvmNumber(setting('Delta_X'));
    const { name, unit } = splitHeading(heading || `column${index + 1}`);
    // A shared time column is that of the first channel.
    const [first = { periodMs, startMs }] = channels;
    const followsX =
      hasX &&
      (place !== index ||
        (Object.is(first.periodMs, periodMs) && Object.is(first.startMs, startMs)) ||
        Number.isNaN(periodMs));
    if (!followsX && !(periodMs > 0))
      throw new FileError(`"${heading.slice(0, 60)}" has neither times nor a Delta_X.`, line);
    channels.push({
      name,
      heading,
      unit: setting('Y_Unit_Label') || unit,
      index,
      xIndex: followsX ? xIndex : undefined,
      periodMs,
      startMs,
      startX: lvmNumber(setting('X0')) || 0,
    });
  }
  return channels;
}

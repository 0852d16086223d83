import { type RecordedBlock, samplesBefore, sliceRecorded } from '@plimsoll/platform';

/** From `fromMs` up to, but not including, `toMs`. */
export interface Period {
  readonly fromMs: number;
  readonly toMs: number;
}

interface Selection extends Period {
  /** Only what arrived in this period. It tells apart blocks that share their times, as after a clock was set back. */
  readonly arrived?: Period;
}

/**
 * What an engineer says of one channel's record.
 * - `shift` moves samples by `byMs`, and counts them there. Its period is where they stood before.
 * - `release` counts samples that were held back or in conflict, wherever nothing else is counted.
 * - `exclude` leaves samples out. Its period is where they stand after any shift.
 */
export type Correction =
  | (Selection & { readonly kind: 'exclude' | 'release' })
  | (Selection & { readonly kind: 'shift'; readonly byMs: number });

/** Times that are equal but for rounding. */
const slackMs = 0.0005;

/** The parts of a block that lie before a period, in it, and after it. */
function cut(block: RecordedBlock, { fromMs, toMs }: Period): RecordedBlock[][] {
  const [from, to] = [samplesBefore(block, fromMs - slackMs), samplesBefore(block, toMs - slackMs)];
  const part = (first: number, end: number): RecordedBlock[] =>
    first < end ? [sliceRecorded(block, first, end)] : [];
  return [part(0, from), part(from, to), part(Math.max(from, to), block.values.length)];
}

const arrivedIn = ({ receivedMs }: RecordedBlock, { arrived }: Selection): boolean =>
  arrived === undefined || (receivedMs >= arrived.fromMs && receivedMs < arrived.toMs);

export function selected(block: RecordedBlock, selection: Selection): RecordedBlock[] {
  return arrivedIn(block, selection) ? cut(block, selection)[1]! : [];
}

/** What none of the selections takes. */
export function unselected(block: RecordedBlock, selections: readonly Selection[]): RecordedBlock[] {
  return selections.reduce(
    (parts, selection) =>
      parts.flatMap((part) => {
        if (!arrivedIn(part, selection)) return [part];
        const [before, , after] = cut(part, selection);
        return [...before!, ...after!];
      }),
    [block],
  );
}

/** What any of the selections takes, once. */
export function selectedByAny(block: RecordedBlock, selections: readonly Selection[]): RecordedBlock[] {
  return selections.flatMap((selection, i) =>
    unselected(block, selections.slice(0, i)).flatMap((part) => selected(part, selection)),
  );
}

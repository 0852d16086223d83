import {
  type Period,
  type RecordedBlock,
  samplesBefore,
  type Selection,
  sliceRecorded,
} from '@plimsoll/platform';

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

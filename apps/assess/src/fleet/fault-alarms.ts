import { AlarmBoard, type Twin } from '@plimsoll/twin';

const prefix = 'fault:';

/** Keeps one diagnostic alarm for each of the twin's faults. */
export function reportFaults(twin: Twin): void {
  const board = twin.part(AlarmBoard);
  const faults = new Map(
    twin.faults.list().map((fault) => [prefix + fault.name.replace(/^the /, '').replaceAll(' ', '-'), fault]),
  );
  for (const [id, { name, message, isLasting }] of faults) {
    const remedy = isLasting ? 'Restart assess once the cause is mended.' : 'The log has the cause.';
    board.raise(id, {
      subject: name,
      message: `Plimsoll has a fault in its work on ${name} (${message}). Checks that rest on it are unknown, and the rest go on. ${remedy}`,
    });
  }
  for (const { condition, active } of board.list())
    if (active && condition.startsWith(prefix) && !faults.has(condition)) board.clear(condition);
}

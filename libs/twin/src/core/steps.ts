import type { Row } from '@plimsoll/platform';

/** Long work in short steps. The twin may take blocks and be flushed between them. */
export type Steps<T = void> = Generator<void, T>;

export const rowsInAStep = 32;

export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Hands `use` the rows from `fromMs` on, a few at each step. Their times must be whole milliseconds. */
export function* eachPage<T>(
  fromMs: number,
  read: (fromMs: number, limit: number) => Row<T>[],
  use: (rows: Row<T>[]) => void,
): Steps {
  for (let rows = read(fromMs, rowsInAStep); ; rows = read(rows.at(-1)!.timeMs + 1, rowsInAStep)) {
    use(rows);
    yield;
    if (rows.length < rowsInAStep) return;
  }
}

import { lastTimeOf, type Series, sliceSeries } from '@plimsoll/platform';
import { type Evaluation, evaluationOn, isAvailable, type TwinContext } from '../core';
import { Motions } from '../weather';
import { warnIfIdle } from './unused-settings';

const suddenS = 30;
/** Seconds of an axis that are kept besides those of its last block, for the other axis's blocks to meet. */
const keptSeconds = 3600;

const definition = {
  kind: 'punch-through',
  subject: 'platform',
  title: 'Sudden tilt while preloading',
  limitState: 'accidental',
  clause: 'BV Sec 3 4.2; operating manual',
  unit: 'deg',
  provenance: 'measured',
  modes: ['preloading'],
  action: 'Stop preloading, and follow the procedure for a punch-through.',
} as const;

const secondOf = (timeMs: number): number => Math.floor(timeMs / 1000);

/** The least and greatest sample in each of the seconds last heard of, however old they are. */
class Extremes {
  private readonly seconds = new Map<number, { min: number; max: number }>();

  add({ startMs, periodMs, values }: Series): void {
    for (const second of this.seconds.keys()) {
      if (this.seconds.size <= keptSeconds) break;
      this.seconds.delete(second);
    }
    values.forEach((value, i) => {
      const second = secondOf(startMs + i * periodMs);
      const { min = value, max = value } = this.seconds.get(second) ?? {};
      this.seconds.set(second, { min: Math.min(min, value), max: Math.max(max, value) });
    });
  }

  changeUpTo(lastS: number, lengthS: number): number {
    let [least, greatest] = [Infinity, -Infinity];
    for (let second = lastS - lengthS + 1; second <= lastS; second++) {
      const extremes = this.seconds.get(second);
      if (extremes === undefined) continue;
      least = Math.min(least, extremes.min);
      greatest = Math.max(greatest, extremes.max);
    }
    return Math.max(0, greatest - least);
  }
}

/** A leg that breaks through shows as a sudden change of tilt, wherever in a long or late block it lies. */
export function addPunchThroughCheck(twin: TwinContext): void {
  const limitDeg = twin.platform.jackUp?.punchThroughDeg;
  const motions = twin.part(Motions);
  const sensors = new Map(motions.units.flatMap((unit) => unit.axes.map((axis) => [axis.recent, axis])));
  const axes = [...sensors.values()].map((axis) => ({
    ...axis,
    extremes: new Extremes(),
    // A period with one sample in it never shows a change.
    lengthS: Math.max(suddenS, Math.ceil(axis.recent.signal.periodMs / 1000) + 1),
  }));
  const needs = { 'a roll or pitch channel': axes.length > 0, 'jackUp.punchThroughDeg': limitDeg };
  if (limitDeg !== undefined) warnIfIdle(twin, 'jackUp.punchThroughDeg', needs);
  if (!isAvailable(twin, definition, needs)) return;

  /** Of several sensors on one axis, the greatest change counts. */
  const tiltDeg = (changeDeg: (axis: (typeof axes)[number]) => number): number =>
    Math.hypot(
      ...motions.axes.map((name) => Math.max(...axes.filter((axis) => axis.name === name).map(changeDeg))),
    );
  type Read = (axis: (typeof axes)[number]) => { changeDeg: number; timeMs: number };
  const evaluate = (read: Read): Evaluation =>
    evaluationOn(twin, (sheet) => {
      const demand = tiltDeg((axis) =>
        sheet.orMildest(0, () => {
          const { changeDeg, timeMs } = read(axis);
          return sheet.measured(
            `change of ${axis.recent.signal.channels[0]} within ${axis.lengthS} s`,
            changeDeg,
            'deg',
            timeMs,
          ).value;
        }),
      );
      return { demand, capacity: limitDeg! };
    });
  const check = twin.checks.add(definition, () =>
    evaluate(({ recent, lengthS }) => {
      const { min, max, timeMs } = recent.last(lengthS);
      return { changeDeg: max - min, timeMs };
    }),
  );

  let logged = { second: -Infinity, changeDeg: 0 };
  /** An axis without samples adds nothing, so the other can raise an alarm alone, but cannot clear one. */
  const reportWorst = (run: Series, lengthS: number, timing: 'live' | 'late'): void => {
    const asOfMs = Math.max(...axes.map(({ recent }) => recent.signal.newest?.timeMs ?? lastTimeOf(run)));
    const lastS = secondOf(lastTimeOf(run));
    const untilS = Math.max(lastS, Math.min(lastS + lengthS - 1, secondOf(asOfMs)));
    let worst = { second: lastS, changeDeg: 0 };
    for (let second = secondOf(run.startMs); second <= untilS; second++) {
      const changeDeg = tiltDeg((axis) => axis.extremes.changeUpTo(second, axis.lengthS));
      if (changeDeg > worst.changeDeg) worst = { second, changeDeg };
    }
    if (worst.changeDeg / limitDeg! < twin.checks.levelsOf(check.id).warningAt) return;
    if (timing === 'late') {
      // One tilt lies in the periods of many short blocks.
      if (Math.abs(worst.second - logged.second) < lengthS && worst.changeDeg <= logged.changeDeg) return;
      logged = worst;
    }
    const read: Read = (axis) => ({
      changeDeg: axis.extremes.changeUpTo(worst.second, axis.lengthS),
      timeMs: 1000 * worst.second,
    });
    check.reportPeak(() => ({ ...evaluate(read), asOfMs }), timing, 'preloading');
  };

  for (const { recent, extremes, lengthS } of axes)
    recent.signal.subscribe(
      (run, { kind, receivedMs }) => {
        const isPreloading = twin.mode === 'preloading';
        const isLive =
          isPreloading &&
          (kind === 'live' || kind === 'uncounted') &&
          twin.nowMs - receivedMs <= recent.signal.staleAfterMs;
        const parts = isLive
          ? [run]
          : twin.modeLog
              .over(run, run.values.length)
              .flatMap(({ from, to, mode }) => (mode === 'preloading' ? [sliceSeries(run, from, to)] : []));
        for (const part of parts) {
          extremes.add(part);
          reportWorst(part, lengthS, isLive ? 'live' : 'late');
        }
        // It must not wait for the next tick.
        if (isPreloading) check.refresh();
      },
      { uncounted: true },
    );
}

/** From `fromMs` up to, but not including, `toMs`. */
export interface Period {
  readonly fromMs: number;
  readonly toMs: number;
}

export interface Selection extends Period {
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

/** By channel, oldest first. */
export type ChannelCorrections = Readonly<Record<string, readonly Correction[]>>;

/** What `sample` points do not say of themselves, as readings do. */
export interface ChannelPast {
  /** By the versions of the platform file, oldest first. The first also stands for the time before it. */
  readonly declared: readonly { readonly fromMs: number; readonly unit: string; readonly periodMs: number }[];
  /** Before the first version: where the live count found no hole, in order. */
  readonly unbroken: readonly Period[];
}

const isNotEmpty = ({ fromMs, toMs }: Period): boolean => fromMs < toMs;

/** The same times, as periods that are in order and do not touch. */
export function joinPeriods(periods: readonly Period[]): Period[] {
  const joined: Period[] = [];
  for (const { fromMs, toMs } of periods.filter(isNotEmpty).sort((a, b) => a.fromMs - b.fromMs)) {
    const last = joined.at(-1);
    if (last === undefined || fromMs > last.toMs) joined.push({ fromMs, toMs });
    else joined[joined.length - 1] = { fromMs: last.fromMs, toMs: Math.max(last.toMs, toMs) };
  }
  return joined;
}

export function periodsWithin(periods: readonly Period[], bounds: Period): Period[] {
  return periods
    .map(({ fromMs, toMs }) => ({
      fromMs: Math.max(fromMs, bounds.fromMs),
      toMs: Math.min(toMs, bounds.toMs),
    }))
    .filter(isNotEmpty);
}

export function periodsWithout(periods: readonly Period[], others: readonly Period[]): Period[] {
  return others.reduce<Period[]>(
    (left, { fromMs, toMs }) => [
      ...periodsWithin(left, { fromMs: -Infinity, toMs: fromMs }),
      ...periodsWithin(left, { fromMs: toMs, toMs: Infinity }),
    ],
    [...periods],
  );
}

/** The times at which a correction takes samples away or adds them. */
export function periodsChangedBy(correction: Correction): Period[] {
  const { fromMs, toMs } = correction;
  const byMs = correction.kind === 'shift' ? correction.byMs : 0;
  return joinPeriods([correction, { fromMs: fromMs + byMs, toMs: toMs + byMs }]);
}

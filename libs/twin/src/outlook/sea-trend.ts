import type { Platform } from '@plimsoll/platform';
import type { TwinContext } from '../core';
import { SeaStates } from '../sea';

const hourMs = 3_600_000;
/** The fastest rise over three hours in 22 years of NDBC buoy 44007. */
const mostMPerHour = 1.5;
/** About the highest sea that a buoy has measured anywhere. */
const highestAnywhereM = 19;
/** Above this share of the depth, breaking takes the sea down. */
const mostOfDepth = 0.6;

/** The highest sea that the site is known to have: by its design or its scatter diagram, and by its depth. */
function highestSeaM({ site, tables }: Platform): number {
  const known = [
    site.designHsM ?? 0,
    ...(tables.scatter?.seas ?? []).map(({ hsM, share }) => (share > 0 ? hsM : 0)),
  ];
  const depthM = (site.waterDepthM ?? Infinity) + (site.waterLevelM ?? 0);
  return Math.min(Math.max(...known) || highestAnywhereM, mostOfDepth * depthM);
}

export interface SeaTrend {
  readonly steps: { timeMs: number; hsM: number; tzS: number }[];
  /** The height at which a rising trend was stopped. */
  readonly cappedAtHsM: number | null;
}

/** The last three hours' sea, carried on for three more. It has no steps where there is too little to go by. */
export function seaTrend(twin: TwinContext): SeaTrend {
  const { nowMs } = twin;
  const seas = twin.part(SeaStates).newest({ fromMs: nowMs - 3.5 * hourMs, limit: 200 });
  if (seas.length < 3) return { steps: [], cappedAtHsM: null };
  const hours = seas.map(({ start, end }) => ((Date.parse(start) + Date.parse(end)) / 2 - nowMs) / hourMs);
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const [meanHour, meanHsM] = [mean(hours), mean(seas.map((sea) => sea.hm0M))];
  const slope =
    mean(seas.map((sea, i) => (hours[i]! - meanHour) * sea.hm0M)) /
    mean(hours.map((hour) => (hour - meanHour) ** 2));
  const last = seas.at(-1)!;
  // A sea that is being measured is one that the site can have.
  const highestM = Math.max(highestSeaM(twin.platform), ...seas.map((sea) => sea.hm0M));
  let cappedAtHsM: number | null = null;
  const steps = [0, 1, 2, 3].map((hour) => {
    const changeM = mostMPerHour * (hour - hours.at(-1)!);
    const [straightM, mostM] = [meanHsM + slope * (hour - meanHour), Math.min(highestM, last.hm0M + changeM)];
    if (straightM > mostM + 0.01) cappedAtHsM = mostM;
    const hsM = Math.max(0.1, last.hm0M / 2, last.hm0M - changeM, Math.min(straightM, mostM));
    return { timeMs: nowMs + hour * hourMs, hsM, tzS: last.tzS * Math.sqrt(hsM / Math.max(0.1, last.hm0M)) };
  });
  return { steps, cappedAtHsM };
}

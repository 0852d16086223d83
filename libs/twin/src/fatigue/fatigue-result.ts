import { rangeFactor } from '@plimsoll/rules';
import { isoTime } from '../core';
import { estimateHoles, type EstimateMethod, type HoleEstimate, type RateModel } from './hole-estimate';
import { missingByEpoch } from './missing-time';
import type { CountParameters, PointLedger } from './point-ledger';

export interface LedgerSummary {
  readonly from: string;
  readonly to: string;
  readonly damage: number;
  readonly parameters: CountParameters;
  /** `earlier-parameters` counts towards the total until it is reassessed; `before-repair` does not. */
  readonly status: 'current' | 'earlier-parameters' | 'before-repair';
}

/** What a point's ledgers add up to since its last repair. */
export interface LedgerSums {
  readonly damage: number;
  readonly estimatedDamage: number;
  readonly estimates: readonly HoleEstimate[];
  /** Missing time that the record is too short to estimate. */
  readonly unestimatedS: number;
  /** Half cycles count 0.5. */
  readonly cycles: number;
  readonly samples: number;
  /** Samples that came for a hole closed for good. A reassessment counts them. */
  readonly uncountedSamples: number;
  /** At the gauges. */
  readonly maxRangeMPa: number;
  /** With stress concentration and thickness. */
  readonly maxHotSpotRangeMPa: number;
  readonly measuredS: number;
  readonly missingS: number;
  /** The share of the time since the first sample that has samples. */
  readonly coverage: number;
  readonly from: string | null;
  readonly to: string | null;
  readonly ledgers: readonly LedgerSummary[];
}

export interface FatigueResult extends LedgerSums {
  readonly id: string;
  readonly name?: string;
  /** Whether the joint has gauges of its own. */
  readonly provenance: 'measured' | 'modelled';
  /** The greatest part of its total damage. */
  readonly mostly: 'prior' | 'measured' | 'modelled' | 'estimated';
  /** Measured, residue included. */
  readonly damage: number;
  readonly modelledDamage: number;
  /** By model: `frame`, `modal`, `spectral`, `ice`. */
  readonly models: Readonly<Record<string, number>>;
  /** How far its model misses the gauges that it is tested on, as a share of their stress. Null until that is measured. */
  readonly modelError?: number | null;
  readonly priorDamage: number;
  /** Prior, measured, modelled and estimated. */
  readonly totalDamage: number;
  readonly allowableDamage: number;
  readonly clause: string;
  readonly curve: string;
  readonly repairedAt: string | null;
  /** When a crack was found that is neither repaired nor withdrawn. */
  readonly crackedOn: string | null;
}

type DamagePart = FatigueResult['mostly'];

/** Where there is no damage, it is `usual`. */
export function greatestPart(usual: DamagePart, parts: Readonly<Record<DamagePart, number>>): DamagePart {
  return (Object.keys(parts) as DamagePart[]).reduce(
    (most, part) => (parts[part] > parts[most] ? part : most),
    usual,
  );
}

export function sumLedgers(
  point: PointLedger | undefined,
  frontierMs: number,
  graceMs: number,
  model?: RateModel,
): LedgerSums {
  const sums = {
    damage: 0,
    cycles: 0,
    samples: 0,
    maxRangeMPa: 0,
    maxHotSpotRangeMPa: 0,
    measuredS: 0,
    missingS: 0,
    unestimatedS: 0,
  };
  const estimates = new Map<EstimateMethod, HoleEstimate>();
  const ledgers: LedgerSummary[] = [];
  let [firstMs, lastMs] = [Infinity, -Infinity];
  const counting = (point?.sinceRepair ?? []).filter(({ ledger }) => ledger.total());
  const missingMs = missingByEpoch(
    counting.map(({ ledger }) => ledger.total()!),
    point?.sinceMs,
    frontierMs,
    graceMs,
  );
  if (counting.length === 0 && point?.sinceMs !== undefined)
    sums.missingS = sums.unestimatedS = Math.max(0, frontierMs - point.sinceMs) / 1000;
  for (const epoch of point?.epochs ?? []) {
    const total = epoch.ledger.total();
    if (total === undefined) continue;
    const { parameters } = epoch.record;
    const repaired = !counting.includes(epoch);
    const status = repaired ? 'before-repair' : point!.isPresent(epoch) ? 'current' : 'earlier-parameters';
    ledgers.push({
      from: isoTime(total.firstMs),
      to: isoTime(total.lastMs),
      damage: total.damage,
      parameters,
      status,
    });
    if (repaired) continue;
    const holes = epoch.holes(missingMs[counting.indexOf(epoch)]! / 1000, model);
    sums.damage += total.damage;
    sums.cycles += total.cycles;
    sums.samples += total.samples;
    sums.maxRangeMPa = Math.max(sums.maxRangeMPa, total.maxNominalRangeMPa);
    sums.maxHotSpotRangeMPa = Math.max(
      sums.maxHotSpotRangeMPa,
      total.maxNominalRangeMPa * rangeFactor(parameters),
    );
    sums.measuredS += total.measuredMs / 1000;
    sums.missingS += holes.missingS;
    sums.unestimatedS += holes.unestimatedS;
    [firstMs, lastMs] = [Math.min(firstMs, total.firstMs), Math.max(lastMs, total.lastMs)];
    for (const { method, seconds, damage } of holes.estimates) {
      const sum = estimates.get(method);
      estimates.set(method, {
        method,
        seconds: seconds + (sum?.seconds ?? 0),
        damage: damage + (sum?.damage ?? 0),
      });
    }
  }
  return {
    ...sums,
    estimatedDamage: [...estimates.values()].reduce((sum, estimate) => sum + estimate.damage, 0),
    estimates: [...estimates.values()],
    uncountedSamples: point?.uncounted ?? 0,
    coverage: sums.samples === 0 ? 0 : sums.measuredS / (sums.measuredS + sums.missingS),
    from: sums.samples === 0 ? null : isoTime(firstMs),
    to: sums.samples === 0 ? null : isoTime(lastMs),
    ledgers,
  };
}

/** Adds time before the ledger's first sample, at its mean rate. */
export function withEarlierHole(sums: LedgerSums, earlierS: number): LedgerSums {
  if (earlierS === 0) return sums;
  const { damage, measuredS } = sums;
  const missingS = sums.missingS + earlierS;
  return {
    ...withModelHoles(sums, damage, { seconds: measuredS, missingS: earlierS }),
    missingS,
    coverage: measuredS / (measuredS + missingS),
  };
}

/** Adds the time for which a model had no input, at the model's mean rate. */
export function withModelHoles(
  sums: LedgerSums,
  damage: number,
  { seconds, missingS }: { seconds: number; missingS: number },
): LedgerSums {
  const { estimates, unestimatedS } = estimateHoles(missingS, [], { damage, seconds });
  return {
    ...sums,
    estimates: [...sums.estimates, ...estimates],
    estimatedDamage: estimates.reduce((sum, estimate) => sum + estimate.damage, sums.estimatedDamage),
    unestimatedS: sums.unestimatedS + unestimatedS,
    measuredS: Math.max(sums.measuredS, seconds),
    missingS: Math.max(sums.missingS, missingS),
    coverage: seconds > 0 ? seconds / (seconds + missingS) : sums.coverage,
  };
}

import type { FileBlock } from '@plimsoll/feeds';
import { acceptedRuns, conversionFrom, isBearing, spectrumIn, suggestion } from '@plimsoll/platform';
import {
  countHalfCycles,
  countSamples,
  CycleTally,
  emptyResidue,
  type Residue,
  snCurve,
  snCurveIds,
} from '@plimsoll/rules';
import { seaFromSpectra, type SeaState } from '@plimsoll/twin';
import type { Analysis, AnalysedPoint } from './analysis';
import { ChannelStatistics } from './channel-statistics';
import { type MatrixFlags, wantsMatrices } from './matrices';
import { RangeMeanCounter } from './range-mean';

export interface CurveFlags extends MatrixFlags {
  readonly curve?: string;
  /** MPa for one unit of the file. */
  readonly scale?: number;
  readonly scf?: number;
  readonly thickness?: number;
}

interface ColumnCount {
  readonly statistics: ChannelStatistics;
  readonly residue: Residue;
  readonly tally: CycleTally | undefined;
  readonly matrix: RangeMeanCounter | undefined;
  /** Undefined where the column is known not to be a stress. */
  readonly mpaPerUnit: number | undefined;
}

/** By its format's word or, failing that, by its name and unit. */
function isDirection({ channel, unit, kind }: FileBlock): boolean {
  if (kind !== undefined) return isBearing(kind);
  const isInDegrees = unit === undefined || conversionFrom(unit, 'angle')?.factor === 1;
  return isInDegrees && /(dir|direction|heading|bearing)(_?(deg|avg|mean))?$/i.test(channel);
}

/** What is in each column, without a platform file to say what it means. */
export async function describeColumns(
  batches: AsyncIterable<FileBlock[]>,
  flags: CurveFlags,
): Promise<Analysis> {
  const { curve: curveId, scale, scf = 1, thickness } = flags;
  if (curveId !== undefined && !snCurveIds.includes(curveId))
    throw new Error(`There is no S-N curve "${curveId}". ${suggestion(curveId, snCurveIds)}`);
  const curve = curveId === undefined ? undefined : snCurve(curveId);
  const detail = curve && { curve, scf, thicknessMm: thickness ?? curve.referenceThicknessMm };
  const columns = new Map<string, ColumnCount>();
  const firstUnits = new Map<string, string>();
  const seaStates: SeaState[] = [];
  for await (const blocks of batches) {
    for (const block of blocks) {
      const { unit, values } = block;
      if (unit !== undefined && !firstUnits.has(block.channel)) firstUnits.set(block.channel, unit);
      // Numbers in two units have no mean and no cycles in common.
      const isApart = unit !== undefined && unit !== firstUnits.get(block.channel);
      const channel = isApart ? `${block.channel} [${unit}]` : block.channel;
      const spectrum = block.kind === 'wave-spectrum' ? spectrumIn(values) : undefined;
      if (!columns.has(channel)) {
        const mpaPerUnit = scale ?? (unit === undefined ? 1 : conversionFrom(unit, 'stress')?.factor);
        columns.set(channel, {
          statistics: new ChannelStatistics(channel, unit, isDirection(block)),
          matrix: wantsMatrices(flags) && !spectrum ? new RangeMeanCounter(flags.bin) : undefined,
          residue: emptyResidue(),
          tally: detail && !spectrum ? new CycleTally(detail) : undefined,
          mpaPerUnit,
        });
      }
      const { statistics, residue, tally, matrix, mpaPerUnit = 1 } = columns.get(channel)!;
      if (spectrum) {
        statistics.addSpectrum(spectrum);
        seaStates.push(seaFromSpectra([spectrum], block.startMs, block.startMs).sea);
        continue;
      }
      matrix?.add(scale === undefined ? values : values.map((value) => value * scale));
      statistics.count(block);
      for (const [from, to] of acceptedRuns(block)) statistics.accept(values.subarray(from, to));
      if (tally)
        countSamples(
          residue,
          { ...block, values: mpaPerUnit === 1 ? values : values.map((value) => value * mpaPerUnit) },
          tally,
        );
    }
  }
  const points = [...columns].flatMap(([id, { statistics, residue, tally, mpaPerUnit }]): AnalysedPoint[] => {
    if (tally === undefined) return [];
    countHalfCycles(residue, tally);
    const known = mpaPerUnit !== undefined;
    return [
      {
        id,
        samples: statistics.summary().samples,
        cycles: tally.cycles,
        maxRangeMPa: known ? tally.maxNominalRangeMPa : null,
        damage: known ? tally.damage : null,
      },
    ];
  });
  const unscaled = points.filter(({ damage }) => damage === null).map(({ id }) => id);
  const notes =
    detail === undefined
      ? ['Give --curve for cycles and damage, or --platform for fatigue, sea states and checks.']
      : [
          `Damage is on ${curveId}, with a stress concentration of ${scf} at ${detail.thicknessMm} mm. ${scale === undefined ? 'A column without a unit is taken as MPa.' : `One unit is ${scale} MPa.`}`,
          ...(unscaled.length > 0
            ? [
                `No damage is given for ${unscaled.join(', ')}, which are not stresses. Give the MPa in one unit with --scale: 0.206 for microstrain in steel of 206 GPa.`,
              ]
            : []),
        ];
  return {
    channels: [...columns.values()].map(({ statistics }) => statistics.summary()),
    points,
    matrices: wantsMatrices(flags)
      ? [...columns].flatMap(
          ([id, { matrix, statistics }]) =>
            matrix?.matrix(id, scale === undefined ? statistics.summary().unit : 'MPa') ?? [],
        )
      : undefined,
    seaStates,
    checks: [],
    notes,
  };
}

import {
  bvTubeAllowables,
  columnSafetyFactor,
  gostDesignYieldMPa,
  hotSpotWeights,
  leastSquares,
  rsAgreedYieldMPa,
  rsLowestTemperature,
  sectionWeights,
} from '@plimsoll/rules';
import type { FatigueSettings } from '../schema/fatigue';
import type { Platform } from '../schema/platform';
import { gaugesOf, type Member, type Point } from '../schema/point';
import { loadCellMistakes } from './floating-mistakes';
import { type Mistake, mistakeIf, outOfRange, type SettingPath } from './mistake';
import { channelReference } from './references';

type Steel = Point['steel'];

export function steelMistakes({ rules }: Platform, steel: Steel, path: SettingPath): Mistake[] {
  return [
    ...mistakeIf(
      (rules === 'gost-71120' || rules === 'bv-nr534') && steel.tensileMPa === undefined,
      [...path, 'tensileMPa'],
      `is missing. ${rules} needs it.`,
    ),
    ...mistakeIf(
      rules === 'bv-nr534' && steel.yieldMPa > 690,
      [...path, 'yieldMPa'],
      'is above the 690 MPa that BV Sec 2 1.1.2 covers.',
    ),
    ...outOfRange(path, () =>
      rules === 'gost-71120' ? gostDesignYieldMPa(steel) : rules === 'rs-2022' && rsAgreedYieldMPa(steel),
    ),
  ];
}

function gaugeMistakes(
  platform: Platform,
  part: Point | Member,
  gauges: readonly string[],
  path: SettingPath,
  needsModulus: boolean,
): Mistake[] {
  const channels = gauges.flatMap((id) => platform.channels.get(id) ?? []);
  const steelPath = [...path.slice(0, 2), 'steel'];
  return [
    ...gauges.flatMap((id) =>
      channelReference(platform, path, id, path[2] === 'rosette' ? ['strain'] : ['strain', 'stress']),
    ),
    ...mistakeIf(
      new Set(channels.map(({ rateHz }) => rateHz)).size > 1,
      path,
      'combines channels of different rates. They must be sampled together.',
    ),
    ...mistakeIf(
      part.steel.youngsModulusMPa === undefined &&
        (needsModulus || channels.some(({ kind }) => kind === 'strain')),
      [...steelPath, 'youngsModulusMPa'],
      `is missing. ${needsModulus ? 'Buckling and thermal strain need it.' : 'It turns strain into stress.'}`,
    ),
    ...mistakeIf(
      part.corrosion && platform.installedOn === undefined,
      [...path.slice(0, 2), 'corrosion'],
      "needs the platform's age. Give installedOn.",
    ),
    ...steelMistakes(platform, part.steel, steelPath),
    ...coldMistakes(platform, part, [...path.slice(0, 2), 'cold']),
  ];
}

function coldMistakes(
  platform: Platform,
  { cold, steel, element }: Point | Member,
  path: SettingPath,
): Mistake[] {
  return [
    ...channelReference(platform, [...path, 'channel'], cold?.channel, ['temperature']),
    ...outOfRange(
      [...path, 'grade'],
      () => cold?.grade && rsLowestTemperature({ ...steel, element, grade: cold.grade }),
    ),
  ];
}

export function fatigueRuleMistakes(
  { rules }: Platform,
  fatigue: Pick<FatigueSettings, 'jointCategory' | 'designFatigueFactor'> | undefined,
  path: SettingPath,
): Mistake[] {
  return [
    ...mistakeIf(
      rules === 'rs-2022' && fatigue && !fatigue.jointCategory,
      [...path, 'jointCategory'],
      'is missing. RS 2.4.4.5 needs it: I or II.',
    ),
    ...mistakeIf(
      rules === 'dnv-c103' && fatigue && !fatigue.designFatigueFactor,
      [...path, 'designFatigueFactor'],
      'is missing. DNV-RP-C103 5.4.5 leaves it to DNV-OS-C103.',
    ),
  ];
}

function pointMistakes(platform: Platform, point: Point): Mistake[] {
  const { rules, tables } = platform;
  const { id, fatigue, stress, hotSpot } = point;
  const at = (...path: string[]): string[] => ['points', id, ...path];
  const recipes = (['stress', 'hotSpot', 'rosette', 'loadCell', 'at'] as const).filter(
    (name) => point[name] !== undefined,
  );
  const hasHistory = recipes.length > 0 || tables.modeShapes.has(id);
  const rateHz = platform.channels.get(gaugesOf(point)[0] ?? '')?.rateHz ?? Infinity;
  return [
    ...(point.loadCell
      ? loadCellMistakes(platform, point)
      : gaugeMistakes(
          platform,
          point,
          gaugesOf(point),
          at(recipes[0] ?? 'stress'),
          (point.plate ?? point.temperature) !== undefined,
        )),
    ...mistakeIf(recipes.length > 1, at(), `has ${recipes.join(' and ')}. Keep one.`),
    ...mistakeIf(
      !hasHistory && !point.transferFunction && !point.iceStressMPaPerMN,
      at('stress'),
      'is missing. Give gauges, such as { sg1: 1.0 }, or a model: a row of mode shapes, transferFunction or iceStressMPaPerMN.',
    ),
    ...mistakeIf(
      stress && Object.values(stress).every((weight) => weight === 0),
      at('stress'),
      'needs at least one channel with a weight, such as { sg1: 1.0 }.',
    ),
    ...outOfRange(at('hotSpot'), () => hotSpot && hotSpotWeights(Object.values(hotSpot))),
    ...channelReference(platform, at('temperature', 'channel'), point.temperature?.channel, ['temperature']),
    ...mistakeIf(
      point.temperature && gaugesOf(point).length === 0,
      at('temperature'),
      'corrects gauges, and the point has none.',
    ),
    ...mistakeIf(point.plate && !hasHistory, at('plate'), 'needs a stress history: gauges or mode shapes.'),
    ...mistakeIf(
      point.iceStressMPaPerMN && hasHistory,
      at('iceStressMPaPerMN'),
      "would count the ice twice, as the point's stress history holds it already.",
    ),
    ...mistakeIf(
      point.iceStressMPaPerMN && !(fatigue && platform.ice && (platform.ice.modulusMPa ?? platform.ice.cone)),
      at('iceStressMPaPerMN'),
      'needs fatigue settings, and ice.modulusMPa or ice.cone.',
    ),
    ...mistakeIf(
      rules === 'dnv-c103' && point.plate && !point.plate.criticalMPa,
      at('plate', 'criticalMPa'),
      'is missing. DNV-RP-C103 leaves buckling to other standards.',
    ),
    ...fatigueRuleMistakes(platform, fatigue, at('fatigue')),
    ...mistakeIf(fatigue && !fatigue.hasScf && !point.at, at('fatigue', 'scf'), 'is missing.'),
    ...mistakeIf(
      (fatigue?.lowPassHz ?? 0) >= rateHz / 2,
      at('fatigue', 'lowPassHz'),
      `must be under half the gauges' rate of ${rateHz} Hz.`,
    ),
  ];
}

function memberMistakes(platform: Platform, member: Member): Mistake[] {
  const { id, steel, slenderness, diameterMm, shearGauges } = member;
  const at = (...path: string[]): string[] => ['members', id, ...path];
  const mistakes = [
    ...gaugeMistakes(platform, member, Object.keys(member.gauges), at('gauges'), true),
    ...outOfRange(at('gauges'), () => sectionWeights(Object.values(member.gauges))),
    ...mistakeIf(platform.points.has(id), at(), "is also a point's id."),
    ...Object.keys(shearGauges ?? {}).flatMap((gauge) =>
      channelReference(platform, at('shearGauges'), gauge, ['strain', 'stress']),
    ),
    ...outOfRange(at('shearGauges'), () => shearGauges && sectionWeights(Object.values(shearGauges))),
    ...mistakeIf(
      shearGauges &&
        new Set(
          Object.keys({ ...member.gauges, ...shearGauges }).flatMap(
            (gauge) => platform.channels.get(gauge)?.rateHz ?? [],
          ),
        ).size > 1,
      at('shearGauges'),
      "must be sampled together with the member's other gauges, at one rate.",
    ),
    ...mistakeIf(
      shearGauges && platform.rules === 'bv-nr534' && member.spanM === undefined,
      at('spanM'),
      'is missing. BV Sec 7 3.3.4 and 3.3.5 need it for shear and torsion.',
    ),
  ];
  if (mistakes.length > 0) return mistakes;
  const youngsModulusMPa = steel.youngsModulusMPa!;
  if (platform.rules === 'dnv-c103')
    return mistakeIf(
      !member.allowableCompressionMPa || !member.allowableBendingMPa,
      at(),
      'needs allowableCompressionMPa and allowableBendingMPa. DNV-RP-C103 leaves buckling to other standards.',
    );
  if (platform.rules === 'bv-nr534')
    return outOfRange(at(), () =>
      bvTubeAllowables({
        ...steel,
        tensileMPa: steel.tensileMPa!,
        youngsModulusMPa,
        slenderness,
        diameterMm,
      }),
    );
  const greatestRatio = (0.1 * youngsModulusMPa) / steel.yieldMPa;
  return [
    ...outOfRange(at('slenderness'), () => columnSafetyFactor(slenderness, steel.yieldMPa, youngsModulusMPa)),
    ...mistakeIf(
      diameterMm / steel.thicknessMm - 1 > greatestRatio,
      at('diameterMm'),
      `is more than ${Math.floor(greatestRatio)} thicknesses, where the wall may buckle first (RS 2.4.3.8).`,
    ),
  ];
}

function modalMistakes(platform: Platform): Mistake[] {
  const gauges = [...platform.tables.modeShapes].filter(([id]) => platform.channels.has(id));
  if (platform.modal === undefined || platform.tables.modeShapes.size === 0) return [];
  const path = ['modal', 'shapes'];
  const { condition } = leastSquares(gauges.map(([, shape]) => shape));
  return [
    ...gauges.flatMap(([id]) => channelReference(platform, path, id, ['strain', 'stress'])),
    ...mistakeIf(
      new Set(gauges.map(([id]) => platform.channels.get(id)!.rateHz)).size > 1,
      path,
      'has gauges of different rates. They must be sampled together.',
    ),
    ...mistakeIf(
      condition > platform.modal.maxCondition,
      path,
      `has ${gauges.length} gauges that cannot tell its modes apart: their condition number is ${Number(condition.toPrecision(3))}, and the limit ${platform.modal.maxCondition}. Use fewer modes or more gauges.`,
    ),
  ];
}

/** Mistakes in points, members and mode shapes that only show between settings. */
export function structureMistakes(platform: Platform): Mistake[] {
  return [
    ...[...platform.points.values()].flatMap((point) => pointMistakes(platform, point)),
    ...[...platform.members.values()].flatMap((member) => memberMistakes(platform, member)),
    ...modalMistakes(platform),
  ];
}

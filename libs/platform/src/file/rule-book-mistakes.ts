import { type PlatformType, ruleBookIds, ruleBooks } from '@plimsoll/rules';
import type { ChannelKind } from '../channel-kinds';
import type { Platform } from '../schema/platform';
import { type Mistake, mistakeIf } from './mistake';
import { channelReference } from './references';
import { steelMistakes } from './structure-mistakes';

const sectionOfType = {
  fixed: 'fixed',
  'jack-up': 'jackUp',
  'semi-submersible': 'semi',
  'tension-leg': 'tensionLeg',
} as const satisfies Record<PlatformType, keyof Platform>;

function factorMistakes({ rules, factors, semi, points, members, fixed }: Platform): Mistake[] {
  const hasSteel = rules === 'dnv-c103' && points.size + members.size > 0;
  const hasPressures =
    (semi?.tanks.size ?? 0) + (semi?.shell.size ?? 0) + (semi?.mooringGroups.size ?? 0) > 0;
  const needed = (['material', 'staticLoad', 'environmentalLoad'] as const).filter(
    (name) => hasSteel || (hasPressures && name !== 'material'),
  );
  return [
    ...needed.flatMap((name) =>
      mistakeIf(
        factors[name] === undefined,
        ['factors', name],
        'is missing. DNV-RP-C103 leaves it to DNV-OS-C101 and DNV-OS-C103, so take it from the design.',
      ),
    ),
    ...mistakeIf(
      rules === 'rs-2022' && fixed?.piles && !fixed.piles.safetyFactor,
      ['fixed', 'piles', 'safetyFactor'],
      'is missing. Take it from the design.',
    ),
  ];
}

function channelMistakes(platform: Platform): Mistake[] {
  const { fixed, jackUp, ice, vibration, seaState } = platform;
  const named = (
    path: string,
    kinds: ChannelKind[] | undefined,
    ids: readonly (string | undefined)[] = [],
  ): Mistake[] => ids.flatMap((id) => channelReference(platform, path.split('.'), id, kinds));
  const each = <T extends { id: string }>(
    entries: ReadonlyMap<string, T> | undefined,
    check: (entry: T) => Mistake[],
  ): Mistake[] => [...(entries?.values() ?? [])].flatMap(check);
  return [
    ...named(
      'seaState.channel',
      ['wave-elevation', 'air-gap', 'wave-spectrum', 'wave-height'],
      [seaState.channel],
    ),
    ...each(fixed?.accretion, ({ id, channel }) =>
      named(`fixed.accretion.${id}.channel`, ['length'], [channel]),
    ),
    ...each(fixed?.scour, ({ id, channel }) => named(`fixed.scour.${id}.channel`, ['length'], [channel])),
    ...each(platform.windage, ({ id, icing }) =>
      icing ? named(`windage.${id}.icing.channel`, ['length'], [icing.channel]) : [],
    ),
    ...named('ice.collar', ['length'], [ice?.collar]),
    ...named('fixed.earthquake.channels', ['acceleration'], fixed?.earthquake?.channels),
    ...named('jackUp.legReserves', ['length'], jackUp?.legReserves),
    ...each(jackUp?.spudcans, ({ id, penetration, minM = 0, maxM }) => [
      ...named(`jackUp.spudcans.${id}.penetration`, ['length'], [penetration]),
      ...mistakeIf(minM >= maxM, ['jackUp', 'spudcans', id, 'minM'], 'must be under maxM.'),
    ]),
    ...each(jackUp?.legLoads, ({ id, load }) => named(`jackUp.legLoads.${id}.load`, ['force'], [load])),
    ...each(jackUp?.pinions, ({ id, load }) => named(`jackUp.pinions.${id}.load`, ['force'], [load])),
    ...(['axialStiffnessKNPerM', 'armM', 'allowableVerticalKN'] as const).flatMap((name) =>
      mistakeIf(
        platform.rules === 'bv-nr534' && jackUp?.touchdown && jackUp.touchdown[name] === undefined,
        ['jackUp', 'touchdown', name],
        'is missing. BV Sec 6 5.2.1 needs it.',
      ),
    ),
    ...each(jackUp?.rackPhase, ({ id, channels }) =>
      named(`jackUp.rackPhase.${id}.channels`, ['displacement'], channels),
    ),
    ...each(ice?.belt, ({ id, pressure, steel, shortSideM, longSideM, wear }) => [
      ...named(`ice.belt.${id}.pressure`, ['ice-pressure'], [pressure]),
      ...steelMistakes(
        { ...platform, rules: platform.rules === 'gost-71120' ? platform.rules : 'rs-2022' },
        { tensileMPa: Infinity, ...steel },
        ['ice', 'belt', id, 'steel'],
      ),
      ...mistakeIf(shortSideM > longSideM, ['ice', 'belt', id, 'shortSideM'], 'is longer than longSideM.'),
      ...mistakeIf(
        wear && platform.installedOn === undefined,
        ['ice', 'belt', id, 'wear'],
        "needs the platform's age. Give installedOn.",
      ),
    ]),
    ...each(vibration, ({ id, channel, toHz }) => [
      ...named(`vibration.${id}.channel`, undefined, [channel]),
      ...mistakeIf(
        2.5 * toHz > (platform.channels.get(channel)?.rateHz ?? Infinity),
        ['vibration', id, 'toHz'],
        "must be under two fifths of the channel's rate.",
      ),
    ]),
  ];
}

/** Mistakes in the rule book, its factors, and the settings of the platform's type. */
export function ruleBookMistakes(platform: Platform): Mistake[] {
  const { rules, type } = platform;
  const fitting = ruleBookIds.filter((id) => ruleBooks[id].covers.includes(type));
  if (!fitting.includes(rules))
    return [
      {
        path: ['rules'],
        message: `is ${rules}, which does not cover a ${type} platform. Use ${fitting.join(' or ')}.`,
      },
    ];
  const channels = [...platform.channels.values()];
  return [
    ...Object.values(sectionOfType).flatMap((section) =>
      mistakeIf(
        platform[section] && section !== sectionOfType[type],
        [section],
        `is not for a ${type} platform, whose settings are under ${sectionOfType[type]}.`,
      ),
    ),
    ...factorMistakes(platform),
    ...channelMistakes(platform),
    ...[...platform.windage.values()].flatMap(({ id, heightM }) =>
      mistakeIf(
        rules !== 'bv-nr534' && heightM > 100,
        ['windage', id, 'heightM'],
        'is above the 100 m to which RS 2.2.2.5 gives the wind.',
      ),
    ),
    ...channels.flatMap(({ id, kind, heightM = 10 }) =>
      mistakeIf(
        kind === 'wind-speed' && (heightM < 1 || heightM > 100),
        ['channels', id, 'heightM'],
        'is outside the 1 to 100 m of RS Table 2.2.2.4-2.',
      ),
    ),
    ...mistakeIf(
      platform.ice && !platform.ice.ridge && channels.some(({ kind }) => kind === 'ice-keel-depth'),
      ['ice', 'ridge'],
      'is missing. The keel that is measured needs it to give a load.',
    ),
  ];
}

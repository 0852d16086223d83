import { rsAgreedYieldMPa } from '@plimsoll/rules';
import type { ChannelKind } from '../channel-kinds';
import type { Platform } from '../schema/platform';
import type { Point } from '../schema/point';
import { suggestion } from '../suggest';
import { type Mistake, mistakeIf, outOfRange } from './mistake';
import { channelReference } from './references';

const each = <T>(entries: ReadonlyMap<string, T> | undefined, check: (entry: T) => Mistake[]): Mistake[] =>
  [...(entries?.values() ?? [])].flatMap(check);

/** A load cell's point is there for fatigue alone. */
export function loadCellMistakes(platform: Platform, point: Point): Mistake[] {
  const at = ['points', point.id];
  return [
    ...channelReference(platform, [...at, 'loadCell', 'channel'], point.loadCell?.channel, ['force']),
    ...(
      ['plate', 'temperature', 'allowableMPa', 'staticStressMPa', 'corrosion', 'cold', 'tendonZone'] as const
    ).flatMap((name) =>
      mistakeIf(point[name] !== undefined, [...at, name], 'is not for a point on a load cell.'),
    ),
  ];
}

/** Mistakes in the settings of units afloat, of the air gap and of compartments. */
export function floatingMistakes(platform: Platform): Mistake[] {
  const { semi, tensionLeg, airGap, compartments, channels } = platform;
  const named = (path: string, kind: ChannelKind, ids: readonly (string | undefined)[] = []): Mistake[] => [
    ...ids.flatMap((id) => channelReference(platform, path.split('.'), id, [kind])),
    ...mistakeIf(new Set(ids).size < ids.length, path.split('.'), 'names a channel twice.'),
  ];
  return [
    ...each(compartments, ({ id, detector, level }) => [
      ...named(`compartments.${id}.detector`, 'leak', [detector]),
      ...named(`compartments.${id}.level`, 'length', [level]),
    ]),
    ...each(airGap?.positions, ({ id, radar }) => [
      ...named(`airGap.positions.${id}.radar`, 'air-gap', [radar]),
      ...mistakeIf(
        channels.has(radar ?? '') && channels.get(radar!)!.heightM === undefined,
        ['airGap', 'positions', id, 'radar'],
        `names channel "${radar}", which has no heightM. Give its height above still water.`,
      ),
    ]),
    ...named('semi.deckAccelerations', 'acceleration', Object.keys(semi?.deckAccelerations ?? {})),
    ...named('semi.draught.channels', 'draught', semi?.draught?.channels),
    ...each(semi?.tanks, ({ id, acceleration, level }) => [
      ...named(`semi.tanks.${id}.acceleration`, 'acceleration', [acceleration]),
      ...mistakeIf(
        (channels.get(acceleration)?.axis ?? 'z') !== 'z',
        ['semi', 'tanks', id, 'acceleration'],
        `names channel "${acceleration}", which is not upright.`,
      ),
      ...named(`semi.tanks.${id}.level`, 'length', [level]),
    ]),
    ...each(semi?.moorings, ({ id, tension }) => named(`semi.moorings.${id}.tension`, 'force', [tension])),
    ...each(semi?.mooringGroups, ({ id, lines }) =>
      lines.flatMap((line, i) => [
        ...mistakeIf(
          !semi!.moorings.has(line),
          ['semi', 'mooringGroups', id, 'lines'],
          `names line "${line}", which is not under semi.moorings. ${suggestion(line, semi!.moorings.keys())}`,
        ),
        ...mistakeIf(
          lines.indexOf(line) < i,
          ['semi', 'mooringGroups', id, 'lines'],
          `names line "${line}" twice.`,
        ),
      ]),
    ),
    ...named('tensionLeg.offset.channels', 'offset', tensionLeg?.offset?.channels),
    ...each(tensionLeg?.tendons, ({ id, tension, angles, section }) => [
      ...named(`tensionLeg.tendons.${id}.tension`, 'force', [tension]),
      ...named(`tensionLeg.tendons.${id}.angles`, 'inclination', angles),
      ...outOfRange(
        ['tensionLeg', 'tendons', id, 'section', 'steel'],
        () => section && rsAgreedYieldMPa(section.steel),
      ),
    ]),
  ];
}

import type { Platform } from '../schema/platform';
import { suggestion } from '../suggest';
import { type Mistake, mistakeIf } from './mistake';

export function modeTrackingMistakes({ modeTracking, channels, tables, type }: Platform): Mistake[] {
  const nodes = tables.structure?.frame.nodes.map(({ id }) => id) ?? [];
  return [
    ...mistakeIf(
      modeTracking && type !== 'fixed' && type !== 'jack-up',
      ['modeTracking'],
      'is for a platform that stands on the seabed.',
    ),
    ...(modeTracking?.channels ?? []).flatMap((id, i, all) => [
      ...mistakeIf(
        !channels.has(id),
        ['modeTracking', 'channels', i],
        `names channel "${id}", which is not defined. ${suggestion(id, channels.keys())}`,
      ),
      ...mistakeIf(all.indexOf(id) < i, ['modeTracking', 'channels', i], `names "${id}" twice.`),
      ...mistakeIf(
        (channels.get(id)?.rateHz ?? 1) < 1,
        ['modeTracking', 'channels', i],
        `names "${id}", which is sampled less than once a second.`,
      ),
    ]),
    ...[...channels.values()].flatMap(({ id, kind, joint, axis }) => {
      if (joint === undefined) return [];
      const path = ['channels', id, 'joint'];
      if (kind !== 'acceleration' || axis === undefined)
        return [{ path, message: 'is for an accelerometer with an axis.' }];
      if (nodes.length === 0)
        return [{ path, message: 'is a place on the structure, and the file has no "structure".' }];
      return mistakeIf(
        !nodes.includes(joint),
        path,
        `is "${joint}", which the structure does not have. ${suggestion(joint, nodes)}`,
      );
    }),
  ];
}

import { suggestion } from '@plimsoll/platform';
import { FrameModel, kindOfMode, naturalModes, withoutMembers } from '@plimsoll/structure';
import { formatSection } from '../output/table';
import { loadFrame } from './frame-file';

export interface ModesFlags {
  readonly dry?: boolean;
  readonly without?: readonly string[];
  readonly count?: number;
}

const mostModes = 100;

export function modesOfFile(file: string, { dry = false, without = [], count }: ModesFlags) {
  const { frame, water, settings } = loadFrame(file);
  const ids = frame.members.map(({ id }) => id);
  const unknown = without.find((id) => !ids.includes(id));
  if (unknown !== undefined)
    throw new Error(`${file} has no member "${unknown}". ${suggestion(unknown, ids)}`);
  if (count === 0 || (count ?? 0) > mostModes) throw new Error(`--count must be from 1 to ${mostModes}.`);
  const model = new FrameModel(withoutMembers(frame, without), dry ? undefined : water);
  return {
    dry,
    without,
    massKg: model.massKg,
    modes: naturalModes(model, count ?? settings.modes).map((mode) => ({
      hz: mode.hz,
      periodS: 1 / mode.hz,
      kind: kindOfMode(mode),
    })),
  };
}

export function describeModes({ dry, without, massKg, modes }: ReturnType<typeof modesOfFile>): string[] {
  return [
    `The frame${without.length > 0 ? ` without member ${without.join(', ')}` : ''} has a mass of ${(massKg / 1000).toFixed(1)} t, ${
      dry ? 'in steel and point masses.' : 'with growth and flood water. Added mass also moves with it.'
    }`,
    ...formatSection(
      'Natural modes',
      ['mode', 'Hz', 'period, s', 'motion'],
      modes.map(({ hz, periodS, kind }, i) => [i + 1, hz, periodS, kind]),
    ),
  ];
}

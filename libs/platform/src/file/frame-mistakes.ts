import { Connections, type Frame, minus, positionOf } from '@plimsoll/structure';
import type { Channel } from '../schema/channel';
import type { Platform } from '../schema/platform';
import type { Point } from '../schema/point';
import { suggestion } from '../suggest';
import { steelOfMember } from './frame-points';
import { type Mistake, mistakeIf, type SettingPath } from './mistake';
import { fatigueRuleMistakes, steelMistakes } from './structure-mistakes';

function placeMistakes(frame: Frame | undefined, path: SettingPath, member: string): Mistake[] {
  if (frame === undefined)
    return [{ path, message: 'is a place on the structure, and the file has no "structure".' }];
  if (frame.members.some(({ id }) => id === member)) return [];
  return [
    {
      path: [...path, 'member'],
      message: `is "${member}", which the structure does not have. ${suggestion(
        member,
        frame.members.map(({ id }) => id),
      )}`,
    },
  ];
}

function gaugeMistakes(
  frame: Frame | undefined,
  { id, kind, rateHz, at }: Channel,
  firstRateHz: number,
): Mistake[] {
  const path = ['channels', id, 'at'];
  const unplaced = placeMistakes(frame, path, at!.member);
  if (unplaced.length > 0) return unplaced;
  const { from, to } = frame!.members.find((member) => member.id === at!.member)!;
  const [start, end] = [from, to].map((node) => positionOf(frame!.nodes.find((other) => other.id === node)!));
  const halfM = Math.hypot(...minus(end!, start!)) / 2;
  return [
    ...mistakeIf(
      kind !== 'strain' && kind !== 'stress',
      path,
      `places a strain or stress gauge, and this channel is of kind ${kind}.`,
    ),
    ...mistakeIf(
      rateHz !== firstRateHz,
      ['channels', id, 'rateHz'],
      `is not the ${firstRateHz} Hz of the structure's first gauge. They must be sampled together.`,
    ),
    ...mistakeIf(
      at!.offsetM > halfM + 1e-6,
      [...path, 'offsetM'],
      `is past the member's middle, at ${halfM.toFixed(2)} m. Measure it from the other end.`,
    ),
  ];
}

function pointMistakes(
  frame: Frame | undefined,
  connections: Connections | undefined,
  point: Point,
): Mistake[] {
  const { id, fatigue } = point;
  const { member, end, angleDeg } = point.at!;
  const unplaced = placeMistakes(frame, ['points', id, 'at'], member);
  if (unplaced.length > 0) return unplaced;
  const isBrace =
    connections!.at(
      frame!.members.findIndex((other) => other.id === member),
      end,
    ) !== undefined;
  const hasSpots = angleDeg === undefined || !fatigue?.hasScf;
  return [
    ...mistakeIf(
      fatigue && !fatigue.hasScf && !isBrace,
      ['points', id, 'fatigue', 'scf'],
      `is missing. End ${end} of member ${member} is not a brace on a chord, so Efthymiou's factors do not apply.`,
    ),
    ...mistakeIf(
      angleDeg === undefined && !fatigue,
      ['points', id, 'fatigue'],
      'is missing. A point without at.angleDeg is a whole weld, which has only a fatigue check.',
    ),
    ...mistakeIf(
      angleDeg === undefined && point.plate,
      ['points', id, 'plate'],
      'needs one stress history. Give at.angleDeg.',
    ),
    ...(['lowPassHz', 'weibull'] as const).flatMap((name) =>
      mistakeIf(
        hasSpots && fatigue?.[name],
        ['points', id, 'fatigue', name],
        'is for one stress history. Give at.angleDeg and scf.',
      ),
    ),
    ...mistakeIf(
      point.transferFunction ?? point.iceStressMPaPerMN,
      ['points', id, 'at'],
      'and another model both give its stress. Keep one.',
    ),
  ];
}

function settingMistakes(platform: Platform): Mistake[] {
  const { structure, tables, rules } = platform;
  if (structure === undefined) return [];
  const { steel, fatigue } = structure;
  const missing = (
    name: 'steel' | 'element' | 'bucklingLengthFactor',
    neededBy: unknown,
    by: string,
  ): Mistake[] =>
    mistakeIf(
      neededBy && structure[name] === undefined,
      ['structure', name],
      `is missing. structure.${by} needs it.`,
    );
  const grades = new Map(
    steel &&
      tables
        .structure!.frame.members.toReversed()
        .map((member) => [`${member.yieldMPa} ${member.tensileMPa}`, member]),
  );
  return [
    ...missing('steel', fatigue, 'fatigue'),
    ...missing('element', steel, 'steel'),
    ...missing('bucklingLengthFactor', steel, 'steel'),
    ...mistakeIf(
      steel && rules === 'dnv-c103',
      ['structure', 'steel'],
      'cannot be checked under dnv-c103, which leaves buckling to other standards.',
    ),
    ...[...grades.values()].flatMap((member) =>
      steelMistakes(platform, steelOfMember(structure, member), ['structure', 'steel']).map((mistake) =>
        member.yieldMPa === undefined
          ? mistake
          : {
              ...mistake,
              message: `${mistake.message} This is about member ${member.id}, which has a yieldMPa of its own.`,
            },
      ),
    ),
    ...fatigueRuleMistakes(platform, fatigue, ['structure', 'fatigue']),
    ...mistakeIf(
      [
        fatigue?.curve,
        fatigue?.otherEnds?.curve,
        ...Object.values(structure.groups).map((group) => group.fatigue?.curve),
      ].some((curve) => curve && 'tn' in curve),
      ['structure', 'fatigue'],
      'has a T-N curve, which is for a load cell.',
    ),
  ];
}

/** Mistakes in what is placed on the structure, and in the settings of its members and joints. */
export function frameMistakes(platform: Platform): Mistake[] {
  const frame = platform.tables.structure?.frame;
  const connections = frame && new Connections(frame);
  const gauges = [...platform.channels.values()].filter(({ at }) => at);
  return [
    ...gauges.flatMap((channel) => gaugeMistakes(frame, channel, gauges[0]!.rateHz)),
    ...[...platform.points.values()].flatMap((point) =>
      point.at ? pointMistakes(frame, connections, point) : [],
    ),
    ...settingMistakes(platform),
  ];
}

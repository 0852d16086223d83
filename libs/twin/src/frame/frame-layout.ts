import {
  type Channel,
  type FrameTables,
  memberSubjects,
  type Platform,
  type Point,
} from '@plimsoll/platform';
import { type FrameProblem, type Gauge, sectionNumber } from '@plimsoll/structure';
import { fingerprintOf } from './packing';

export interface PlacedGauge extends Gauge {
  readonly id: string;
  readonly mpaPerUnit: number;
}

/** Where a platform's gauges and points are on its frame. It takes no solving. */
export class FrameLayout {
  readonly problem: FrameProblem;
  /** By id. */
  readonly gauges: readonly PlacedGauge[];
  readonly points: readonly Point[];
  /** What each member is called in the ids of checks. */
  readonly subjects: readonly string[];
  /** Of all that decides the stresses that follow from the gauges and the sea. */
  readonly fingerprint: string;
  private readonly numbers: ReadonlyMap<string, number>;

  constructor(platform: Platform, { frame, water }: FrameTables) {
    const { dampingRatio, modes, chordEndFixity } = platform.structure!;
    this.problem = { frame, water, dampingRatio, modes };
    this.numbers = new Map(frame.members.map(({ id }, number) => [id, number]));
    this.subjects = memberSubjects(frame.members);
    this.points = [...platform.points.values()].filter(({ at }) => at);
    this.gauges = [...platform.channels.values()]
      .filter(({ at }) => at)
      .toSorted((a, b) => (a.id < b.id ? -1 : 1))
      .map((channel) => this.gaugeOf(channel));
    const tubes = frame.members.map(
      ({ group: _g, yieldMPa: _y, tensileMPa: _t, bucklingLengthM: _b, ...tube }) => tube,
    );
    const places = this.gauges.map(({ id: _id, ...place }) => JSON.stringify(place)).sort();
    this.fingerprint = fingerprintOf([
      frame.nodes,
      tubes,
      water,
      dampingRatio,
      modes,
      chordEndFixity,
      places,
      platform.seaState.spreading,
    ]);
  }

  memberNumber(id: string): number {
    return this.numbers.get(id)!;
  }

  sectionOf({ member, end }: { readonly member: string; readonly end: 1 | 2 }): number {
    return sectionNumber(this.memberNumber(member), end);
  }

  /** "member 4, end 1". */
  nameOfSection(section: number): string {
    return `member ${this.problem.frame.members[Math.floor(section / 3)]!.id}, ${['end 1', 'end 2', 'middle'][section % 3]}`;
  }

  private gaugeOf({ id, kind, at }: Channel): PlacedGauge {
    const { member, angleDeg, offsetM } = at!;
    const { nodes, members } = this.problem.frame;
    const { from, to, youngsModulusPa } = members[this.memberNumber(member)]!;
    const [a, b] = [from, to].map((node) => nodes.find((other) => other.id === node)!);
    const share = (2 * offsetM) / Math.hypot(a!.xM - b!.xM, a!.yM - b!.yM, a!.zM - b!.zM);
    return {
      id,
      section: this.sectionOf(at!),
      angleDeg,
      towards: { section: sectionNumber(this.memberNumber(member), 'middle'), share },
      mpaPerUnit: kind === 'strain' ? youngsModulusPa * 1e-12 : 1,
    };
  }
}

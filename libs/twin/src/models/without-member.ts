import {
  Connections,
  FrameModel,
  FrameError,
  type Frame,
  staticsOf,
  waveEnvelope,
  withoutMembers,
} from '@plimsoll/structure';
import { isLackOfInput, type TwinContext } from '../core';
import { DesignStresses, type PresentLoads, stressRanges } from '../frame/design-stresses';
import { memberCriteria } from '../frame/member-criteria';
import { PlatformFrame } from '../frame/platform-frame';

export type { PresentLoads };

export interface WithoutMember {
  readonly member: string;
  /** The highest regular wave that was put on the frame. Null in still water. */
  readonly waveHeightM: number | null;
  /** The load that is not known. The utilisations are then lower bounds. */
  readonly lacking: string | null;
  /** Why the frame cannot stand without the member. There are then no utilisations. */
  readonly fault: string | null;
  /** Worst first. Null where the rule book cannot judge the member. */
  readonly members: readonly {
    readonly member: string;
    readonly utilisation: number | null;
    readonly intact: number | null;
  }[];
}

/** The frame must have been solved, and the structure have `steel`. */
export const presentLoads = (twin: TwinContext): PresentLoads =>
  new DesignStresses(twin, PlatformFrame.of(twin.platform)!).loads();

function utilisationsOf(twin: TwinContext, frame: Frame, loads: PresentLoads): Map<string, number | null> {
  const { water } = twin.platform.tables.structure!;
  const statics = staticsOf(new FrameModel(frame, water), water);
  const rangeAt = stressRanges(
    statics,
    loads.waves && waveEnvelope({ frame, water, ...loads.waves }),
    loads.wind,
  );
  const connections = new Connections(frame);
  return new Map(
    frame.members.map((member, number) => {
      try {
        const all = memberCriteria(twin, member, number, connections, statics.staticMPa).flatMap(
          (criterion, station) => {
            const [least, greatest, bendingMPa] = rangeAt(3 * number + station);
            return [least, greatest].map((axialMPa) => criterion.utilisation(axialMPa, bendingMPa));
          },
        );
        return [member.id, Math.min(Number.MAX_VALUE, Math.max(...all))];
      } catch (error) {
        if (isLackOfInput(error)) return [member.id, null];
        throw error;
      }
    }),
  );
}

/** Yield and buckling of every other member under the same loads, with one member and without it. It takes seconds. */
export function withoutMember(twin: TwinContext, member: string, loads: PresentLoads): WithoutMember {
  const { frame } = twin.platform.tables.structure!;
  const answer = {
    member,
    waveHeightM: loads.waves?.waves.at(-1)!.heightM ?? null,
    lacking: loads.lacking ?? null,
  };
  try {
    const without = utilisationsOf(twin, withoutMembers(frame, [member]), loads);
    const intact = utilisationsOf(twin, frame, loads);
    const members = [...without].map(([id, utilisation]) => ({
      member: id,
      utilisation,
      intact: intact.get(id) ?? null,
    }));
    return {
      ...answer,
      fault: null,
      members: members.sort(
        (a, b) => (b.utilisation ?? Number.MAX_VALUE) - (a.utilisation ?? Number.MAX_VALUE),
      ),
    };
  } catch (error) {
    if (error instanceof FrameError) return { ...answer, fault: error.message, members: [] };
    throw error;
  }
}

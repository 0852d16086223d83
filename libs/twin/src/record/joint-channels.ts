import type { TwinContext } from '../core';
import { Fatigue, type Joint } from '../fatigue';
import { FrameFatigue } from '../frame';
import { SeaStates } from '../sea';
import { PointStresses } from '../stress';

/** Those that sea states are made from. They bear on every joint, by its model or by the estimate of its holes. */
export function seaChannels(twin: TwinContext): string[] {
  const seas = twin.part(SeaStates);
  return seas.hasSensor ? Object.values(seas.sensors).flatMap((signal) => signal?.channels ?? []) : [];
}

/** Those whose samples a joint's cycles are counted from. */
export function gaugeChannels(twin: TwinContext, { point }: Joint): string[] {
  const frame = twin.part(FrameFatigue);
  if (frame.joints.has(point.id)) return frame.channels;
  return twin.part(PointStresses).forFatigue(point.id)?.signal.channels ?? [];
}

/** The joints whose damage depends on any of the channels. */
export function jointsOn(twin: TwinContext, channels: readonly string[]): Joint[] {
  const hasOne = (ids: readonly string[]): boolean => ids.some((id) => channels.includes(id));
  const joints = [...twin.part(Fatigue).joints.values()];
  return hasOne(seaChannels(twin)) ? joints : joints.filter((joint) => hasOne(gaugeChannels(twin, joint)));
}

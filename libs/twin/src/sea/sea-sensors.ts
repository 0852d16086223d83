import type { Channel, ChannelKind, Platform } from '@plimsoll/platform';
import type { Signal, TwinContext } from '../core';
import { SpectrumChannel } from './spectrum-channel';

export interface SeaSensors {
  /** Upwards from still water, in metres. */
  readonly elevation?: Signal;
  readonly height?: Signal;
  readonly zeroCrossingPeriod?: Signal;
  readonly peakPeriod?: Signal;
  readonly direction?: Signal;
  readonly heading?: Signal;
}

/** Every channel of a kind, but for those that only stand in for another. */
export function leadChannels({ channels }: Platform, kind: ChannelKind): Channel[] {
  const all = [...channels.values()].filter((channel) => channel.kind === kind);
  return all.filter(
    ({ id, fallback }) => fallback.length > 0 || !all.some((other) => other.fallback.includes(id)),
  );
}

/** Every sensor of a kind, each with its fallbacks. */
export function sensorsOf(twin: TwinContext, kind: ChannelKind): Signal[] {
  return leadChannels(twin.platform, kind).map(({ id }) => twin.signals.preferred(id));
}

/** The channel that the platform file names or, failing that, its first of the kind. */
export function sensorOf(
  twin: TwinContext,
  named: string | undefined,
  ...kinds: ChannelKind[]
): Signal | undefined {
  const id = named ?? kinds.flatMap((kind) => leadChannels(twin.platform, kind))[0]?.id;
  return id === undefined ? undefined : twin.signals.preferred(id);
}

export function seaSensors(twin: TwinContext): SeaSensors & { readonly buoy?: SpectrumChannel } {
  const { seaState, channels } = twin.platform;
  const source = sensorOf(
    twin,
    seaState.channel,
    'wave-elevation',
    'air-gap',
    'wave-spectrum',
    'wave-height',
  );
  const channel = source && channels.get(source.channels[0]!)!;
  const direction = sensorOf(twin, undefined, 'wave-direction');
  const heading = sensorOf(twin, undefined, 'heading');
  if (channel?.kind === 'wave-spectrum') {
    const buoy = new SpectrumChannel(twin, source!);
    return { ...buoy.signals, direction: direction ?? buoy.signals.direction, heading, buoy };
  }
  if (channel?.kind === 'wave-height') {
    const zeroCrossingPeriod = sensorOf(twin, undefined, 'wave-period');
    return {
      height: source,
      zeroCrossingPeriod,
      peakPeriod: sensorOf(twin, undefined, 'wave-peak-period'),
      direction,
      heading,
    };
  }
  if (channel?.kind !== 'air-gap') return { elevation: source, direction, heading };
  // Statistics are taken about the mean, so they do not need the radar's height.
  const heightM = channel.heightM ?? 0;
  const elevation = twin.signals.derive(
    { id: 'sea.elevation', unit: 'm', provenance: 'measured' },
    [source!],
    ({ columns }) => columns[0]!.map((gapM) => heightM - gapM),
  );
  return { elevation, direction, heading };
}

import { type ChannelKind, Quality, type SampleBlock, timeAt } from '@plimsoll/platform';
import { isLackOfInput, type Part, Recents, type Signal, type TwinContext } from '../core';
import { SeaStates, sensorsOf } from '../sea';
import { Redundancy } from './redundancy';

const surfaceKinds: readonly ChannelKind[] = ['wave-elevation', 'air-gap'];
const responseKinds: readonly ChannelKind[] = ['strain', 'stress', 'acceleration'];

/** Ice that is at least this thick and close can still the sea. */
const iceCover = { thicknessM: 0.05, concentration: 0.8 };
/** A gauge that stops in a higher sea than this has stuck, ice or no ice. */
const dyingSea = { hm0M: 0.5, rangeM: 0.75, lengthS: 180 };
const hourMs = 3_600_000;

/** A value that a channel has stood at. */
interface Rest {
  readonly value: number;
  readonly sinceMs: number;
  /** The lowest sea of the hour or two before. */
  readonly hm0M: number;
}

/**
 * Judges a sensor that stands still by the other sensors, which its own quality test cannot see. A flat wave
 * gauge is right when the sea has died down under ice. A calm gauge is stuck when the sea rises and it does not move.
 */
export class StillSensors implements Part {
  private readonly seas: SeaStates;
  private readonly ice: Record<keyof typeof iceCover, Signal[]>;
  private readonly rests = new Map<string, Rest>();

  constructor(private readonly twin: TwinContext) {
    twin.part(Redundancy);
    this.seas = twin.part(SeaStates);
    this.ice = {
      thicknessM: sensorsOf(twin, 'ice-thickness'),
      concentration: sensorsOf(twin, 'ice-concentration'),
    };
    for (const { id, kind, quality } of twin.platform.channels.values()) {
      if (this.ice.thicknessM.length > 0 && surfaceKinds.includes(kind))
        twin.part(Recents).kept(twin.signals.get(id));
      if (quality.flatS === false)
        twin.warn(
          `channels.${id}.quality.flatS`,
          'is false, so this sensor would pass for good if it stuck.',
        );
      else if (quality.flatFails === false)
        twin.warn(
          `channels.${id}.quality.flatFails`,
          'is false, but a lively signal that stops is taken as stuck all the same.',
        );
    }
  }

  screen(block: SampleBlock): SampleBlock {
    if (block.flags === undefined) return block;
    const { kind, quality } = this.twin.platform.channels.get(block.channel) ?? {};
    if (surfaceKinds.includes(kind!) && this.ice.thicknessM.length > 0)
      return this.reflagged(block, Quality.failed, Quality.good, (rest) =>
        this.isUnderIce(block.channel, rest),
      );
    if (responseKinds.includes(kind!) && this.seas.hasSensor && quality!.flatFails !== false)
      return this.reflagged(
        block,
        Quality.suspect,
        Quality.failed,
        (rest, timeMs) => timeMs - rest.sinceMs > 10_000 && this.hasSeaRisen(rest),
      );
    return block;
  }

  /** Changes the flag of the samples that repeat a value, where `applies`. */
  private reflagged(
    block: SampleBlock,
    from: number,
    to: number,
    applies: (rest: Rest, timeMs: number) => boolean,
  ): SampleBlock {
    const flags = block.flags!.slice();
    let rest = this.rests.get(block.channel);
    let hm0M: number | undefined;
    block.values.forEach((value, i) => {
      if (flags[i] !== from || Number.isNaN(value)) return;
      const timeMs = timeAt(block, i);
      if (value !== rest?.value) rest = { value, sinceMs: timeMs, hm0M: (hm0M ??= this.lowestSeaM(timeMs)) };
      if (applies(rest, timeMs)) flags[i] = to;
    });
    if (rest !== undefined) this.rests.set(block.channel, rest);
    return { ...block, flags };
  }

  private lowestSeaM(timeMs: number): number {
    const seas = this.seas.newest({ fromMs: timeMs - 2 * hourMs, toMs: timeMs });
    return Math.min(this.presentSeaM() ?? Infinity, ...seas.map((sea) => sea.hm0M));
  }

  private presentSeaM(): number | undefined {
    try {
      return this.seas.now().sea.hm0M;
    } catch (error) {
      if (!isLackOfInput(error)) throw error;
      return undefined;
    }
  }

  private hasSeaRisen({ hm0M }: Rest): boolean {
    return (this.presentSeaM() ?? 0) > Math.max(2 * hm0M, hm0M + 1);
  }

  private isUnderIce(channel: string, { value }: Rest): boolean {
    const { twin } = this;
    const isCovered = (['thicknessM', 'concentration'] as const).every((name) => {
      const fresh = this.ice[name].filter((signal) => signal.staleness(twin.nowMs) === undefined);
      return (
        (fresh.length > 0 || this.ice[name].length === 0) &&
        fresh.every((signal) => signal.newest!.value >= iceCover[name])
      );
    });
    const signal = twin.signals.get(channel);
    // Only the value at which the gauge came to rest is the still surface. Any other has failed another test.
    if (!isCovered || value !== (signal.newest?.value ?? value)) return false;
    const seconds = twin.part(Recents).of(signal).seconds(dyingSea.lengthS);
    if (seconds.length === 0) return (this.seas.newest({ limit: 1 })[0]?.hm0M ?? Infinity) < dyingSea.hm0M;
    return (
      Math.max(...seconds.map(({ max }) => max)) - Math.min(...seconds.map(({ min }) => min)) <
      dyingSea.rangeM
    );
  }
}

import { type Channel, isBearing, type SampleBlock } from '@plimsoll/platform';
import { addCheck, Recents, type Signal, type TwinContext } from '../core';
import { StandIn } from './stand-in';

const comparedS = 60;

/** Lets a channel's fallbacks stand in for it, and checks that they agree with it. */
export class Redundancy {
  private readonly standIns: StandIn[] = [];

  constructor(private readonly twin: TwinContext) {
    for (const channel of twin.platform.channels.values()) {
      if (channel.fallback.length > 0) {
        const standIn = new StandIn(twin, channel);
        this.standIns.push(standIn);
        twin.signals.prefer(channel.id, standIn.signal);
      }
      if (channel.disagreeBy !== undefined)
        for (const other of channel.fallback)
          this.compare(channel, twin.signals.get(other), channel.disagreeBy);
    }
  }

  onBlock(block: SampleBlock): void {
    for (const standIn of this.standIns) standIn.onBlock(block);
  }

  tick(): void {
    for (const standIn of this.standIns) standIn.settle();
  }

  flush(): void {
    for (const standIn of this.standIns) standIn.flush();
  }

  private compare({ id, kind, ownUnit: unit }: Channel, other: Signal, limit: number): void {
    const { twin } = this;
    const recents = twin.part(Recents);
    const readers = [twin.signals.get(id), other].map((signal) => {
      if (!isBearing(kind))
        return (
          (recent) => () =>
            recent.last(comparedS, comparedS / 2)
        )(recents.of(signal));
      const bearing = recents.bearingOf(signal);
      return () => ({ ...bearing(comparedS), mean: bearing(comparedS).degrees, std: 0 });
    });
    const definition = {
      kind: 'agreement',
      subject: `${id}-${other.id}`,
      title: 'Difference between redundant sensors',
      limitState: 'serviceability',
      clause: 'platform file',
      unit,
      provenance: 'measured',
    } as const;
    addCheck(
      twin,
      { ...definition, warningAt: 1, priority: 'diagnostic', action: 'Find out which is right.' },
      (sheet) => {
        const [first, second] = readers.map((read) => read());
        const apart = Math.abs(
          sheet.measured(`${id}, mean`, first!.mean, unit, first!.timeMs).value -
            sheet.measured(`${other.id}, mean`, second!.mean, unit).value,
        );
        const spread = Math.abs(
          sheet.measured(`${id}, standard deviation`, first!.std, unit).value -
            sheet.measured(`${other.id}, standard deviation`, second!.std, unit).value,
        );
        return {
          demand: Math.max(isBearing(kind) ? Math.min(apart, 360 - apart) : apart, spread),
          capacity: limit,
          formula: 'the greater difference, over one minute',
        };
      },
    );
  }
}

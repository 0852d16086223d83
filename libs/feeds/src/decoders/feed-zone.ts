import { zoneOffsets } from '@plimsoll/platform';
import { Refusal } from './decoder';

const quarterHourMs = 900_000;
/** Under half the hour by which clocks go back. */
const nearMs = 20 * 60_000;

/** Turns a feed's local times into UTC. */
export class FeedZone {
  private readonly offsetsOf: (localMs: number) => number[];
  private known = { quarter: NaN, offsetsMs: [0] };
  private previousMs = NaN;

  constructor(private readonly zone: string) {
    this.offsetsOf = zoneOffsets(zone)!;
  }

  /** In the hour that comes twice, it is the time that follows on from the one before, or else the one near its arrival. */
  toUtc(localMs: number, receivedMs: number): number {
    const quarter = Math.floor(localMs / quarterHourMs);
    if (quarter !== this.known.quarter) this.known = { quarter, offsetsMs: this.offsetsOf(localMs) };
    const timesMs = this.known.offsetsMs.map((offsetMs) => localMs - offsetMs);
    const following = timesMs.find((ms) => ms > this.previousMs - 60_000 && ms < this.previousMs + nearMs);
    const timeMs =
      timesMs.length === 1
        ? timesMs[0]
        : (following ?? timesMs.find((ms) => Math.abs(ms - receivedMs) < nearMs));
    if (timeMs !== undefined) return (this.previousMs = timeMs);
    const shown = new Date(localMs).toISOString().slice(0, 19);
    throw new Refusal(
      timesMs.length === 0
        ? `${shown} does not exist in ${this.zone}. If the logger keeps one offset all year, give that as the feed's timezone.`
        : `${shown} comes twice in ${this.zone}, and nothing shows which is meant. Send it again with an offset.`,
    );
  }
}

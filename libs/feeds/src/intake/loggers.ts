import { type Channel, defineTable, type LoggerReport, type Store, type Table } from '@plimsoll/platform';
import { type ClockState, LoggerClock, onTimeMs, type Sighting } from './logger-clock';

/** The channels of one `logger` that come from one source, and so share a clock. */
export interface Logger {
  readonly name: string;
  readonly source: string;
  readonly clock: LoggerClock;
  readonly channels: Set<Channel>;
  heardAtMs: number;
  saved: string;
}

const mostLoggers = 10_000;
const shownForMs = 600_000;

const clockTable = defineTable<ClockState>('logger-clock');
/** Format 1 kept a correction for each topic. */
const correctionTable = defineTable<number>('intake-clock');

/** Half the silence after which its most urgent channel turns unknown. */
export function toleranceMsOf({ channels }: Logger): number {
  return 500 * Math.min(...[...channels].map(({ staleAfterS }) => staleAfterS));
}

/** The clocks of one platform's loggers. */
export class Loggers {
  private readonly loggers = new Map<string, Logger>();
  private readonly table: Table<ClockState>;
  private readonly corrections: Table<number>;
  /** By how much the server's own clock has stepped away from the loggers'. */
  private serverStepMs = 0;

  constructor(store: Store) {
    this.table = store.table(clockTable);
    this.corrections = store.table(correctionTable);
  }

  of(channel: Channel, source: string): Logger {
    const key = `${channel.logger} ${source}`;
    let logger = this.loggers.get(key);
    if (logger === undefined) {
      if (this.loggers.size >= mostLoggers) this.dropQuietest();
      const state = this.table.get(key) ?? { correctionMs: this.corrections.get(source) ?? 0 };
      const clock = new LoggerClock(state);
      logger = { name: channel.logger, source, clock, channels: new Set(), heardAtMs: -Infinity, saved: '' };
      this.loggers.set(key, logger);
    }
    logger.channels.add(channel);
    return logger;
  }

  observe(logger: Logger, sighting: Sighting): void {
    const { clock } = logger;
    clock.observe(sighting);
    logger.heardAtMs = sighting.receivedMs;
    const lagMs = Math.abs(sighting.receivedMs - sighting.endMs);
    if (lagMs <= Math.min(onTimeMs, Math.abs(this.serverStepMs) / 2)) this.serverStepMs = 0;
    const { correctionMs, usualLagMs, offsetMs = 0 } = clock.state;
    const saved = `${correctionMs} ${usualLagMs === undefined} ${Math.trunc(offsetMs / 5000)}`;
    if (saved === logger.saved) return;
    logger.saved = saved;
    this.table.put(`${logger.name} ${logger.source}`, 0, clock.state);
  }

  serverClockStepped(byMs: number): void {
    this.serverStepMs += byMs;
  }

  /** How old a sample was when it arrived. A step of the server's clock makes no sample older. */
  ageMs(timeMs: number, receivedMs: number): number {
    const [lagMs, { serverStepMs }] = [receivedMs - timeMs, this];
    return Math.abs(lagMs - serverStepMs) <= onTimeMs ? Math.min(lagMs, lagMs - serverStepMs) : lagMs;
  }

  /** Those that have been heard lately. */
  heard(nowMs: number): Logger[] {
    return [...this.loggers.values()].filter(
      (logger) => nowMs - logger.heardAtMs <= shownForMs + 2 * toleranceMsOf(logger),
    );
  }

  reports(nowMs: number): LoggerReport[] {
    return this.heard(nowMs).map(({ name, source, channels, clock: { state } }) => ({
      logger: name,
      source,
      channels: [...channels].map(({ id }) => id),
      offsetS: state.offsetMs === undefined ? null : Math.round(state.offsetMs / 10) / 100 + 0,
      restampedByS: state.correctionMs / 1000,
    }));
  }

  private dropQuietest(): void {
    const quietest = [...this.loggers].sort(([, a], [, b]) => a.heardAtMs - b.heardAtMs);
    for (const [key] of quietest.slice(0, mostLoggers / 2)) {
      this.loggers.delete(key);
      this.table.delete(key);
    }
  }
}

import { gaugesOf, type Platform } from '@plimsoll/platform';
import type { Notice } from '../decoders/decoder';
import { type ChannelIntake, type Episode, episodeMs } from './channel-intake';
import { type Logger, type Loggers, toleranceMsOf } from './loggers';

/** Offsets are learnt from arrivals, which cannot show a smaller difference. */
const disagreeByMs = 2000;
const namedAtMost = 5;

const seconds = (ms: number): string => `${Math.round(Math.abs(ms) / 1000)} s`;
const figure = (value: number, digits = 3): number => Number(value.toPrecision(digits));
const named = ({ source }: Logger): string => `the logger on ${source}`;

function listed(ids: readonly string[]): string {
  const more = ids.length - namedAtMost;
  return `${ids.slice(0, namedAtMost).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

function notice(id: string, sentences: readonly string[], advice: string): Notice[] {
  const message = [...sentences.slice(0, namedAtMost), advice].join(' ');
  return sentences.length === 0 ? [] : [{ id, subject: id.split(':')[1]!, message }];
}

export function stuckNotices(channels: readonly ChannelIntake[]): Notice[] {
  const notices = new Map<string, Notice>();
  // Ice holds the surface still. The twin, which knows whether there is ice, judges those sensors.
  const mayFreeze = channels.some(({ channel }) => channel.kind === 'ice-thickness');
  for (const { channel, conditioner } of channels) {
    const isSurface = channel.kind === 'wave-elevation' || channel.kind === 'air-gap';
    if (!conditioner.newest.isStuck || (mayFreeze && isSurface)) continue;
    const id = `stuck:${channel.logger}`;
    const message = `${channel.id} is stuck at ${figure(conditioner.newest.state.last!.value, 5)} ${channel.ownUnit}.`;
    const others = notices.get(id)?.message;
    notices.set(
      id,
      others === undefined
        ? { id, subject: channel.id, message }
        : { id, subject: channel.logger, message: `${others} ${message}`.slice(0, 400) },
    );
  }
  return [...notices.values()];
}

export function clockNotices(loggers: readonly Logger[]): Notice[] {
  const faults = loggers.flatMap((logger) => {
    const { correctionMs, offsetMs = 0 } = logger.clock.state;
    if (correctionMs !== 0)
      return `The clock of ${named(logger)} has jumped ${correctionMs > 0 ? 'back' : 'ahead'} by ${seconds(correctionMs)}. Its samples are re-stamped and marked suspect.`;
    if (Math.abs(offsetMs) <= toleranceMsOf(logger)) return [];
    return offsetMs > 0
      ? `The clock of ${named(logger)} is ${seconds(offsetMs)} ahead of the server's.`
      : `The clock of ${named(logger)} is ${seconds(offsetMs)} behind the server's, or its samples are delayed that long.`;
  });
  return notice('clock:loggers', faults, 'Set the clock.');
}

/** Samples are paired by their stamps, so gauges on clocks that differ give a wrong stress. */
export function disagreementNotices(
  { points }: Platform,
  channels: ReadonlyMap<string, ChannelIntake>,
  loggers: Loggers,
): Notice[] {
  const offsetOf = (id: string): number[] => {
    const { channel, source } = channels.get(id)!;
    const state = source === undefined ? undefined : loggers.of(channel, source).clock.state;
    return state?.offsetMs === undefined ? [] : [state.offsetMs + state.correctionMs];
  };
  const faults = [...points.values()].flatMap((point) => {
    const gauges = gaugesOf(point);
    const offsets = gauges.length > 1 ? gauges.flatMap(offsetOf) : [];
    const apartMs = Math.max(...offsets) - Math.min(...offsets);
    return apartMs > disagreeByMs
      ? `The gauges of ${point.id} (${listed(gauges)}) are on loggers whose clocks differ by ${seconds(apartMs)}.`
      : [];
  });
  return notice('clock:points', faults, 'The stress there is wrong or unknown until the clocks agree.');
}

export function rateNotices(channels: readonly ChannelIntake[]): Notice[] {
  const byRates = new Map<string, string[]>();
  for (const { channel, state } of channels) {
    const { learnt } = state.sorter.rate;
    if (!learnt?.isWrong) continue;
    const rates = `${figure(learnt.rateHz, 2)} Hz, where ${figure(learnt.statedHz)} Hz is declared`;
    byRates.set(rates, [...(byRates.get(rates) ?? []), channel.id]);
  }
  const faults = [...byRates].map(([rates, ids]) => `The rate of ${listed(ids)} is ${rates}.`);
  return notice('rate:channels', faults, "Correct rateHz, or the logger's setting.");
}

const causes: Record<string, string> = {
  time: 'their time cannot be right',
  rate: 'their rate cannot be right',
  values: 'they could not be compared with the stored record',
};

export function uncountedNotices(channels: readonly ChannelIntake[], nowMs: number): Notice[] {
  const told = (standing: 'conflict' | 'held-back', words: (first: Episode) => string): string[] => {
    const lately = channels.flatMap(({ channel, state }) => {
      const episode = state.episodes[standing];
      return episode && Math.abs(nowMs - episode.receivedMs) < episodeMs ? [{ id: channel.id, episode }] : [];
    });
    const first = lately[0]?.episode;
    if (first === undefined) return [];
    const stamp = new Date(first.firstMs).toISOString();
    return [`Samples of ${listed(lately.map(({ id }) => id))}, stamped from ${stamp}, ${words(first)}.`];
  };
  const advice =
    'They are kept and checked against the limits, and count for fatigue only after a correction.';
  return [
    ...notice(
      'conflict:channels',
      told('conflict', () => 'have the times of earlier ones and other values'),
      advice,
    ),
    ...notice(
      'held-back:channels',
      told('held-back', ({ doubt = 'time' }) => `are held back, since ${causes[doubt]}`),
      advice,
    ),
  ];
}

import {
  type Channel,
  type ChannelKind,
  type Conversion,
  conversionFrom,
  type Platform,
  quantityOfKind,
} from '@plimsoll/platform';
import { listed } from './account';
import { FileError, type FileReading, type ReadOptions } from './read-options';

/** A series that a file offers. */
export interface Offer {
  readonly name: string;
  readonly heading: string;
  readonly unit?: string;
  /** Where the format says what it measures. Its unit is then beyond doubt. */
  readonly kind?: ChannelKind;
  /** The logger's software wrote the unit, so it is believed unless `--units` says otherwise. */
  readonly isUnitSure?: boolean;
  /** Further names that a channel may know it by. */
  readonly aliases?: readonly string[];
  /** The numbers that the format lays down for "no sample". */
  readonly missingValues?: readonly number[];
}

export interface Target<O extends Offer = Offer> {
  readonly offer: O;
  readonly id: string;
  readonly channel?: Channel;
  /** From the file's unit to the kind's own, where that is not the channel's conversion. */
  readonly from?: Conversion;
}

const folded = (name: string): string => name.normalize('NFKC').trim().toLowerCase();

function conversionOf(
  { heading, unit, kind, isUnitSure }: Offer,
  channel: Channel,
  { units, note }: ReadOptions,
): Conversion | undefined {
  if (unit === undefined || (units === 'channel' && kind === undefined)) return undefined;
  const from =
    conversionFrom(unit, quantityOfKind[channel.kind]) ??
    conversionFrom(unit.toLowerCase(), quantityOfKind[channel.kind]);
  if (from?.factor === channel.conversion.factor && from.offset === channel.conversion.offset)
    return undefined;
  if (from !== undefined && (kind !== undefined || isUnitSure || units === 'file')) return from;
  const isOtherQuantity = Object.values(quantityOfKind).some((quantity) => conversionFrom(unit, quantity));
  if (from === undefined && (channel.calibration.length > 0 || !isOtherQuantity) && units === undefined)
    return void note(
      `The column "${heading}" is marked "${unit}", which Plimsoll does not know as a unit of ${channel.kind}. It was read as ${channel.unit}.`,
    );
  const choice =
    from === undefined
      ? 'Give --units channel if the header is wrong.'
      : 'Say which is right with --units file or --units channel.';
  throw new FileError(
    `the column "${heading}" is in ${unit}, but the channel ${channel.id} is in ${channel.unit}. ${choice}`,
  );
}

function underOwnNames<O extends Offer>(offers: readonly O[]): Target<O>[] {
  const seen = new Set<string>();
  return offers.map((offer, i) => {
    const id = seen.has(offer.name) ? `${offer.name} (${i + 1})` : offer.name;
    seen.add(offer.name);
    return { offer, id };
  });
}

function byChannel<O extends Offer>(
  offers: readonly O[],
  platform: Platform,
  options: ReadOptions,
): Target<O>[] {
  const { note } = options;
  const channels = [...platform.channels.values()];
  const named = (wanted: string, fold: (name: string) => string): O[] =>
    offers.filter(({ name, heading }) => [name, heading].some((text) => fold(text) === fold(wanted)));
  const aliased = (wanted: string): O[] =>
    offers.filter(({ aliases }) => aliases?.some((text) => folded(text) === folded(wanted)));
  const pairs = new Map<Channel, O>();
  for (const channel of channels) {
    const wanted = [channel.column ?? channel.id, channel.id];
    const found =
      wanted
        .flatMap((name) => [named(name, String), named(name, folded), aliased(name)])
        .find((matches) => matches.length > 0) ?? [];
    if (found.length > 1)
      throw new FileError(
        found[0]!.name === found[1]!.name
          ? `has ${found.length} columns named "${found[0]!.name}". Tell them apart with --columns.`
          : `has ${found.length} series that could feed ${channel.id}: ${listed(found.map(({ name }) => name))}. Give the channel one of them as its "column:".`,
      );
    if (
      found[0] !== undefined &&
      (found[0].kind === undefined
        ? channel.kind !== 'wave-spectrum'
        : quantityOfKind[found[0].kind] === quantityOfKind[channel.kind])
    )
      pairs.set(channel, found[0]);
  }
  for (const offer of offers) {
    const ofKind = channels.filter(({ kind }) => kind === offer.kind);
    if (
      ofKind.length !== 1 ||
      pairs.has(ofKind[0]!) ||
      ofKind[0]!.column !== undefined ||
      [...pairs.values()].includes(offer)
    )
      continue;
    pairs.set(ofKind[0]!, offer);
    note(`${offer.name} feeds ${ofKind[0]!.id}, the platform's one ${offer.kind} channel.`);
  }
  return [...pairs].map(([channel, offer]) => ({
    offer,
    id: channel.id,
    channel,
    from: conversionOf(offer, channel, options),
  }));
}

/** Which series feeds which channel: by `column:` or id in any letter case, else by kind where the format names it. */
export function targetsOf<O extends Offer>(
  offers: readonly O[],
  reading: FileReading,
  mayFeedNone = false,
): Target<O>[] {
  const { platform, account } = reading;
  if (offers.length === 0 && !mayFeedNone) throw new FileError('has no column of numbers.');
  const targets = platform ? byChannel(offers, platform, reading) : underOwnNames(offers);
  if (platform && targets.length === 0 && !mayFeedNone) {
    const ids = [...platform.channels.keys()];
    throw new FileError(
      `none of its columns (${listed(offers.map(({ name }) => name))}) is a channel of ${platform.id} (${listed(ids)}). ${offers[0]!.aliases || offers[0]!.isUnitSure ? 'Give' : `Name them with --columns, such as time,${ids[0]}, or give`} the channel a "column:".`,
    );
  }
  for (const { offer, id } of targets) account.useColumn(offer.name, 'samples', id);
  const used = new Set(targets.map(({ offer }) => offer));
  for (const offer of offers) if (!used.has(offer)) account.skipColumn(offer.name, 'feed no channel');
  return targets;
}

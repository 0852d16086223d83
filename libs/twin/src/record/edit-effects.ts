import { OverlayStore, type Platform, type Store } from '@plimsoll/platform';
import { isoTime, someOf } from '../core';
import { signalSpanTable } from '../core/signal';
import { Fatigue } from '../fatigue';
import { Twin } from '../twin';
import { type Declarations, lastVersionIn } from './platform-versions';
import { carryRenames } from './renames';
import { UnclaimedLedgers, unclaimedMessage } from './unclaimed-ledgers';

export interface EditEffect {
  readonly kind:
    | 'no-record'
    | 'unchanged'
    | 'new-version'
    | 'renamed'
    | 'channel-changed'
    | 'channel-gone'
    | 'parameters-changed'
    | 'unclaimed';
  /** The channels or points that it is of. */
  readonly subjects: readonly string[];
  /** Whether some of the record would be left out of the results. */
  readonly isLoss: boolean;
  readonly message: string;
}

const effect = (
  kind: EditEffect['kind'],
  subjects: readonly string[],
  message: string,
  isLoss = false,
): EditEffect => ({ kind, subjects, isLoss, message });
const hertz = (periodMs: number): number => Number((1000 / periodMs).toPrecision(6));

function channelChanges({ channels }: Platform, before: Declarations): EditEffect[] {
  return [...channels.values()].flatMap(({ id, formerly = [], kind, unit, periodMs }) => {
    const name = [id, ...formerly].find((one) => Object.hasOwn(before, one));
    if (name === undefined) return [];
    const old = before[name]!;
    if (old.kind !== kind)
      return effect(
        'channel-changed',
        [id],
        `${id} changes from ${old.kind} to ${kind}, and its stored samples are of the old kind. Give a new sensor a channel of its own.`,
        true,
      );
    const changes = [
      ...(old.unit === unit ? [] : [`from ${old.unit} to ${unit}`]),
      ...(old.periodMs === periodMs ? [] : [`from ${hertz(old.periodMs)} Hz to ${hertz(periodMs)} Hz`]),
    ];
    return changes.length === 0
      ? []
      : effect(
          'channel-changed',
          [id],
          `${id} changes ${changes.join(' and ')}. Its stored samples keep their own unit and rate.`,
        );
  });
}

/** What a start with this platform file would do to a stored record. It writes nothing. */
export function editEffects(platform: Platform, stored: Store, nowMs: number): EditEffect[] {
  const [store, last] = [new OverlayStore(stored), lastVersionIn(stored)];
  if (last === undefined && stored.table(signalSpanTable).keys().length === 0)
    return [
      effect(
        'no-record',
        [],
        `There is no record of a platform "${platform.id}", so it would start with none.`,
      ),
    ];
  const renames = carryRenames(platform, store, nowMs);
  const twin = new Twin(platform, store, nowMs);
  const [mixed, unclaimed] = [
    twin.part(Fatigue).withEarlierParameters(),
    twin.part(UnclaimedLedgers).points(),
  ];
  const gone = store
    .table(signalSpanTable)
    .keys()
    .filter((key) => !/[+.]/.test(key) && !platform.channels.has(key));
  const since = last === undefined ? '' : ` The one in effect dates from ${isoTime(last.timeMs)}.`;
  return [
    last?.text === platform.text
      ? effect('unchanged', [], `This file has been in effect since ${isoTime(last.timeMs)}.`)
      : effect('new-version', [], `This file would be kept as a new version.${since}`),
    ...renames.map(({ kind, from, to }) =>
      effect('renamed', [to], `The record of ${kind} ${from} carries over to ${to}.`),
    ),
    ...channelChanges(platform, last?.channels ?? {}),
    ...gone.map((id) =>
      effect(
        'channel-gone',
        [id],
        `No channel reads the stored samples of ${id}, so a recount would lack them. If it was renamed, give it "formerly: [${id}]".`,
        true,
      ),
    ),
    ...(mixed.length > 0
      ? [
          effect(
            'parameters-changed',
            mixed,
            `The stored damage of ${someOf(mixed)} was counted with other parameters. It still counts, with an alarm, until "plimsoll reassess --apply".`,
          ),
        ]
      : []),
    ...(unclaimed.length > 0 ? [effect('unclaimed', unclaimed, unclaimedMessage(unclaimed), true)] : []),
  ];
}

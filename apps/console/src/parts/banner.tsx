import type { Alarm, AlarmGroup, Priority } from '@plimsoll/api';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { utc } from '../format';
import { useHorn } from '../live/horn';
import { Acknowledge, AcknowledgeGroup } from '../pages/alarms/actions';
import { Mark, PriorityMark } from './marks';

const priorities: Priority[] = ['critical', 'high', 'low', 'diagnostic'];

interface BannerProps {
  readonly alarms: readonly Alarm[] | undefined;
  readonly groups: readonly AlarmGroup[];
  /** The server's time when it was last heard, once it no longer is. */
  readonly lostSinceMs: number | undefined;
}

/** The worst alarm that waits for an answer, or its flood, on every page. */
export function Banner({ alarms, groups, lostSinceMs }: BannerProps): JSX.Element {
  const shown = (alarms ?? []).filter(({ state }) => state.endsWith('acknowledged'));
  const waiting = shown.filter((alarm) => !alarm.acknowledged);
  const next = waiting.find((alarm) => alarm.active) ?? shown.find((alarm) => alarm.active) ?? waiting[0];
  const group = next && groups.find(({ alarms: ids }) => ids.includes(next.id));
  const first = group ? shown.find(({ id }) => id === group.alarms[0]) : next;
  const horn = useHorn(shown, lostSinceMs);
  const isLost = lostSinceMs !== undefined;
  useEffect(() => {
    document.title = isLost
      ? 'NO CONNECTION · Plimsoll'
      : waiting.length > 0
        ? `(${waiting.length}) Plimsoll`
        : 'Plimsoll';
  }, [isLost, waiting.length]);

  return (
    <div class={`banner ${isLost ? 'lost' : ''}`} role="region" aria-label="Alarm banner">
      <p role="alert">
        {isLost ? (
          <b>
            ✕ NO CONNECTION since {utc(lostSinceMs)} UTC. Nothing shown is current, and new alarms are not
            seen.
          </b>
        ) : first ? (
          <>
            <span class={next?.state === 'unacknowledged' ? 'flashing' : undefined}>
              <PriorityMark priority={first.priority} />
            </span>{' '}
            <b>{first.platform}</b> {next?.active || '(cleared) '}
            {(group ?? first).message}
          </>
        ) : (
          <span class="quiet">{alarms ? 'No alarms.' : 'Asking for alarms…'}</span>
        )}
      </p>
      {!isLost && group && <AcknowledgeGroup key={group.id} group={group} />}
      {!isLost && !group && first && !first.acknowledged && <Acknowledge key={first.id} alarm={first} />}
      {horn.state === 'sounding' && <button onClick={horn.silence}>Silence horn</button>}
      {horn.state === 'blocked' && (
        <button title="The browser plays no sound until the page is clicked.">Turn horn on</button>
      )}
      {!isLost && shown.length > 0 && (
        <a href="#/alarms" class="counts">
          {priorities.map((priority) => {
            const count = shown.filter((alarm) => alarm.active && alarm.priority === priority).length;
            return (
              count > 0 && (
                <span title={priority}>
                  <Mark tone={priority} label={String(count)} />
                </span>
              )
            );
          })}
          {waiting.length} unacknowledged
        </a>
      )}
    </div>
  );
}

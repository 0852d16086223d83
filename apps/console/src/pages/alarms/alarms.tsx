import type { Alarm, AlarmGroup, AlarmList } from '@plimsoll/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { utc, words } from '../../format';
import { usePoll } from '../../live/api';
import { useMay } from '../../live/session';
import { Faults, Panel, Table } from '../../parts/layout';
import { PriorityMark } from '../../parts/marks';
import { Acknowledge, AcknowledgeGroup, ActionDialog } from './actions';
import { RejectedNotices } from './rejected';

function remarkOn({ shelf, outOfService, acknowledgement }: Alarm): string {
  const said = outOfService ?? shelf ?? acknowledgement;
  if (said === undefined) return '';
  return `${said.by}${said === shelf ? `, until ${utc(shelf.until)}` : ''}${said.comment ? `: ${said.comment}` : ''}`;
}

export function AlarmsPage(): JSX.Element {
  const poll = usePoll<AlarmList>('alarms?all=true');
  const [chosen, choose] = useState<Alarm>();
  const [opened, setOpened] = useState<readonly string[]>([]);
  const mayAct = useMay('operator');
  const row = (alarm: Alarm): JSX.Element => (
    <tr key={alarm.id} class={alarm.state === 'unacknowledged' ? 'strong' : undefined}>
      <td>
        <PriorityMark priority={alarm.priority} />
      </td>
      <td>{utc(alarm.raisedAt)}</td>
      <td>
        <a href={`#/platforms/${alarm.platform}`}>{alarm.platform}</a>
      </td>
      <td class="wide">{alarm.message}</td>
      <td class="text">
        {alarm.state === 'cleared-unacknowledged' ? 'Cleared, unacknowledged' : words(alarm.state)}
        <small>{remarkOn(alarm)}</small>
      </td>
      <td class="actions">
        {alarm.state.endsWith('unacknowledged') && <Acknowledge alarm={alarm} />}
        {mayAct && <button onClick={() => choose(alarm)}>More…</button>}
      </td>
    </tr>
  );
  const groupRow = (group: AlarmGroup, worst: Alarm): JSX.Element => {
    const isOpen = opened.includes(group.id);
    const toggle = (): void =>
      setOpened(isOpen ? opened.filter((id) => id !== group.id) : [...opened, group.id]);
    return (
      <tr key={group.id} class={group.unacknowledged > 0 ? 'strong' : undefined}>
        <td>
          <PriorityMark priority={group.priority} />
        </td>
        <td>{utc(worst.raisedAt)}</td>
        <td>
          <a href={`#/platforms/${group.platform}`}>{group.platform}</a>
        </td>
        <td class="wide">{group.message}</td>
        <td class="text">
          {group.unacknowledged > 0 ? `${group.unacknowledged} unacknowledged` : 'Acknowledged'}
        </td>
        <td class="actions">
          <AcknowledgeGroup group={group} />
          <button aria-expanded={isOpen} onClick={toggle}>
            {isOpen ? 'Hide' : 'Show'} all {group.count}
          </button>
        </td>
      </tr>
    );
  };
  /** A flood is one row, in the place of its worst alarm, and opens into its alarms. */
  const rowsOf = (alarms: readonly Alarm[]): JSX.Element[] => {
    const groups = new Map(
      poll.data?.groups.flatMap((group) => group.alarms.map((id) => [id, group] as const)),
    );
    return alarms.flatMap((alarm) => {
      const group = groups.get(alarm.id);
      if (group === undefined) return [row(alarm)];
      if (group.alarms[0] !== alarm.id) return [];
      const members = opened.includes(group.id) ? alarms.filter(({ id }) => groups.get(id) === group) : [];
      return [groupRow(group, alarm), ...members.map(row)];
    });
  };
  const list = (title: string, isLive: boolean): JSX.Element => (
    <Panel title={title}>
      <Table
        heads={['Priority', 'Raised (UTC)', 'Platform', 'Message', 'State', '']}
        rows={rowsOf(
          (poll.data?.alarms ?? []).filter(({ state }) => state.endsWith('acknowledged') === isLive),
        )}
        empty={poll.data ? 'None.' : 'Asking…'}
      />
    </Panel>
  );
  return (
    <>
      <h1>Alarms</h1>
      <Faults of={[poll]} />
      {list('Active or unacknowledged', true)}
      {list('Shelved, suppressed or out of service', false)}
      <RejectedNotices />
      {chosen && <ActionDialog key={chosen.id} alarm={chosen} onClose={() => choose(undefined)} />}
    </>
  );
}

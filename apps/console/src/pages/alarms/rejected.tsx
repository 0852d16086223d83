import type { RejectedNotice, RouteStatus } from '@plimsoll/api';
import type { JSX } from 'preact';
import { utc } from '../../format';
import { post, usePoll } from '../../live/api';
import { Panel, Table } from '../../parts/layout';
import { ActionButton } from './actions';

const shownAtMost = 100;

function RouteNotices({ route }: { route: string }): JSX.Element {
  const path = `routes/${encodeURIComponent(route)}`;
  const { data } = usePoll<{ notices: RejectedNotice[] }>(`${path}/rejected`, 2000);
  const row = ({ id, time, platform, message, reason, queued }: RejectedNotice): JSX.Element => (
    <tr key={id}>
      <td>{utc(time)}</td>
      <td>{platform}</td>
      <td class="wide">{message}</td>
      <td class="text">{queued ? 'Waiting to be sent again' : reason}</td>
      <td class="actions">
        <ActionButton label="Send again" act={() => post(`${path}/resend`, { notices: [id] })} />
        <ActionButton label="Discard" act={() => post(`${path}/discard`, { notices: [id] })} />
      </td>
    </tr>
  );
  return (
    <Panel
      title={`Rejected by the route ${route}`}
      tools={<ActionButton label="Send all again" act={() => post(`${path}/resend`)} />}
    >
      <Table
        heads={['Rejected (UTC)', 'Platform', 'Message', 'Reason', '']}
        rows={(data?.notices ?? []).slice(0, shownAtMost).map(row)}
        empty={data ? 'None.' : 'Asking…'}
      />
    </Panel>
  );
}

/** What receivers have rejected. It shows nothing while there is none. */
export function RejectedNotices(): JSX.Element {
  const { data } = usePoll<{ routes: RouteStatus[] }>('routes', 5000);
  return <>{data?.routes.map(({ id, rejected }) => rejected > 0 && <RouteNotices key={id} route={id} />)}</>;
}

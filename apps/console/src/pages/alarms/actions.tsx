import type { Alarm, AlarmGroup } from '@plimsoll/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { post } from '../../live/api';
import { useMay } from '../../live/session';
import { FormDialog } from '../../parts/dialog';

const act = (alarm: Alarm, action: string, body?: object): Promise<unknown> =>
  post(`alarms/${encodeURIComponent(alarm.id)}/${action}`, body);

/** An operator's button, which says why if what it asked for fails. */
export function ActionButton(props: {
  label: string;
  isPrimary?: boolean;
  act: () => Promise<unknown>;
}): JSX.Element | null {
  const [fault, setFault] = useState<string>();
  if (!useMay('operator')) return null;
  return (
    <>
      <button
        class={props.isPrimary ? 'primary' : undefined}
        onClick={() =>
          props.act().then(
            () => setFault(undefined),
            (error: Error) => setFault(error.message),
          )
        }
      >
        {props.label}
      </button>
      {fault && <span class="fault">{fault}</span>}
    </>
  );
}

export function Acknowledge({ alarm }: { alarm: Alarm }): JSX.Element {
  return <ActionButton label="Acknowledge" isPrimary act={() => act(alarm, 'acknowledge')} />;
}

/** It leaves an alarm that has joined since the group was drawn. */
export function AcknowledgeGroup({ group }: { group: AlarmGroup }): JSX.Element | null {
  const { id, unacknowledged, annunciatedAt: seenUpTo } = group;
  const send = (): Promise<unknown> =>
    post(`alarm-groups/${encodeURIComponent(id)}/acknowledge`, { seenUpTo });
  return unacknowledged === 0 ? null : (
    <ActionButton label={`Acknowledge ${unacknowledged}`} isPrimary act={send} />
  );
}

const shelvesMinutes = {
  '15 minutes': 15,
  '1 hour': 60,
  '4 hours': 240,
  '12 hours': 720,
  '1 day': 1440,
  '1 week': 10_080,
};

function choicesFor({ state, acknowledged }: Alarm): Record<string, string> {
  if (state === 'out-of-service') return { 'return-to-service': 'Return to service' };
  return {
    ...(state === 'shelved' ? { unshelve: 'Take off the shelf' } : { shelve: 'Shelve' }),
    ...(acknowledged
      ? { unacknowledge: 'Take the acknowledgement back' }
      : { acknowledge: 'Acknowledge with a comment' }),
    'out-of-service': 'Take out of service',
  };
}

export function ActionDialog({ alarm, onClose }: { alarm: Alarm; onClose: () => void }): JSX.Element {
  const choices = choicesFor(alarm);
  const [action, setAction] = useState(Object.keys(choices)[0]!);
  const needsReason = action === 'shelve' || action === 'out-of-service';
  const send = ({ text, minutes }: Record<string, string>): Promise<unknown> =>
    act(
      alarm,
      action,
      needsReason ? { reason: text, minutes: minutes && Number(minutes) } : { comment: text },
    );
  return (
    <FormDialog
      title={`Alarm on ${alarm.platform}`}
      submit={choices[action]!}
      onSubmit={send}
      onClose={onClose}
    >
      <p>{alarm.message}</p>
      <label>
        Action
        <select value={action} onChange={(event) => setAction(event.currentTarget.value)}>
          {Object.entries(choices).map(([value, label]) => (
            <option value={value}>{label}</option>
          ))}
        </select>
      </label>
      {action === 'shelve' && (
        <label>
          For
          <select name="minutes">
            {Object.entries(shelvesMinutes).map(([label, minutes]) => (
              <option value={minutes}>{label}</option>
            ))}
          </select>
        </label>
      )}
      <label>
        {needsReason ? 'Reason' : 'Comment'}
        <input name="text" required={needsReason} maxLength={2000} />
      </label>
    </FormDialog>
  );
}

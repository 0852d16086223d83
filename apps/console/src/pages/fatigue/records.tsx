import type { FatigueResult, JointRecord, PlatformDetail, RecordList } from '@plimsoll/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { figure, utc, words } from '../../format';
import { post, usePoll } from '../../live/api';
import { useMay } from '../../live/session';
import { FormDialog } from '../../parts/dialog';
import { Panel, Table } from '../../parts/layout';
import { Mark } from '../../parts/marks';

/** A new record, which may correct or withdraw an `old` one. */
interface Draft {
  readonly kind: JointRecord['kind'];
  readonly old?: JointRecord;
}

const sizes = { depthMm: 'deep', lengthMm: 'long', thicknessMm: 'thick' } as const;
const sizeNames = Object.keys(sizes) as (keyof typeof sizes)[];

const effects = {
  inspection: 'A crack stands until the joint is repaired, or the finding is withdrawn.',
  repair: "A repair restarts the joint's damage from zero.",
  gauging: 'A gauging replaces the assumed corrosion.',
  withdrawal: 'The record will have no effect any more.',
};

function Result({ record }: { record: JointRecord }): JSX.Element {
  const { kind, finding, method, status, supersedes } = record;
  const details = [
    method,
    ...sizeNames.map((name) => record[name] && `${record[name]} mm ${sizes[name]}`),
    supersedes && `${kind === 'withdrawal' ? 'of' : 'in place of'} record ${supersedes}`,
  ].filter(Boolean);
  const said = words(kind === 'inspection' ? finding! : kind);
  if (status !== 'standing')
    return (
      <>
        <s>{[said, ...details].join(', ')}</s> {status}
      </>
    );
  return (
    <>
      {said === words('cracked') ? <Mark tone="critical" label={said} /> : said} {details.join(', ')}
    </>
  );
}

function WorkFields({ kind, old, methods }: Draft & Pick<RecordList, 'methods'>): JSX.Element {
  const [finding, setFinding] = useState(old?.finding ?? '');
  const size = (name: keyof typeof sizes, label: string): JSX.Element => (
    <label>
      {label}
      <input
        name={name}
        type="number"
        min="0.01"
        step="any"
        required={kind === 'gauging'}
        defaultValue={old?.[name]}
      />
    </label>
  );
  return (
    <>
      {kind === 'inspection' && (
        <label>
          Finding
          <select
            name="finding"
            required
            value={finding}
            onChange={({ currentTarget }) => setFinding(currentTarget.value)}
          >
            <option value="">Choose…</option>
            <option value="sound">Sound</option>
            <option value="cracked">Cracked</option>
          </select>
        </label>
      )}
      {finding === 'cracked' && size('depthMm', 'Crack depth (mm; without it the crack counts as through)')}
      {finding === 'cracked' && size('lengthMm', 'Crack length (mm)')}
      {kind === 'gauging' && size('thicknessMm', 'Least thickness (mm)')}
      <label>
        Done at (UTC; empty for {old ? 'the same time' : 'now'})
        <input name="time" type="datetime-local" />
      </label>
      <label>
        Method{kind === 'inspection' && ' (only a listed one earns credit)'}
        <input name="method" maxLength={200} list="inspection-methods" defaultValue={old?.method} />
      </label>
      <datalist id="inspection-methods">
        {kind === 'inspection' && methods.map(({ name }) => <option value={name} />)}
      </datalist>
      <label>
        Comment
        <input name="comment" maxLength={2000} defaultValue={old?.comment} />
      </label>
    </>
  );
}

export function RecordsPanel({
  platform,
  joint,
}: {
  platform: PlatformDetail;
  joint: FatigueResult;
}): JSX.Element {
  const path = `platforms/${platform.id}/records`;
  const { records = [], methods = [] } = usePoll<RecordList>(path, 30_000).data ?? {};
  const [draft, setDraft] = useState<Draft>();
  const mayRecord = useMay('engineer');
  const row = (old: JointRecord): JSX.Element => (
    <tr key={old.number}>
      <td class="number">{old.number}</td>
      <td>{utc(old.time)}</td>
      <td class="text">
        <Result record={old} />
      </td>
      <td class="number">{figure(old.damage)}</td>
      <td class="wide">
        {old.by}
        <small>{[old.reason, old.comment].filter(Boolean).join(' ')}</small>
        {mayRecord && old.status === 'standing' && old.kind !== 'withdrawal' && (
          <span class="actions">
            <button onClick={() => setDraft({ kind: old.kind, old })}>Correct…</button>
            <button onClick={() => setDraft({ kind: 'withdrawal', old })}>Withdraw…</button>
          </span>
        )}
      </td>
    </tr>
  );
  return (
    <Panel
      title={`${joint.id}: inspections and repairs`}
      tools={
        mayRecord && (
          <span class="actions">
            <button onClick={() => setDraft({ kind: 'inspection' })}>Record an inspection…</button>
            <button onClick={() => setDraft({ kind: 'repair' })}>Record a repair…</button>
            <button onClick={() => setDraft({ kind: 'gauging' })}>Record a gauging…</button>
          </span>
        )
      }
    >
      <Table
        heads={['>No.', 'Done (UTC)', 'Result', '>Damage then', 'By']}
        rows={records
          .filter(({ point }) => point === joint.id)
          .reverse()
          .map(row)}
        empty="None is recorded."
      />
      {draft && (
        <FormDialog
          key={`${draft.kind} ${draft.old?.number}`}
          title={`${words(draft.kind)} of ${joint.id}${draft.old ? `, for record ${draft.old.number}` : ''}`}
          submit={`Record the ${draft.kind}`}
          onSubmit={({ time, ...fields }) =>
            post(path, {
              ...fields,
              ...Object.fromEntries(sizeNames.map((name) => [name, fields[name] && Number(fields[name])])),
              point: joint.id,
              kind: draft.kind,
              supersedes: draft.old?.number,
              time: time && `${time}:00Z`,
            })
          }
          onClose={() => setDraft(undefined)}
        >
          <p>
            {effects[draft.kind]} A record is never changed or removed, but a later one can correct or
            withdraw it.
          </p>
          {draft.kind !== 'withdrawal' && <WorkFields {...draft} methods={methods} />}
          {draft.old && (
            <label>
              Reason
              <input name="reason" maxLength={2000} required />
            </label>
          )}
        </FormDialog>
      )}
    </Panel>
  );
}

import type { ModeHistory, PlatformDetail } from '@plimsoll/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { words } from '../../format';
import { post, usePoll } from '../../live/api';
import { useMay } from '../../live/session';
import { FormDialog } from '../../parts/dialog';
import { Faults } from '../../parts/layout';
import { FatiguePage } from '../fatigue/fatigue';
import { ConditionPage } from './condition';
import { SensorsPage } from './sensors';

const tabs = { '': 'Condition', fatigue: 'Fatigue', sensors: 'Sensors' };

function AffectedChecks({
  what,
  checks,
}: {
  what: string;
  checks: ModeHistory['options'][number]['ends'];
}): JSX.Element | null {
  if (checks.length === 0) return null;
  return (
    <div role="status">
      <p>{what}</p>
      <ul>
        {[...new Set(checks.map(({ title }) => title))].map((title) => (
          <li>
            {title}
            {checks.some((check) => check.title === title && check.state === 'exceeded') && (
              <b> (exceeded now)</b>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}

function ModeDialog({ platform, onClose }: { platform: PlatformDetail; onClose: () => void }): JSX.Element {
  const options = usePoll<ModeHistory>(`platforms/${platform.id}/mode`).data?.options ?? [];
  const [chosen, setMode] = useState<string>();
  const {
    mode = '',
    ends = [],
    silences = [],
  } = options.find((one) => one.mode === chosen) ?? options[0] ?? {};
  return (
    <FormDialog
      title="Change the mode"
      submit={`Confirm: change to ${mode}`}
      onSubmit={(fields) => post(`platforms/${platform.id}/mode`, fields)}
      onClose={onClose}
    >
      <p>
        {platform.name ?? platform.id} is in <b>{platform.mode}</b> mode. The mode decides which checks apply,
        with which factors and limits.
      </p>
      <label>
        New mode
        <select name="mode" value={mode} onChange={(event) => setMode(event.currentTarget.value)}>
          {options.map((other) => (
            <option value={other.mode}>{words(other.mode)}</option>
          ))}
        </select>
      </label>
      <AffectedChecks what="These checks end, and their alarms clear:" checks={ends} />
      <AffectedChecks what="These checks go on, but raise no alarm:" checks={silences} />
      <label>
        Comment
        <input name="comment" maxLength={2000} />
      </label>
    </FormDialog>
  );
}

export function PlatformPage({
  id,
  tab = '',
  joint,
}: {
  id: string;
  tab?: string;
  joint?: string;
}): JSX.Element {
  const poll = usePoll<PlatformDetail>(`platforms/${encodeURIComponent(id)}`, 2000);
  const [isChanging, setChanging] = useState(false);
  const mayChange = useMay('operator');
  const platform = poll.data;
  if (platform === undefined) return <Faults of={[poll]} />;
  return (
    <>
      <div class="heading">
        <h1>{platform.name ?? id}</h1>
        {platform.simulated && <span class="tag">Simulated</span>}
        <span class="quiet">{platform.ruleBook}</span>
        <nav aria-label="Platform">
          {Object.entries(tabs).map(([path, label]) => (
            <a href={`#/platforms/${id}/${path}`} aria-current={path === tab ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <span>
          Mode: <b>{words(platform.mode)}</b>
        </span>
        {mayChange && <button onClick={() => setChanging(true)}>Change mode…</button>}
      </div>
      {tab === 'fatigue' ? (
        <FatiguePage platform={platform} jointId={joint} />
      ) : tab === 'sensors' ? (
        <SensorsPage platform={platform} />
      ) : (
        <ConditionPage platform={platform} />
      )}
      {isChanging && <ModeDialog platform={platform} onClose={() => setChanging(false)} />}
    </>
  );
}

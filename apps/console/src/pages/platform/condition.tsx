import type {
  CheckResult,
  OutlookResult,
  PlatformDetail,
  UnavailableCheck,
  ValueResult,
} from '@plimsoll/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { figure, utc } from '../../format';
import { usePoll } from '../../live/api';
import { Faults, Panel, Table } from '../../parts/layout';
import { Mark, ranked, StateMark, Utilisation } from '../../parts/marks';
import { Schematic } from '../../parts/schematic';
import { checkName, Working } from '../../parts/working';
import { TrendsPanel } from './trends';

const headlines = [
  'sea.hm0',
  'sea.tz',
  'sea.hmax',
  'wind.mean10min',
  'wind.gust3s',
  'ice.thickness',
  'ice.drift',
  'tilt.static',
];
const checksAtFirst = 12;

function outlookOf({ source, firstExceeded, steps }: OutlookResult): string {
  if (source === 'none') return 'There is no forecast, and too little record for a trend.';
  const by = source === 'forecast' ? 'By the forecast' : 'If the sea goes on as in the last hours';
  return firstExceeded
    ? `${by}: ${firstExceeded.title} is exceeded from ${utc(firstExceeded.time)} UTC.`
    : `${by}, no check that follows from the weather is exceeded up to ${utc(steps.at(-1)?.time)} UTC.`;
}

export function ConditionPage({ platform }: { platform: PlatformDetail }): JSX.Element {
  const at = `platforms/${platform.id}`;
  const checkPoll = usePoll<{ checks: CheckResult[]; unavailable: UnavailableCheck[] }>(`${at}/checks`);
  const valuePoll = usePoll<{ values: ValueResult[] }>(`${at}/values`, 2000);
  const outlook = usePoll<OutlookResult>(`${at}/forecast`, 60_000).data;
  const [openId, open] = useState<string>();
  const [showsAll, showAll] = useState(false);
  const { checks = [], unavailable = [] } = checkPoll.data ?? {};
  const values = valuePoll.data?.values ?? [];
  const opened = [...checks, ...values].find(({ id }) => id === openId);
  const listed = ranked(checks).filter((check, i) => showsAll || i < checksAtFirst || check.state !== 'ok');

  const tile = ({ id, title, value, unit }: ValueResult): JSX.Element => (
    <button key={id} class="tile" onClick={() => open(id)}>
      <small>{title}</small>
      {value === null ? (
        <Mark tone="diagnostic" label="Unknown" />
      ) : (
        <b>{figure(Number(value.toPrecision(3)), unit)}</b>
      )}
    </button>
  );
  const row = (check: CheckResult): JSX.Element => (
    <tr key={check.id} class="opens" onClick={() => open(check.id)}>
      <td>
        <StateMark state={check.state} />
      </td>
      <td class="wide">
        <button class="link">{checkName(check)}</button>
        <small>
          {check.reason ??
            `${figure(check.demand)} against ${figure(check.capacity, check.unit)}, ${check.provenance}`}
        </small>
      </td>
      <td>
        <Utilisation share={check.utilisation} state={check.state} />
      </td>
    </tr>
  );
  return (
    <>
      <Faults of={[checkPoll, valuePoll]} />
      <div class="tiles">{values.filter(({ id }) => headlines.includes(id)).map(tile)}</div>
      <div class="columns">
        <div>
          <Panel title="Points">
            <Schematic platform={platform} checks={checks} onOpen={open} />
          </Panel>
          {outlook && (
            <Panel title="Outlook">
              <p>{outlookOf(outlook)}</p>
              {outlook.source !== 'none' && outlook.uncovered.length > 0 && (
                <p class="quiet">
                  It does not cover {outlook.uncovered.length} of the checks:{' '}
                  {[...new Set(outlook.uncovered.map(({ title }) => title))].join('; ')}.
                </p>
              )}
            </Panel>
          )}
        </div>
        <Panel
          title="Checks, worst first"
          tools={
            checks.length > checksAtFirst && (
              <button onClick={() => showAll(!showsAll)}>
                {showsAll ? 'Show fewer' : `Show all ${checks.length}`}
              </button>
            )
          }
        >
          <Table
            heads={['State', 'Check', 'Utilisation']}
            rows={listed.map(row)}
            empty="No check applies in this mode."
          />
          {unavailable.length > 0 && (
            <details>
              <summary>{unavailable.length} more would need settings or sensors</summary>
              <ul>
                {unavailable.map(({ title, missing }) => (
                  <li>
                    {title}: {missing}
                  </li>
                ))}
              </ul>
            </details>
          )}
        </Panel>
        <TrendsPanel platform={platform} checks={checks} />
      </div>
      <Panel title="Loads and other derived values">
        <div class="tiles">{values.filter(({ id }) => !headlines.includes(id)).map(tile)}</div>
      </Panel>
      {opened && <Working of={opened} derived={values} onOpen={open} onClose={() => open(undefined)} />}
    </>
  );
}

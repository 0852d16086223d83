import type { ChannelDetail, LoggerReport, PlatformDetail, Trend } from '@plimsoll/api';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { figure, percent, utc, words } from '../../format';
import { usePoll } from '../../live/api';
import { Dialog } from '../../parts/dialog';
import { Facts, Faults, Panel, Table } from '../../parts/layout';
import { Mark } from '../../parts/marks';
import { TrendChart } from './trends';

const count = (value: number): string => value.toLocaleString('en-GB').replaceAll(',', '\u202f');
const status = (fault: string | false | undefined, well: string): JSX.Element =>
  fault ? <Mark tone="diagnostic" label={fault} /> : <>{well}</>;

function Pipeline({ ingest }: Pick<PlatformDetail, 'ingest'>): JSX.Element {
  if (ingest === null) return <Mark tone="diagnostic" label="Nothing is heard from ingest" />;
  const { journal, influx } = ingest;
  return (
    <Facts
      facts={[
        ['Broker', status(!ingest.subscribed && (ingest.brokerFault ?? 'Not connected'), 'Connected')],
        ['InfluxDB', status(influx.configured ? influx.fault : 'None is set', 'Storing')],
        ['Journal', status(journal.fault, `${percent(journal.bytes / journal.maxBytes)} full`)],
        ['Samples accepted', count(ingest.acceptedSamples)],
        ['Samples shed', status(journal.shedSamples > 0 && count(journal.shedSamples), '0')],
        ['Refusals', count(ingest.refusals)],
      ]}
    />
  );
}

export function SensorsPage({ platform }: { platform: PlatformDetail }): JSX.Element {
  const at = `platforms/${platform.id}`;
  const [openId, open] = useState<string>();
  const poll = usePoll<{ channels: ChannelDetail[] }>(`${at}/channels`, 2000);
  const loggers = usePoll<{ loggers: LoggerReport[] }>(`${at}/loggers`, 5000);
  const [trend] =
    usePoll<{ trends: Trend[] }>(openId && `${at}/trends?signals=${encodeURIComponent(openId)}`).data
      ?.trends ?? [];
  const refused = usePoll<{ deadLetters: { id: number; time: string; topic: string; reason: string }[] }>(
    `dead-letters?platform=${platform.id}&limit=10`,
    5000,
  );
  const row = (channel: ChannelDetail): JSX.Element => (
    <tr key={channel.id} class="opens" onClick={() => open(channel.id)}>
      <td>
        <Mark
          tone={channel.health === 'good' ? 'normal' : channel.health === 'suspect' ? 'low' : 'diagnostic'}
          label={words(channel.health)}
        />
      </td>
      <td>
        <button class="link">{channel.id}</button> <span class="quiet">{channel.name}</span>
      </td>
      <td>{words(channel.kind)}</td>
      <td>{channel.logger}</td>
      <td class="number">{figure(channel.value, channel.unit)}</td>
      <td>{utc(channel.time)}</td>
      <td class="number">{percent(channel.coverage)}</td>
      {[channel.holes, channel.suspect, channel.rejected, channel.missing].map((value) => (
        <td class="number">{count(value)}</td>
      ))}
      <td class="number">{channel.accounts && count(channel.accounts.conflicting)}</td>
      <td class="number">{channel.accounts && count(channel.accounts.heldBack)}</td>
      <td class="number">{figure(channel.measuredRateHz, 'Hz')}</td>
    </tr>
  );
  const channels = (poll.data?.channels ?? []).toSorted(
    (a, b) => Number(a.health === 'good') - Number(b.health === 'good'),
  );
  return (
    <>
      <Faults of={[poll]} />
      <Panel title="Pipeline">
        <Pipeline ingest={platform.ingest} />
      </Panel>
      <Panel title="Channels, faulty first">
        <Table
          heads={[
            'Health',
            'Channel',
            'Kind',
            'Logger',
            '>Newest',
            'At (UTC)',
            '>Coverage',
            '>Holes',
            '>Suspect',
            '>Rejected',
            '>Missing',
            '>In conflict',
            '>Held back',
            '>Rate',
          ]}
          rows={channels.map(row)}
          empty="Asking…"
        />
      </Panel>
      <Panel title="Loggers' clocks">
        <Table
          heads={['Logger', 'Source', '>Channels', '>Ahead by', '>Re-stamped by']}
          rows={(loggers.data?.loggers ?? []).map(
            ({ logger, source, channels: { length }, offsetS, restampedByS }) => (
              <tr key={`${logger} ${source}`}>
                <td>{logger}</td>
                <td class="text">{source}</td>
                <td class="number">{length}</td>
                <td class="number">{figure(offsetS, 's')}</td>
                <td class="number">{figure(restampedByS, 's')}</td>
              </tr>
            ),
          )}
          empty={loggers.error?.message ?? 'None has stamped a message lately.'}
        />
      </Panel>
      <Panel title="Refused messages, newest first">
        <Table
          heads={['Time (UTC)', 'Topic', 'Reason']}
          rows={(refused.data?.deadLetters ?? []).map(({ id, time, topic, reason }) => (
            <tr key={id}>
              <td>{utc(time)}</td>
              <td class="text">{topic}</td>
              <td class="wide">{reason}</td>
            </tr>
          ))}
          empty={refused.error?.message ?? 'None.'}
        />
      </Panel>
      {trend && (
        <Dialog title={`${trend.id}: the last ten minutes, UTC`} onClose={() => open(undefined)}>
          <TrendChart title="Least and greatest of each second" trends={[trend]} />
        </Dialog>
      )}
    </>
  );
}

import { resolve } from 'node:path';
import { displayUrl } from '@plimsoll/mqtt';
import { formatTable } from '../output/table';
import { type InfluxStatus, withoutInflux } from './local-influx';
import type { RunningServices } from './start-services';

function describeInflux(status: InfluxStatus): string {
  if (status.url === undefined) return withoutInflux(status.reason);
  return status.starting
    ? `${status.url} (being fetched or started; samples wait in the journal)`
    : status.url;
}

/** Where to look, once the services have started. */
export function describeServices(running: RunningServices): string {
  const { platforms, dataDir, mqttUrls, influx, assessUrl, ingestUrl } = running;
  const only = platforms.length === 1 ? platforms[0]!.id : '<platform>';
  const rows = [
    ['Platforms', platforms.map(({ id, simulated }) => (simulated ? `${id} (simulated)` : id)).join(', ')],
    ...(assessUrl === undefined
      ? []
      : [
          ['HTTP', assessUrl],
          ['Alarms', `${assessUrl}/api/v1/alarms`],
          ['Checks', `${assessUrl}/api/v1/platforms/${platforms[0]!.id}/checks`],
          ['Fatigue', `${assessUrl}/api/v1/platforms/${platforms[0]!.id}/fatigue`],
        ]),
    ...(ingestUrl === undefined ? [] : [['HTTP', `${ingestUrl} (/health/ready, /metrics)`]]),
    ['MQTT', mqttUrls.map(displayUrl).join(', ')],
    ['Topics', `sensors/${only}/# in, plimsoll/alarms/${only}/# out`],
    ['InfluxDB', describeInflux(influx)],
    ['Data', resolve(dataDir)],
  ];
  return `Plimsoll is running. Ctrl-C stops it.\n${formatTable(rows)}`;
}

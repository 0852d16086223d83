import { readFileSync } from 'node:fs';
import { createSecureContext, type TlsOptions } from 'node:tls';
import type { InfluxSettings } from '@plimsoll/influx';
import type { MqttAccess } from '@plimsoll/link';
import { displayUrl } from '@plimsoll/mqtt';
import type { ServiceFlags } from './flags';
import { readSecret } from './secrets';

export type BrokerFlags = Pick<ServiceFlags, 'mqttUrl' | 'mqttUsername' | 'mqttCa' | 'mqttCert' | 'mqttKey'>;

function readPem(file: string | undefined, flag: string): Buffer | undefined {
  try {
    return file === undefined ? undefined : readFileSync(file);
  } catch (cause) {
    throw new Error(
      `${file}, which ${flag} names, cannot be read (${(cause as NodeJS.ErrnoException).code}).`,
      { cause },
    );
  }
}

/** For HTTP and the embedded broker. */
export function serverTls({
  tlsCert,
  tlsKey,
  tlsClientCa,
}: ServiceFlags): (TlsOptions & { cert: Buffer; key: Buffer }) | undefined {
  if ((tlsCert ?? tlsKey ?? tlsClientCa) === undefined) return undefined;
  const [cert, key, ca] = [
    readPem(tlsCert, '--tls-cert'),
    readPem(tlsKey, '--tls-key'),
    readPem(tlsClientCa, '--tls-client-ca'),
  ];
  if (cert === undefined || key === undefined) throw new Error('TLS needs both --tls-cert and --tls-key.');
  try {
    createSecureContext({ cert, key });
  } catch (cause) {
    throw new Error(
      `--tls-cert and --tls-key are not a certificate and its key in PEM (${(cause as Error).message}).`,
      { cause },
    );
  }
  return { cert, key, ca, requestCert: ca !== undefined };
}

function refuseCredentials(url: string, flag: string, instead: string): void {
  const { username, password } = new URL(url);
  if (username !== '' || password !== '')
    throw new Error(
      `${flag} holds an account, which other users of this machine could read. Use ${instead}.`,
    );
}

/** The user's own broker, if they gave one. */
export function givenBroker({
  mqttUrl: urls,
  mqttUsername,
  mqttCa,
  mqttCert,
  mqttKey,
}: BrokerFlags): MqttAccess | undefined {
  if (urls === undefined) return undefined;
  for (const url of urls) {
    displayUrl(url);
    refuseCredentials(url, '--mqtt-url', '--mqtt-username and PLIMSOLL_MQTT_PASSWORD');
  }
  const password = readSecret('PLIMSOLL_MQTT_PASSWORD');
  if (password !== undefined && mqttUsername === undefined)
    throw new Error('PLIMSOLL_MQTT_PASSWORD is set, but not whose it is. Add --mqtt-username.');
  const tls = {
    ca: readPem(mqttCa, '--mqtt-ca'),
    cert: readPem(mqttCert, '--mqtt-cert'),
    key: readPem(mqttKey, '--mqtt-key'),
  };
  return { urls, username: mqttUsername, password, tls };
}

export function databasesAt(url: string, flags: ServiceFlags): InfluxSettings {
  return {
    url,
    rawDatabase: flags.influxRawDatabase,
    resultsDatabase: flags.influxResultsDatabase,
    rawRetentionDays: flags.influxRawRetentionDays,
    resultsRetentionDays: flags.influxResultsRetentionDays,
  };
}

/** The user's own InfluxDB, if they gave one. */
export function givenInflux(flags: ServiceFlags): InfluxSettings | undefined {
  const url = flags.influxUrl;
  if (url === undefined || !flags.influx) return undefined;
  if (!URL.canParse(url) || !/^https?:\/\//i.test(url))
    throw new Error('--influx-url must look like http://host:8086 or https://host.');
  refuseCredentials(url, '--influx-url', '--influx-username and PLIMSOLL_INFLUX_PASSWORD');
  return {
    ...databasesAt(url, flags),
    org: flags.influxOrg,
    ca: readPem(flags.influxCa, '--influx-ca'),
    username: flags.influxUsername,
    token: readSecret('PLIMSOLL_INFLUX_TOKEN'),
    password: readSecret('PLIMSOLL_INFLUX_PASSWORD'),
  };
}

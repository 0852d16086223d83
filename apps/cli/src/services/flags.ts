import { delimiter } from 'node:path';
import { type Command, Option } from 'commander';
import { parseBytes, parseList, parsePort, parsePositive } from '../flag-values';

export const defaultPorts = { mqtt: 1883, http: 8080, ingestHttp: 8081 };

export interface ServiceFlags {
  readonly data: string;
  readonly host: string;
  readonly httpPort: number;
  readonly mqttPort: number;
  readonly mqttUrl?: readonly string[];
  readonly mqttUsername?: string;
  readonly mqttCa?: string;
  readonly mqttCert?: string;
  readonly mqttKey?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsClientCa?: string;
  readonly delivery?: string;
  readonly influxCa?: string;
  readonly influx: boolean;
  readonly influxSamples?: boolean;
  readonly influxUrl?: string;
  readonly influxPort?: number;
  readonly influxOrg?: string;
  readonly influxUsername?: string;
  readonly influxRawDatabase?: string;
  readonly influxResultsDatabase?: string;
  readonly influxRawRetentionDays?: number;
  readonly influxResultsRetentionDays?: number;
  readonly journalSize?: number;
  readonly logLevel: string;
}

export interface PlatformFlags {
  readonly platform: readonly string[];
}

/** A flag that can also be set in the environment: `--mqtt-url` as `PLIMSOLL_MQTT_URL`. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`PLIMSOLL_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

export function brokerLoginOptions(): Option[] {
  return [
    setting('--mqtt-username <name>', 'the account at that broker'),
    setting('--mqtt-ca <file>', "the authority that signed the broker's certificate"),
    setting('--mqtt-cert <file>', 'a client certificate for the broker'),
    setting('--mqtt-key <file>', 'its key'),
  ];
}

const secretsHelp = `
Secrets are read from the environment only: PLIMSOLL_MQTT_PASSWORD, PLIMSOLL_INFLUX_TOKEN and
PLIMSOLL_INFLUX_PASSWORD. Add _FILE to a name to give a file that holds the secret.`;

export function dataOption(): Option {
  return setting(
    '--data <dir>',
    'the folder for the journal, fatigue ledger, alarms and accounts',
  ).makeOptionMandatory();
}

export function addPlatformFlags(command: Command): Command {
  return command
    .addOption(
      setting('--platform <file...>', 'platform files, or folders of them')
        .argParser((text, earlier: string[] = []) => [...earlier, ...text.split(delimiter).filter(Boolean)])
        .makeOptionMandatory(),
    )
    .addOption(dataOption());
}

/** The flags that every long-running subcommand takes. `without` names those that mean nothing to it. */
export function addServiceFlags(
  command: Command,
  { httpPort = defaultPorts.http, logLevel = 'info', without = [] as readonly string[] } = {},
): Command {
  const options = [
    setting('--host <address>', 'the address to listen on').default('127.0.0.1'),
    setting('--http-port <port>', 'the HTTP port; 0 for any free one').argParser(parsePort).default(httpPort),
    setting('--mqtt-port <port>', "the embedded broker's port")
      .argParser(parsePort)
      .default(defaultPorts.mqtt),
    setting('--mqtt-url <url>', 'your own broker; repeat it, or use commas, for fallbacks').argParser(
      parseList,
    ),
    ...brokerLoginOptions(),
    setting('--tls-cert <file>', 'a certificate, to serve HTTPS and MQTT over TLS'),
    setting('--tls-key <file>', 'its key'),
    setting('--tls-client-ca <file>', 'the authority whose client certificates the embedded broker demands'),
    setting('--delivery <file>', 'alarm routes: webhooks, Alertmanager, e-mail and Modbus'),
    setting('--influx-ca <file>', "the authority that signed InfluxDB's certificate"),
    setting('--influx-url <url>', 'your own InfluxDB 1.x, 2.x or 3'),
    setting(
      '--influx-port <port>',
      "the local InfluxDB's port (default: a free one, then the same again)",
    ).argParser(parsePort),
    setting('--no-influx', 'run without InfluxDB'),
    setting('--no-influx-samples', 'store readings and summaries, but no InfluxDB point for each sample'),
    setting('--influx-org <name>', 'the organisation, for InfluxDB 2'),
    setting('--influx-username <name>', 'the account, for InfluxDB 1'),
    setting('--influx-raw-database <name>', 'the database for samples (default: plimsoll_raw)'),
    setting('--influx-results-database <name>', 'the database for summaries and results (default: plimsoll)'),
    setting(
      '--influx-raw-retention-days <days>',
      'how long a new samples database keeps data (default: for ever)',
    ).argParser(parsePositive),
    setting('--influx-results-retention-days <days>', 'the same for a new results database').argParser(
      parsePositive,
    ),
    setting('--journal-size <size>', 'the most disk that waiting samples may take, such as 2GB').argParser(
      parseBytes,
    ),
    setting('--log-level <level>', 'the least level logged, as JSON lines on standard error')
      .choices(['debug', 'info', 'warn', 'error', 'silent'])
      .default(logLevel),
  ];
  for (const option of options) if (!without.includes(option.name())) command.addOption(option);
  // Commander takes any value of a switch's variable for "on".
  for (const name of ['PLIMSOLL_NO_INFLUX', 'PLIMSOLL_NO_INFLUX_SAMPLES'])
    if (/^(0|false|no|off)$/i.test(process.env[name] ?? '')) delete process.env[name];
  return command.addHelpText('after', secretsHelp);
}

import { channelsOf, countedSamples, platformOf } from './load';
import { startNodeRed } from './node-red';
import { cpuSecondsOf, firstRow, isFull, quantile, report, Rig, type Server, until } from './rig';

interface Stream {
  readonly channels: number;
  readonly samplesInBlock: number;
  readonly messages: number;
  /** The publisher stays no further ahead of InfluxDB than this, so that no contender is flooded. */
  readonly ahead: number;
}

interface Contender {
  readonly processes: Record<string, Server>;
  /** How many InfluxDB points each block gives, as samples and as a reading. */
  readonly points: { readonly samples: number; readonly readings: number };
  isDone?(samples: number): Promise<boolean>;
  hasDroppedWrites?(): boolean;
}

class DroppedWrites extends Error {}

/** ROUNDS gives fewer for a first look. */
const rounds = Number(process.env.ROUNDS ?? (isFull ? 11 : 1));
const lean = 'Plimsoll --no-influx-samples';
const startMs = Math.floor(Date.now() / 1000 - 7200) * 1000;
const timeOf = (stream: Stream, message: number): number => startMs + 10 * stream.samplesInBlock * message;
const samplesOf = ({ channels, samplesInBlock, messages }: Stream): number =>
  channels * samplesInBlock * messages;

function messageOf(stream: Stream, i: number): { time: number; channels: Record<string, number[]> } {
  return {
    time: timeOf(stream, i),
    channels: channelsOf(0, stream.channels, i * stream.samplesInBlock, stream.samplesInBlock),
  };
}

/** From InfluxDB's own counters, since a query of the samples would slow its writing. */
async function storedPoints(influx: Server): Promise<number> {
  const answer = await (await fetch(`${influx.url}/query?q=SHOW STATS FOR 'shard'`)).json();
  type Shard = { tags: { database: string }; columns: string[]; values: number[][] };
  return ((answer as { results: { series?: Shard[] }[] }).results[0]!.series ?? [])
    .filter(({ tags }) => tags.database === 'plimsoll_raw')
    .reduce((sum, { columns, values }) => sum + values[0]![columns.indexOf('writePointsOk')]!, 0);
}

/** Samples a second, from the first message published until the last is stored, and counted where that applies. */
async function race(
  rig: Rig,
  stream: Stream,
  start: (broker: Server, influx: Server) => Promise<Contender>,
): Promise<number> {
  const [broker, influx] = await Promise.all([rig.mosquitto(), rig.influx()]);
  const contender = await start(broker, influx);
  const { points } = contender;
  const client = await rig.client(broker);
  const messages = Array.from({ length: stream.messages }, (_, i) =>
    Buffer.from(JSON.stringify(messageOf(stream, i))),
  );
  const processes = Object.entries({ ...contender.processes, influx, broker, publisher: process });
  const before = processes.map(([, server]) => cpuSecondsOf(server));
  const beganMs = performance.now();
  let [sent, stored] = [0, 0];
  await until(
    async () => {
      if (contender.hasDroppedWrites?.()) throw new DroppedWrites('The contender dropped writes.');
      const batch = messages.slice(sent, stored + stream.ahead);
      sent += batch.length;
      await Promise.all(batch.map((message) => client.publishAsync('sensors/bench/a', message, { qos: 1 })));

      stored = Math.floor(
        (await storedPoints(influx)) / stream.channels / (points.samples + points.readings),
      );
      return stored >= stream.messages && (await (contender.isDone?.(samplesOf(stream)) ?? true));
    },
    100,
    120_000,
  ).catch((cause: unknown) => {
    if (cause instanceof DroppedWrites) throw cause;
    const logs = Object.values(contender.processes).map((server) => server.output().slice(-2000));
    throw new Error(`${stored} of ${sent} messages were stored.\n${logs.join('\n')}`, { cause });
  });
  const seconds = (performance.now() - beganMs) / 1000;
  const used = processes.map(
    ([name, server], i) => `${name} ${(cpuSecondsOf(server) - before[i]!).toFixed(1)}`,
  );
  console.log(`    ${seconds.toFixed(1)} s; processor seconds: ${used.join(', ')}`);
  const totals = [
    ...(points.samples > 0 ? ['SELECT count(value) FROM sample'] : []),
    ...(points.readings > 0 ? ['SELECT sum(count) FROM reading'] : []),
  ];
  for (const total of totals)
    await until(async () => (await firstRow(influx, total))?.[1] === samplesOf(stream), 500, 30_000);
  return samplesOf(stream) / seconds;
}

/** The same points as ready-made lines, in batches of 10,000 on two connections. */
async function influxAlone(rig: Rig, stream: Stream): Promise<number> {
  const influx = await rig.influx();
  const perBatch = 10_000 / stream.channels / stream.samplesInBlock;
  const linesOf = ({ time, channels }: ReturnType<typeof messageOf>): string[] =>
    Object.entries(channels).flatMap(([id, values]) =>
      values.map((value, i) => `sample,channel=${id},platform=bench value=${value} ${time + 10 * i}\n`),
    );
  const batches = Array.from({ length: stream.messages / perBatch }, (_, b) =>
    Buffer.from(
      Array.from({ length: perBatch }, (_, i) => linesOf(messageOf(stream, b * perBatch + i)).join('')).join(
        '',
      ),
    ),
  ).values();
  const beganMs = performance.now();
  const post = async (): Promise<void> => {
    for (const body of batches)
      if (!(await fetch(`${influx.url}/write?db=plimsoll_raw&precision=ms`, { method: 'POST', body })).ok)
        throw new Error('InfluxDB refused a batch.');
  };
  await Promise.all([post(), post()]);
  return (1000 * samplesOf(stream)) / (performance.now() - beganMs);
}

/** Node-RED often drops writes under load. Such a run has no rate, and is repeated. */
function wholeRun(run: (rig: Rig) => Promise<number>, tries = 40): Promise<number> {
  return Rig.use(run).catch((error: unknown) => {
    if (!(error instanceof DroppedWrites) || tries === 1) throw error;
    console.log('    writes were dropped: again');
    return wholeRun(run, tries - 1);
  });
}

async function compare(stream: Stream, unit: string): Promise<void> {
  const plimsoll = (hasSamples: boolean) => (rig: Rig) =>
    race(rig, stream, async (broker, influx) => {
      const platform = platformOf(stream.channels, stream.channels, 100);
      const processes = await rig.services(
        platform,
        broker,
        influx,
        hasSamples ? [] : ['--no-influx-samples'],
      );
      return {
        processes,
        points: { samples: hasSamples ? stream.samplesInBlock : 0, readings: 1 },
        isDone: async (samples) => (await countedSamples(processes.assess)) === samples,
      };
    });
  const runs: Record<string, (rig: Rig) => Promise<number>> = {
    Plimsoll: plimsoll(true),
    ...(stream.samplesInBlock > 1 && { [lean]: plimsoll(false) }),
    'Node-RED': (rig) =>
      race(rig, stream, async (broker, influx) => {
        const nodeRed = await startNodeRed(rig, broker, influx);
        return {
          processes: { nodeRed },
          points: { samples: stream.samplesInBlock, readings: 0 },
          hasDroppedWrites: () => nodeRed.output().includes('[error] [influxdb batch'),
        };
      }),
    ...(stream.samplesInBlock > 1 && { 'InfluxDB alone': (rig) => influxAlone(rig, stream) }),
  };
  if (!isFull) delete runs['Node-RED'];
  const rates = new Map(Object.keys(runs).map((name) => [name, [] as number[]]));
  for (let round = 0; round < rounds; round++)
    for (const [name, run] of Object.entries(runs)) rates.get(name)!.push(await wholeRun(run));
  const ours = [...rates].filter(([name]) => name.startsWith('Plimsoll'));
  for (const [name, all] of rates) {
    const [least, median, most] = [0.01, 0.5, 1].map((share) => Math.round(quantile(all, share)));
    const ratios = ours.map(
      ([own, rate]) => `; ${own} has ${(quantile(rate, 0.5) / median!).toFixed(2)} times that`,
    );
    report(
      name,
      `${median} ${unit} (${least} to ${most})${name.startsWith('Plimsoll') ? '' : ratios.join('')}`,
    );
  }
}

export const blocks = (): Promise<void> =>
  compare({ channels: 20, samplesInBlock: 100, messages: 3000, ahead: 250 }, 'samples/s');

export const singles = (): Promise<void> =>
  compare({ channels: 1, samplesInBlock: 1, messages: 40_000, ahead: 3000 }, 'messages/s');

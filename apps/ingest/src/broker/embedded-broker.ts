import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import type { Platform } from '@plimsoll/platform';
import {
  type Accounts,
  type BrokerAccount,
  isLoopback,
  LoginLimiter,
  newSecret,
  sameSecret,
  urlOf,
} from '@plimsoll/accounts';
import type { MqttAccess } from '@plimsoll/link';
import type { MqttMessage } from '@plimsoll/mqtt';
import { Aedes, type Client } from 'aedes';
import type { Logger } from 'pino';
import { mayHear, mayPublish } from './broker-rights';

export interface EmbeddedBrokerOptions {
  readonly host: string;
  readonly port: number;
  readonly platforms: readonly Platform[];
  readonly accounts: Accounts;
  readonly tls?: TlsOptions;
  readonly logger: Logger;
}

export interface SensorSink {
  receive(message: MqttMessage): void;
  /** A message that the broker's rights did not let through. */
  refuse(platform: string, topic: string, reason: string, payload: Uint8Array): void;
}

export interface EmbeddedBroker {
  readonly url: string;
  /** For the services in this process. */
  readonly access: MqttAccess;
  /** While no sink is attached, sensors' messages are not acknowledged. */
  attach(sink: SensorSink | undefined): void;
  close(): Promise<void>;
}

type Rights = Pick<BrokerAccount, 'platform'> & Partial<BrokerAccount>;

/** Of a client that came in while the broker had no accounts. They end with the first. */
const anonymous: Rights = {};

const ownName = 'plimsoll';
/** Plimsoll's own topics, and what a Sparkplug host says. */
const notFromSensors = /^(plimsoll\/|spBv1\.0\/(STATE|[^/]*\/[ND]CMD)\/)/;

/** An MQTT 3.1.1 broker that acknowledges a sensor's message only once ingest has it on disk. */
export async function startEmbeddedBroker({
  host,
  port,
  platforms,
  accounts,
  tls,
  logger,
}: EmbeddedBrokerOptions): Promise<EmbeddedBroker> {
  if (!isLoopback(host) && accounts.all().length === 0)
    throw new Error(
      `The embedded broker will not listen on ${host} without accounts. Add one with "plimsoll broker-account add".`,
    );
  const ownPassword = newSecret();
  const limiter = new LoginLimiter();
  const rights = new WeakMap<Client, Rights>();
  const early: (() => void)[] = [];
  let sink: SensorSink | undefined;

  const isOpen = (): boolean => isLoopback(host) && !accounts.all().some(({ kind }) => kind === 'broker');

  async function rightsOf(client: Client, name = '', password = ''): Promise<Rights | undefined> {
    if (name === ownName && sameSecret(password, ownPassword)) return {};
    if (isOpen()) return anonymous;
    const address = (client.conn as Socket).remoteAddress ?? '';
    if (limiter.attempt(address, name) > 0) return undefined;
    const account = await accounts.verify('broker', name, password);
    if (account?.kind !== 'broker') return void logger.warn({ address }, 'The broker refused a login');
    limiter.succeeded(address, name);
    return account;
  }

  const broker: Aedes = await Aedes.createBroker({
    maxClientsIdLength: 256,
    authenticate(client, name, password, done) {
      rightsOf(client, name, password?.toString()).then(
        (granted) => {
          // Taking another's client id would cut its connection, so ids are kept apart by account.
          if (granted?.name !== undefined) client.id = `${granted.name}/${client.id}`;
          if (granted) rights.set(client, granted);
          done(null, granted !== undefined);
        },
        () => done(null, false),
      );
    },
    authorizePublish: function authorize(client, packet, done): void {
      const { topic } = packet;
      const payload = Buffer.isBuffer(packet.payload) ? packet.payload : Buffer.from(packet.payload);
      const granted = client && rights.get(client);
      if (!granted || !mayPublish(granted, topic, platforms)) {
        const reason = `The broker account "${granted?.name ?? ''}" may not publish on this topic. Its sender was disconnected.`;
        sink?.refuse(granted?.platform ?? '', topic, reason, payload);
        return done(new Error(reason));
      }
      if (notFromSensors.test(topic)) return done();
      if (sink === undefined) early.push(() => authorize(client, packet, done));
      else sink.receive({ topic, payload, retained: false, ack: () => done() });
    },
    authorizeForward: (client, packet) =>
      mayHear(rights.get(client) ?? { platform: '' }, packet.topic, platforms) ? packet : null,
  });
  broker.on('clientError', (client, { message }) =>
    logger.debug({ client: client.id, fault: message }, 'The broker dropped a client'),
  );

  const revoking = setInterval(() => {
    for (const client of Object.values((broker as unknown as { clients: Record<string, Client> }).clients)) {
      const granted = rights.get(client);
      const hash = granted?.hash;
      try {
        const isRemoved = hash !== undefined && !accounts.all().some((account) => account.hash === hash);
        if (isRemoved || (granted === anonymous && !isOpen())) client.close();
      } catch {
        // A damaged accounts file refuses new logins, and leaves those who are in.
      }
    }
  }, 500);

  const sockets = new Set<Socket>();
  const handle = (socket: Socket): void => {
    sockets.add(socket.setNoDelay(true).on('close', () => sockets.delete(socket)));
    broker.handle(socket);
  };
  async function listen(server: Server, onHost: string, onPort: number): Promise<number> {
    await once(server.listen(onPort, onHost), 'listening');
    return (server.address() as AddressInfo).port;
  }
  const [open, inner] = [tls ? createTlsServer(tls, handle) : createServer(handle), createServer(handle)];
  const url = urlOf(tls ? 'mqtts' : 'mqtt', host, await listen(open, host, port));
  // The services in this process have no client certificate, so with TLS they get a door of their own.
  const innerUrl = tls ? urlOf('mqtt', '127.0.0.1', await listen(inner, '127.0.0.1', 0)) : url;

  return {
    url,
    access: { urls: [innerUrl], username: ownName, password: ownPassword, protocolVersion: 4 },
    attach(attached) {
      sink = attached;
      if (sink) for (const resume of early.splice(0)) resume();
    },
    async close() {
      clearInterval(revoking);
      for (const server of [open, inner]) server.close();
      await new Promise<void>((resolve) => broker.close(resolve));
      for (const socket of sockets) socket.destroy();
    },
  };
}

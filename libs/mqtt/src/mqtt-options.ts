import type { IClientOptions } from 'mqtt';

export interface MqttMessage {
  readonly topic: string;
  readonly payload: Buffer;
  /** The broker kept this from before the subscription: it is not fresh. */
  readonly retained: boolean;
  /**
   * Call once the message is on disk or refused for good. Acknowledgements leave in order of arrival,
   * so one withheld holds back the rest. After its connection has gone it does nothing, and a
   * persistent session delivers the message again.
   */
  ack(): void;
}

export interface PublishOptions {
  /** 1 by default. */
  readonly qos?: 0 | 1;
  readonly retain?: boolean;
}

/** PEM text, not file names. */
export interface MqttTls {
  readonly ca?: string | Buffer;
  readonly cert?: string | Buffer;
  readonly key?: string | Buffer;
}

export interface MqttState {
  readonly connected: boolean;
  /** Connected, and the broker granted every subscription at QoS 1. */
  readonly subscribed: boolean;
  /** The broker in use or last tried, without credentials. */
  readonly url: string;
  /** Whether the broker still had this client's session, and so what was published meanwhile. */
  readonly sessionPresent?: boolean;
  readonly protocolVersion?: 4 | 5;
  /** Why it is not connected or not subscribed. */
  readonly fault?: string;
}

export interface MqttOptions {
  /** Tried in turn, for ever. */
  readonly urls: readonly string[];
  readonly clientId: string;
  /** The broker queues messages while this client is away. False by default. */
  readonly persistent?: boolean;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: MqttTls;
  readonly will?: PublishOptions & { readonly topic: string; readonly payload: string | Buffer };
  /** Topic filters, subscribed at QoS 1 after every connect. */
  readonly subscriptions?: readonly string[];
  /** 1 by default. A cluster replicates state for each subscription at QoS 1, and none at 0. */
  readonly subscriptionQos?: 0 | 1;
  /** May come before `ready`, and for filters that an earlier run left in the session. Acknowledge all. */
  readonly onMessage?: (message: MqttMessage) => void;
  readonly onState?: (state: MqttState) => void;
  /** By default MQTT 5 (5) is tried first, then 3.1.1 (4). */
  readonly protocolVersion?: 4 | 5;
  /** With MQTT 5, how many messages may await `ack`. 4096 by default. */
  readonly receiveMaximum?: number;
  /** 15 by default. */
  readonly keepAliveS?: number;
  /** The pause after every address has failed. 500 by default. */
  readonly reconnectMs?: number;
}

const SESSION_NEVER_EXPIRES = 0xffff_ffff;
const CONNECT_TIMEOUT_MS = 5_000;

/** A broker's address as it may be logged. */
export function displayUrl(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed?.host || !/^(mqtts?|tcp|tls|ssl|wss?):$/.test(parsed.protocol)) {
    throw new Error(
      'A broker address must look like mqtt://host:1883, mqtts://host:8883 or wss://host/path.',
    );
  }
  return `${parsed.protocol}//${parsed.host}`;
}

export function clientOptionsFor(options: MqttOptions, protocolVersion: 4 | 5): IClientOptions {
  const { clientId, username, password, will, persistent = false, receiveMaximum = 4096 } = options;
  return {
    ...options.tls,
    clientId,
    username,
    password,
    protocolVersion,
    clean: !persistent,
    keepalive: options.keepAliveS ?? 15,
    // Pings go out on time however busy the connection is.
    reschedulePings: false,
    connectTimeout: CONNECT_TIMEOUT_MS,
    reconnectPeriod: 0,
    resubscribe: false,
    queueQoSZero: false,
    // MQTT.js otherwise builds a buffer for each of the 65,536 packet ids.
    writeCache: false,
    will: will && { ...will, payload: Buffer.from(will.payload), qos: will.qos ?? 1 },
    properties:
      protocolVersion === 5
        ? { receiveMaximum, sessionExpiryInterval: persistent ? SESSION_NEVER_EXPIRES : 0 }
        : undefined,
  };
}

import { Socket } from 'node:net';
import { connect, type IConnackPacket, type MqttClient } from 'mqtt';
import { Acknowledgements } from './acknowledgements';
import { clientOptionsFor, type MqttOptions, type PublishOptions } from './mqtt-options';

/** The message may or may not have reached the broker: send it again once connected. */
export class MqttOfflineError extends Error {}

interface Outgoing {
  readonly send: () => void;
  readonly reject: (error: Error) => void;
}

/** An error given to the callback of `handleMessage` makes MQTT.js skip its PUBACK and read on. */
const DEFERRED = new Error('acknowledged later');
const MAX_IN_FLIGHT = 4096;
const MAX_UNCONFIRMED = 100_000;
const CLOSE_TIMEOUT_MS = 2_000;

/** One network connection to a broker. Nothing of it, acknowledgements included, reaches the next. */
export class BrokerSession {
  /** Resolves with the broker's greeting, or with nothing if the connection ends first. */
  readonly accepted: Promise<IConnackPacket | undefined>;
  /** Resolves with the reason. */
  readonly ended: Promise<string>;
  /** Whether the network connection was made, so that a failure may be down to the protocol version. */
  reached = false;
  private readonly client: MqttClient;
  private readonly acknowledgements: Acknowledgements;
  private readonly inFlight = new Set<Outgoing>();
  private readonly waiting = new Set<Outgoing>();
  private window = MAX_IN_FLIGHT;
  private closing = false;
  private onIdle?: () => void;
  private fault?: string;

  constructor(url: string, protocolVersion: 4 | 5, options: MqttOptions) {
    const client = (this.client = connect(url, clientOptionsFor(options, protocolVersion)));
    if (client.stream instanceof Socket) client.stream.setNoDelay(true);
    client.stream.once('connect', () => (this.reached = true));
    this.acknowledgements = new Acknowledgements(client.stream);
    client.handleMessage = ({ topic, payload, retain, qos, messageId = 0 }, done) => {
      const ack = qos === 1 ? this.acknowledgements.owe(messageId) : () => {};
      try {
        if (!options.onMessage) ack();
        else if (!this.closing)
          options.onMessage({ topic, payload: payload as Buffer, retained: retain, ack });
      } catch (error) {
        this.drop(`a message on ${topic} could not be handled: ${error}`);
      }
      done(qos === 1 ? DEFERRED : undefined);
    };
    client.on(
      'error',
      (error) => (this.fault ??= error.message || String('code' in error ? error.code : error)),
    );
    client.on('disconnect', ({ reasonCode }) =>
      this.drop(`the broker disconnected with reason ${reasonCode}`),
    );
    this.ended = new Promise((resolve) => {
      client.once('close', () => {
        this.closing = true;
        const error = new MqttOfflineError(
          'The connection to the broker ended before it confirmed the message.',
        );
        for (const outgoing of [...this.inFlight, ...this.waiting]) outgoing.reject(error);
        this.waiting.clear();
        // MQTT.js reports some errors just after the close.
        setImmediate(() => resolve(this.fault ?? 'the broker closed the connection'));
        client.end(true);
      });
    });
    this.accepted = new Promise((resolve) => {
      client.once('connect', (greeting) => {
        this.window = Math.min(MAX_IN_FLIGHT, greeting.properties?.receiveMaximum ?? MAX_IN_FLIGHT);
        resolve(greeting);
      });
      void this.ended.then(() => resolve(undefined));
    });
  }

  get isOpen(): boolean {
    return !this.closing;
  }

  /** Resolves with what went wrong, if anything. */
  subscribe(filter: string, qos: 0 | 1): Promise<string | undefined> {
    return this.client.subscribeAsync(filter, { qos }).then(
      ([grant]) => (grant?.qos === qos ? undefined : `the broker did not grant QoS ${qos} on ${filter}`),
      (error: Error) => `the broker refused the subscription to ${filter} (${error.message})`,
    );
  }

  publish(
    topic: string,
    payload: string | Buffer,
    { qos = 1, retain = false }: PublishOptions,
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.closing) throw new MqttOfflineError('The connection to the broker has ended.');
      if (this.waiting.size >= MAX_UNCONFIRMED) throw new MqttOfflineError('The broker is not keeping up.');
      const send = (): void => {
        this.inFlight.add(outgoing);
        this.client.publish(topic, payload, { qos, retain }, (error) => {
          this.inFlight.delete(outgoing);
          if (!error) resolve();
          else if (this.client.connected && this.client.stream.writable) reject(error);
          else reject(new MqttOfflineError(error.message));
          queueMicrotask(() => this.sendWaiting());
        });
      };
      const outgoing = { send, reject };
      this.waiting.add(outgoing);
      this.sendWaiting();
    });
  }

  /** Cuts the connection. The broker publishes the will, and sends again what was not acknowledged. */
  drop(reason: string): void {
    this.fault ??= reason;
    this.closing = true;
    this.client.stream.destroy();
  }

  /** Sends what is due and says goodbye, so that the will is not published. */
  async close(): Promise<void> {
    const timer = setTimeout(() => this.drop('closed'), CLOSE_TIMEOUT_MS);
    this.closing = true;
    if (this.client.connected) {
      this.onIdle = () => {
        this.onIdle = undefined;
        this.acknowledgements.flush();
        this.client.end();
      };
      this.sendWaiting();
    } else this.drop('closed');
    await this.ended;
    clearTimeout(timer);
  }

  /** Keeps within the broker's Receive Maximum, beyond which it may disconnect (MQTT 5 section 4.9). */
  private sendWaiting(): void {
    for (const outgoing of this.waiting) {
      if (this.inFlight.size >= this.window) return;
      this.waiting.delete(outgoing);
      outgoing.send();
    }
    if (this.inFlight.size === 0) this.onIdle?.();
  }
}

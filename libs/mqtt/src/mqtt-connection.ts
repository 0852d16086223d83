import { setTimeout as sleep } from 'node:timers/promises';
import { createSecureContext } from 'node:tls';
import { BrokerSession, MqttOfflineError } from './broker-session';
import { displayUrl, type MqttOptions, type MqttState, type PublishOptions } from './mqtt-options';
import { isPublishableTopic } from './topic';

const RESUBSCRIBE_MS = 5_000;

/** A connection to one of a list of brokers, made at once and made again for ever. */
export class MqttConnection {
  /** Resolves when first connected and subscribed. It never rejects: `state.fault` says what holds it up. */
  readonly ready: Promise<void>;
  private current: MqttState;
  private session?: BrokerSession;
  private markReady = (): void => {};
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(private readonly options: MqttOptions) {
    const [url] = options.urls.map(displayUrl);
    if (url === undefined) throw new Error('At least one broker address is needed.');
    // Throws now on a key or certificate that could never work.
    if (options.tls) createSecureContext(options.tls);
    this.current = { connected: false, subscribed: false, url };
    this.ready = new Promise((resolve) => (this.markReady = resolve));
    this.running = Promise.resolve().then(() => this.run());
  }

  get state(): MqttState {
    return this.current;
  }

  /** Resolves on the broker's PUBACK. Nothing is queued offline: it rejects with `MqttOfflineError`. */
  publish(topic: string, payload: string | Buffer, options: PublishOptions = {}): Promise<void> {
    if (!isPublishableTopic(topic)) {
      return Promise.reject(new Error(`${JSON.stringify(topic)} is not a topic that can be published on.`));
    }
    if (!this.session || !this.current.connected) {
      return Promise.reject(new MqttOfflineError(`Not connected to the broker at ${this.current.url}.`));
    }
    return this.session.publish(topic, payload, options);
  }

  /** Connects afresh, so that a persistent session delivers again whatever was not acknowledged. */
  reconnect(reason: string): void {
    this.session?.drop(reason);
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.session?.close();
    await this.running;
  }

  private async run(): Promise<void> {
    const { urls, protocolVersion, reconnectMs = 500 } = this.options;
    const { signal } = this.stopping;
    while (!signal.aborted) {
      for (const url of urls) await this.visit(url, protocolVersion ? [protocolVersion] : [5, 4]);
      await sleep(reconnectMs, undefined, { signal }).catch(() => {});
    }
  }

  /** Stays with one broker for as long as it will have us. */
  private async visit(address: string, versions: readonly (4 | 5)[]): Promise<void> {
    const url = displayUrl(address);
    let fault: string | undefined;
    for (const protocolVersion of versions) {
      if (this.stopping.signal.aborted) return;
      const session = (this.session = new BrokerSession(address, protocolVersion, this.options));
      const greeting = await session.accepted;
      if (greeting) {
        const { sessionPresent } = greeting;
        await this.serve(session, {
          connected: true,
          subscribed: false,
          url,
          sessionPresent,
          protocolVersion,
        });
      }
      fault = await session.ended;
      if (greeting || (!session.reached && !address.startsWith('ws'))) break;
    }
    if (this.stopping.signal.aborted) fault = undefined;
    this.report({ connected: false, subscribed: false, url, fault: fault && `${url}: ${fault}` });
  }

  private async serve(session: BrokerSession, state: MqttState): Promise<void> {
    const ended = new AbortController();
    const whenEnded = session.ended.then(() => ended.abort());
    this.report(state);
    let refused = this.options.subscriptions ?? [];
    while (!ended.signal.aborted) {
      const faults = await Promise.race([
        Promise.all(refused.map((filter) => session.subscribe(filter, this.options.subscriptionQos ?? 1))),
        whenEnded,
      ]);
      if (!faults || !session.isOpen) return;
      refused = refused.filter((_, index) => faults[index]);
      if (refused.length === 0) {
        this.report({ ...state, subscribed: true });
        return this.markReady();
      }
      this.report({ ...state, fault: `${state.url}: ${faults.filter(Boolean).join('; ')}` });
      await sleep(RESUBSCRIBE_MS, undefined, { signal: ended.signal }).catch(() => {});
    }
  }

  private report(state: MqttState): void {
    if (JSON.stringify(state) === JSON.stringify(this.current)) return;
    this.current = state;
    this.options.onState?.(state);
  }
}

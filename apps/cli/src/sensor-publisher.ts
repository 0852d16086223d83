import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SampleBlock } from '@plimsoll/platform';
import type { MqttAccess } from '@plimsoll/link';
import { MqttConnection, MqttOfflineError } from '@plimsoll/mqtt';

const patienceMs = 30_000;
const mostUnconfirmed = 16;

/** Publishes readings as a logger would, in Plimsoll's own JSON, and sends again what the broker did not confirm. */
export class SensorPublisher {
  messages = 0;
  private readonly connection: MqttConnection;
  private readonly unconfirmed: Promise<void>[] = [];

  constructor(
    mqtt: MqttAccess,
    private readonly name: string,
    /** `historical` says that the readings' age is no fault of a clock. */
    private readonly marks: { readonly historical?: true } = {},
  ) {
    this.connection = new MqttConnection({
      ...mqtt,
      clientId: `plimsoll-${name}-${randomBytes(6).toString('hex')}`,
    });
  }

  /** Blocks of one start and rate share a message. It resolves once there is room for more. */
  async publish(platform: string, blocks: readonly SampleBlock[]): Promise<void> {
    const messages = new Map<string, { time: number; rateHz: number; channels: Record<string, number[]> }>();
    for (const { channel, startMs, periodMs, values } of blocks) {
      const key = `${startMs} ${periodMs}`;
      if (!messages.has(key))
        messages.set(key, { time: startMs, rateHz: Math.min(1000 / periodMs, 100_000), channels: {} });
      messages.get(key)!.channels[channel] = Array.from(values);
    }
    for (const message of messages.values()) {
      const sending = this.send(
        `sensors/${platform}/${this.name}`,
        JSON.stringify({ ...this.marks, ...message }),
      );
      sending.catch(() => {});
      if (this.unconfirmed.push(sending) > mostUnconfirmed) await this.unconfirmed.shift();
    }
  }

  async confirmed(): Promise<void> {
    await Promise.all(this.unconfirmed.splice(0));
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async send(topic: string, payload: string): Promise<void> {
    const deadlineMs = performance.now() + (this.messages === 0 ? 5000 : patienceMs);
    for (;;) {
      try {
        await this.connection.publish(topic, payload);
        return void this.messages++;
      } catch (error) {
        if (!(error instanceof MqttOfflineError)) throw error;
        if (performance.now() > deadlineMs)
          throw new Error(
            `The broker does not take the messages (${this.connection.state.fault ?? error.message}). Check --mqtt-url and the account.`,
            { cause: error },
          );
        await sleep(100);
      }
    }
  }
}

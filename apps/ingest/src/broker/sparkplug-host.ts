import { MqttConnection, type MqttOptions } from '@plimsoll/mqtt';

/**
 * Plimsoll as a Sparkplug primary host (Sparkplug 3.0, 5.2). Edge nodes that wait for this host store their data while
 * its STATE is offline. Each host has a connection of its own, since a connection has only one will.
 */
export class SparkplugHost {
  private readonly connection: MqttConnection;
  /** That of the present connection's will, which its birth has to repeat. */
  private timestamp = 0;
  private isOnline = false;

  constructor(
    private readonly topic: string,
    options: MqttOptions,
    nowMs: () => number,
  ) {
    const newWill = (): MqttOptions['will'] => {
      // Edge nodes pass over a STATE that is older than the last they have seen.
      this.timestamp = Math.max(Math.round(nowMs()), this.timestamp + 1);
      return { topic, payload: this.state(false), retain: true };
    };
    this.connection = new MqttConnection({
      ...options,
      get will() {
        return newWill();
      },
      subscriptions: [topic],
      onState: ({ subscribed }) => void (subscribed && this.announce()),
      onMessage: ({ payload, ack }) => {
        ack();
        // The will of an earlier connection may come after this one's birth.
        if (this.isOnline && /"online"\s*:\s*false/.test(payload.toString())) void this.announce();
      },
    });
  }

  /** It is online only while the sensors' messages are being taken. */
  async setOnline(isOnline: boolean): Promise<void> {
    if (isOnline === this.isOnline) return;
    this.isOnline = isOnline;
    await this.announce();
  }

  async close(): Promise<void> {
    this.isOnline = false;
    // Closing sends what is due, within its own time limit.
    void this.announce();
    await this.connection.close();
  }

  private state(online: boolean): string {
    return JSON.stringify({ online, timestamp: this.timestamp });
  }

  /** Without a connection, the will says it, and the next connection says it again. */
  private async announce(): Promise<void> {
    await this.connection.publish(this.topic, this.state(this.isOnline), { retain: true }).catch(() => {});
  }
}

import type { Clock } from '@plimsoll/jobs';
import type { MqttAccess } from '@plimsoll/link';
import { MqttConnection } from '@plimsoll/mqtt';
import type { Alarm } from '@plimsoll/twin';
import { accepted, type Notice, type Notifier, type Outcome } from '../notifier';

const alarmTopic = ({ platform, condition }: Alarm): string =>
  `plimsoll/alarms/${platform}/${condition.replaceAll(':', '/')}`;
const statusTopic = (platform: string): string => `plimsoll/status/${platform}`;

const confirmedWithinMs = 15_000;
/** The time for the broker to hand over its retained messages. */
const retainedWithinMs = 1500;

interface Lane {
  readonly connection: MqttConnection;
  /** What the broker holds, by topic. */
  readonly retained: Map<string, string>;
  subscribedAtMs: number;
}

/** Alarms as retained messages, and a heartbeat. Each platform has a connection of its own, to carry its own last will. */
export class MqttNotifier implements Notifier {
  readonly refreshMs = 1000;
  private readonly lanes = new Map<string, Lane>();
  private beats = 0;

  constructor(
    mqtt: MqttAccess,
    platforms: readonly string[],
    instance: string,
    private readonly clock: Clock,
    private readonly everyAlarm: () => readonly Alarm[],
  ) {
    for (const platform of platforms) {
      const retained = new Map<string, string>();
      const connection = new MqttConnection({
        ...mqtt,
        clientId: `plimsoll-alarms-${instance}-${platform}`,
        will: {
          topic: statusTopic(platform),
          payload: JSON.stringify({ platform, online: false }),
          retain: true,
        },
        subscriptionQos: 0,
        subscriptions: [`plimsoll/alarms/${platform}/#`],
        onMessage: ({ topic, payload, ack }) => {
          retained.set(topic, payload.toString());
          ack();
        },
        onState: ({ connected, subscribed }) => {
          if (!connected) retained.clear();
          this.lanes.get(platform)!.subscribedAtMs = subscribed ? clock.steadyMs() : Infinity;
        },
      });
      this.lanes.set(platform, { connection, retained, subscribedAtMs: Infinity });
    }
  }

  async send({ events }: Notice): Promise<Outcome> {
    for (const { alarm, change } of events)
      if (change !== 'late-exceedance') await this.publish(alarm, change !== 'test');
    return accepted;
  }

  /** Puts back what a broker lost or holds an old copy of. What it still has is not sent twice. */
  async refresh(): Promise<Outcome> {
    for (const alarm of this.everyAlarm()) {
      const { retained, subscribedAtMs } = this.lanes.get(alarm.platform)!;
      const held = retained.get(alarmTopic(alarm));
      const isWrong = held === undefined ? alarm.state !== 'normal' : held !== JSON.stringify(alarm);
      if (isWrong && this.clock.steadyMs() - subscribedAtMs > retainedWithinMs)
        await this.publish(alarm, true);
    }
    return accepted;
  }

  heartbeat(isAssessing: (platform: string) => boolean): void {
    const beat = { online: true, heartbeat: ++this.beats, time: new Date(this.clock.nowMs()).toISOString() };
    for (const [platform, { connection }] of this.lanes)
      connection
        .publish(
          statusTopic(platform),
          JSON.stringify({ platform, ...beat, assessing: isAssessing(platform) }),
          { retain: true },
        )
        .catch(() => {});
  }

  async close(): Promise<void> {
    await Promise.all(
      [...this.lanes].map(([platform, { connection }]) => {
        connection
          .publish(statusTopic(platform), JSON.stringify({ platform, online: false }), { retain: true })
          .catch(() => {});
        return connection.close();
      }),
    );
  }

  private async publish(alarm: Alarm, retain: boolean): Promise<void> {
    const lane = this.lanes.get(alarm.platform);
    if (lane === undefined) return;
    const payload = JSON.stringify(alarm);
    // A cluster that is choosing a leader may keep the connection and never answer.
    const timer = setTimeout(
      () => lane.connection.reconnect('an alarm was not confirmed in time'),
      confirmedWithinMs,
    );
    await lane.connection.publish(alarmTopic(alarm), payload, { retain }).finally(() => clearTimeout(timer));
    lane.retained.set(alarmTopic(alarm), payload);
  }
}

import { randomBytes } from 'node:crypto';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { explainIssues, instant } from '@plimsoll/platform';
import { MqttConnection, type MqttMessage } from '@plimsoll/mqtt';
import { AlarmBoard, Outlook, type OutlookResult } from '@plimsoll/twin';
import { z } from 'zod';
import { Fleet } from '../fleet/fleet';
import { type AssessOptions, OPTIONS } from '../options';

const upTo = (most: number) => z.number().min(0).max(most);
const stepSchema = z
  .strictObject({
    time: instant,
    hsM: upTo(40),
    tzS: upTo(40).min(1).optional(),
    tpS: upTo(60).min(1).optional().describe('In place of tzS.'),
    windMs: upTo(120).optional().describe('The ten-minute mean at 10 m.'),
    currentMs: upTo(15).optional(),
    iceThicknessM: upTo(60).optional(),
    iceDriftMs: upTo(10).optional(),
  })
  .refine(({ tzS, tpS }) => (tzS ?? tpS) !== undefined, 'needs tzS or tpS.');

export const forecastSchema = z.strictObject({ steps: z.array(stepSchema).max(400) });

const refusedId = 'forecast:refused';

/** Forecasts, from the API and from `plimsoll/forecast/<platform>`. */
@Injectable()
export class ForecastFeed implements OnApplicationBootstrap, OnModuleDestroy {
  private connection: MqttConnection | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Fleet) private readonly fleet: Fleet,
  ) {}

  onApplicationBootstrap(): void {
    this.connection = new MqttConnection({
      ...this.options.mqtt,
      clientId: `plimsoll-forecast-${randomBytes(6).toString('hex')}`,
      subscriptionQos: 0,
      subscriptions: [...this.fleet.twins.keys()].map((platform) => `plimsoll/forecast/${platform}`),
      onMessage: (message) => this.hear(message),
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.connection?.close();
  }

  outlook(platform: string): OutlookResult {
    return this.fleet.twin(platform).part(Outlook).result();
  }

  set(platform: string, { steps }: z.output<typeof forecastSchema>): OutlookResult {
    return this.fleet.act(platform, (twin) => {
      twin.part(Outlook).setForecast(
        steps.map(({ time, tzS, tpS, ...weather }) => ({
          ...weather,
          timeMs: time,
          tzS: tzS ?? tpS! / 1.408,
        })),
      );
      twin.part(AlarmBoard).clear(refusedId);
      return twin.part(Outlook).result();
    });
  }

  private hear({ topic, payload, ack }: MqttMessage): void {
    const platform = topic.split('/')[2]!;
    try {
      const data: unknown = payload.length === 0 ? { steps: [] } : JSON.parse(payload.toString());
      const parsed = forecastSchema.safeParse(data);
      const [mistake] = parsed.success ? [] : explainIssues(forecastSchema, data, parsed.error.issues);
      if (mistake) throw new Error(`${mistake.path.join('.')} ${mistake.message}`);
      this.set(platform, parsed.data!);
    } catch (error) {
      const message = `A forecast on ${topic} was refused, and the last one stands: ${(error as Error).message.slice(0, 300)}`;
      this.fleet.act(platform, (twin) =>
        twin.part(AlarmBoard).raise(refusedId, { subject: 'forecast', message }),
      );
    }
    ack();
  }
}

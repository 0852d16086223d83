import { randomBytes } from 'node:crypto';
import { type BeforeApplicationShutdown, Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import { defineTable, type Store, suggestion } from '@plimsoll/platform';
import { type Alarm, AlarmBoard, isSilenced } from '@plimsoll/twin';
import { EventLog, type LoggedEvent } from '../alarms/event-log';
import { Fleet } from '../fleet/fleet';
import { IngestLink } from '../fleet/ingest-link';
import { Ticker } from '../fleet/ticker';
import { type AssessOptions, OPTIONS } from '../options';
import { AssessState } from '../fleet/state';
import { Refusal } from '../refusal';
import { alertmanagerNotifier } from './alertmanager';
import { mqttRouteId, type RouteSettings } from './delivery-file';
import { emailNotifier } from './email';
import { ModbusMap, stableNumbers } from './modbus-map';
import { serveModbus } from './modbus-server';
import { MqttNotifier } from './mqtt-notifier';
import type { Notifier } from './notifier';
import { Route, type RouteSurroundings, type Routing } from './route';
import { webhookNotifier } from './webhook';

const heartbeatEveryTicks = 5;

function notifierFor(route: RouteSettings, secret: string | undefined): Notifier {
  if (route.type === 'webhook') return webhookNotifier(route, secret!);
  return route.type === 'email' ? emailNotifier(route, secret) : alertmanagerNotifier(route, secret);
}

const instanceTable = defineTable<string>('instance');
const escalatedTable = defineTable<string>('escalated');

/** Every way by which alarms leave Plimsoll. */
@Injectable()
export class Delivery implements OnModuleInit, BeforeApplicationShutdown {
  modbusMaps: ModbusMap[] = [];
  private readonly store: Store;
  private all: Route[] = [];
  private mqtt: MqttNotifier | undefined;
  private closeModbus: (() => void) | undefined;
  private readonly isAssessing = (platform: string): boolean => this.link.isFlowing(platform);
  private ticks = 0;

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(AssessState) state: AssessState,
    @Inject(EventLog) private readonly events: EventLog,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(IngestLink) private readonly link: IngestLink,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Ticker) ticker: Ticker,
  ) {
    ticker.afterAll('alarm routes', () => this.tick());
    this.store = state.scope('');
  }

  async onModuleInit(): Promise<void> {
    const { fleet, events, store, isAssessing } = this;
    const { delivery, mqtt, logger } = this.options;
    const names = store.table(instanceTable);
    const instance = names.get('') ?? randomBytes(6).toString('hex');
    names.put('', 0, instance);
    const around: RouteSurroundings = {
      events,
      store,
      instance,
      logger,
      alarms: () => fleet.alarms(),
      commit: () => fleet.commitNews(),
    };
    const twins = [...fleet.twins.values()];
    if (delivery?.modbus) {
      const units = stableNumbers(store, 'units', [...fleet.twins.keys()]);
      this.modbusMaps = twins.map((twin) => new ModbusMap(twin, units.indexOf(twin.platform.id) + 1));
      this.closeModbus = await serveModbus(delivery.modbus, (unit) => {
        const index = this.modbusMaps.findIndex((map) => map.unit === unit);
        return this.modbusMaps[index]?.read(this.ticks, isAssessing(twins[index]!.platform.id));
      });
    }
    this.mqtt = new MqttNotifier(mqtt, [...fleet.twins.keys()], instance, () =>
      twins.flatMap((twin) => twin.part(AlarmBoard).all()),
    );
    this.all = [
      new Route({ id: mqttRouteId, type: 'mqtt' }, this.mqtt, around),
      ...[...(delivery?.routes.values() ?? [])].map(
        (route) => new Route(route, notifierFor(route, delivery!.secrets.get(route.id)), around),
      ),
    ];
    events.released.subscribe(() => this.all.forEach((route) => route.nudge()));
    for (const route of this.all) route.start();
  }

  tick(): void {
    if (this.ticks++ % heartbeatEveryTicks === 0) this.mqtt?.heartbeat(this.isAssessing);
    for (const route of this.all) {
      this.escalate(route);
      route.nudge();
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.closeModbus?.();
    await Promise.all(this.all.map((route) => route.stop()));
    await this.mqtt?.close();
  }

  routes(): (Routing & { waiting: number; fault: string | null })[] {
    return this.all.map(
      ({
        routing: { id, type, platforms, priorities, afterUnacknowledgedMinutes },
        waiting,
        fault = null,
      }) => ({ id, type, platforms, priorities, afterUnacknowledgedMinutes, waiting, fault }),
    );
  }

  /** A broker's fault has an alarm of its own. */
  faultsOf(platform: string): string[] {
    const failing = this.all.filter(
      (route) => route.fault !== undefined && route.routing.id !== mqttRouteId && route.covers({ platform }),
    );
    return failing.map(
      ({ routing, fault }) =>
        `Alarms are not reaching the route "${routing.id}": ${fault}. They wait and are tried again.`,
    );
  }

  /** Sends a test alarm down one route, behind whatever waits there. */
  test(routeId: string, by: string): LoggedEvent {
    const route = this.all.find(({ routing }) => routing.id === routeId);
    if (route === undefined)
      throw new Refusal(
        'unknown',
        `There is no route "${routeId}". ${suggestion(
          routeId.slice(0, 64),
          this.routes().map(({ id }) => id),
        )}`,
      );
    const platform = route.routing.platforms?.[0] ?? this.options.platforms[0]!.id;
    const time = new Date(this.clock.nowMs()).toISOString();
    const alarm: Alarm = {
      id: `${platform}:test:${routeId}`,
      platform,
      condition: `test:${routeId}`,
      subject: routeId,
      priority: 'diagnostic',
      state: 'cleared-unacknowledged',
      active: false,
      acknowledged: false,
      raisedAt: time,
      annunciatedAt: time,
      message: `This is a test of the route "${routeId}", sent by ${by}. Nothing is wrong.`,
    };
    return this.fleet.act(platform, () =>
      this.events.add({ platform, time, change: 'test', alarm, by, route: routeId }),
    );
  }

  private escalate(route: Route): void {
    const { id, afterUnacknowledgedMinutes } = route.routing;
    if (afterUnacknowledgedMinutes === undefined) return;
    const passedOn = this.store.table(escalatedTable);
    for (const alarm of this.fleet.alarms()) {
      const overdue =
        this.clock.nowMs() - Date.parse(alarm.annunciatedAt) >= afterUnacknowledgedMinutes * 60_000;
      if (
        alarm.acknowledged ||
        isSilenced(alarm) ||
        !overdue ||
        !route.covers(alarm) ||
        passedOn.get(`${id} ${alarm.id}`) === alarm.annunciatedAt
      )
        continue;
      passedOn.put(`${id} ${alarm.id}`, 0, alarm.annunciatedAt);
      this.events.add({
        platform: alarm.platform,
        time: new Date(this.clock.nowMs()).toISOString(),
        change: 'unanswered',
        alarm,
        route: id,
      });
    }
  }
}

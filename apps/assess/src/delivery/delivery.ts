import { randomBytes } from 'node:crypto';
import { type BeforeApplicationShutdown, Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import { defineTable, type Store, suggestion } from '@plimsoll/platform';
import { type Alarm, AlarmBoard, isCalling, isoTime } from '@plimsoll/twin';
import { EventLog, type LoggedEvent } from '../alarms/event-log';
import { Fleet } from '../fleet/fleet';
import { IngestLink } from '../fleet/ingest-link';
import { Ticker } from '../fleet/ticker';
import { type AssessOptions, OPTIONS } from '../options';
import { AssessState } from '../fleet/state';
import { Refusal } from '../refusal';
import { kindOf, mqttRouteId } from './delivery-file';
import { ModbusMap, stableNumbers } from './modbus-map';
import { serveModbus } from './modbus-server';
import { MqttNotifier } from './notifiers/mqtt';
import { Route, type RouteSurroundings, type Routing } from './route';
import type { RejectedNotice } from './set-aside';

const heartbeatEveryTicks = 5;

export interface RouteStatus extends Routing {
  /** Events that it has yet to deliver or pass over. */
  readonly waiting: number;
  /** Notices that its receiver rejected, and that are set aside. */
  readonly rejected: number;
  /** Why its receiver takes nothing at present. */
  readonly fault: string | null;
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
    const { fleet, events, store, clock, isAssessing } = this;
    const { delivery, mqtt, logger } = this.options;
    const names = store.table(instanceTable);
    const instance = names.get('') ?? randomBytes(6).toString('hex');
    names.put('', 0, instance);
    const around: RouteSurroundings = {
      events,
      store,
      instance,
      logger,
      clock,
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
    const builtIn = new MqttNotifier(mqtt, [...fleet.twins.keys()], instance, clock, () =>
      twins.flatMap((twin) => twin.part(AlarmBoard).all()),
    );
    this.mqtt = builtIn;
    const context = { clock, store, alarm: (id: string) => fleet.alarm(id) };
    this.all = [
      new Route({ id: mqttRouteId, type: 'mqtt', groupSeconds: 0 }, () => builtIn, around),
      ...[...(delivery?.routes.values() ?? [])].map(
        (route) =>
          new Route(
            route,
            (heardOf) =>
              kindOf(route).create(route, {
                ...context,
                routeId: route.id,
                secret: delivery!.secrets.get(route.id),
                heardOf,
              }),
            around,
          ),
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

  routes(): RouteStatus[] {
    return this.all.map(({ routing, waiting, setAside, fault = null }) => {
      const { id, type, platforms, priorities, afterUnacknowledgedMinutes, groupSeconds } = routing;
      const settings = { id, type, platforms, priorities, afterUnacknowledgedMinutes, groupSeconds };
      return { ...settings, waiting, rejected: setAside.all().length, fault };
    });
  }

  /** A broker's fault has an alarm of its own. */
  faultsOf(platform: string): string[] {
    return this.all.flatMap((route) => {
      const { routing, fault, setAside } = route;
      const faults: string[] = [];
      if (fault !== undefined && routing.id !== mqttRouteId && route.covers({ platform }))
        faults.push(
          `Alarms are not reaching the route "${routing.id}": ${fault}. They wait and are tried again.`,
        );
      const rejected = setAside.all().filter((notice) => notice.platform === platform);
      if (rejected.length > 0)
        faults.push(
          `The route "${routing.id}" has rejected ${rejected.length === 1 ? 'a notice' : `${rejected.length} notices`}: ${rejected.at(-1)!.reason}. Send again or discard what is set aside.`,
        );
      return faults;
    });
  }

  /** Oldest first. */
  rejected(routeId: string): RejectedNotice[] {
    return this.route(routeId).setAside.all();
  }

  /** Sends rejected notices again, or gives them up: those with the `ids`, or all. */
  settle(
    routeId: string,
    how: 'resent' | 'discarded',
    by: string,
    ids?: readonly number[],
  ): RejectedNotice[] {
    const route = this.route(routeId);
    const { setAside } = route;
    const unknown = ids?.find((id) => !setAside.has(id));
    if (unknown !== undefined)
      throw new Refusal('unknown', `The route "${routeId}" has no rejected notice ${unknown}.`);
    const notices = setAside.all().filter(({ id }) => ids?.includes(id) ?? true);
    const time = isoTime(this.clock.nowMs());
    for (const notice of notices) {
      if (how === 'resent') setAside.put({ ...notice, queued: true });
      else setAside.delete(notice.id);
      const message = `A notice that the route "${routeId}" rejected is ${how === 'resent' ? 'sent again' : how}: ${notice.message}`;
      this.events.add({ platform: notice.platform, time, change: how, message, by, route: routeId });
    }
    this.fleet.commitNews();
    route.nudge();
    return notices.map((notice) => ({ ...notice, queued: how === 'resent' }));
  }

  /** Sends a test alarm down one route, behind whatever waits there. */
  test(routeId: string, by: string): LoggedEvent {
    const route = this.route(routeId);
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

  private route(id: string): Route {
    const route = this.all.find(({ routing }) => routing.id === id);
    if (route !== undefined) return route;
    const known = this.all.map(({ routing }) => routing.id);
    throw new Refusal('unknown', `There is no route "${id}". ${suggestion(id.slice(0, 64), known)}`);
  }

  private escalate(route: Route): void {
    const { id, afterUnacknowledgedMinutes } = route.routing;
    if (afterUnacknowledgedMinutes === undefined) return;
    const passedOn = this.store.table(escalatedTable);
    for (const alarm of this.fleet.alarms()) {
      const overdue =
        this.clock.nowMs() - Date.parse(alarm.annunciatedAt) >= afterUnacknowledgedMinutes * 60_000;
      if (
        !isCalling(alarm) ||
        !overdue ||
        !route.covers(alarm) ||
        passedOn.get(`${id} ${alarm.id}`) === alarm.annunciatedAt
      )
        continue;
      passedOn.put(`${id} ${alarm.id}`, 0, alarm.annunciatedAt);
      route.passOn(alarm);
    }
  }
}

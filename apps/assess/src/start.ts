import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { Module } from '@nestjs/common';
import { APP_GUARD, NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { isLoopback, urlOf } from '@plimsoll/accounts';
import { AlarmsController } from './alarms/alarms.controller';
import { EngineeringController } from './structure/engineering.controller';
import { ReportsController } from './reports/reports.controller';
import { ForecastFeed } from './forecast/forecast-feed';
import { Reassessments } from './replay/reassessments';
import { EventsController } from './alarms/events.controller';
import { FatigueController } from './fatigue/fatigue.controller';
import { PlatformsController } from './fleet/platforms.controller';
import { SessionController } from './access/session.controller';
import { SystemController } from './health/system.controller';
import { AssessMetrics } from './health/assess-metrics';
import { AssessService } from './fleet/assess-service';
import { Delivery } from './delivery/delivery';
import { EventLog } from './alarms/event-log';
import { Fleet } from './fleet/fleet';
import { HoleFiller } from './replay/hole-filler';
import { RoleGuard, sameSiteOnly } from './access/access';
import { ErrorFilter } from './http/error-filter';
import { Sessions } from './access/sessions';
import { type AssessOptions, OPTIONS } from './options';
import { ResultWriter } from './fleet/result-writer';
import { Reviewer } from './replay/reviewer';
import { AssessState } from './fleet/state';
import { SystemAlarms } from './health/system-alarms';

export { endpoints } from './http/endpoint';

@Module({
  controllers: [
    SystemController,
    SessionController,
    PlatformsController,
    FatigueController,
    EngineeringController,
    ReportsController,
    AlarmsController,
    EventsController,
  ],
  providers: [
    AssessState,
    EventLog,
    ResultWriter,
    Fleet,
    Delivery,
    SystemAlarms,
    HoleFiller,
    Reviewer,
    ForecastFeed,
    Reassessments,
    AssessService,
    AssessMetrics,
    Sessions,
    { provide: APP_GUARD, useClass: RoleGuard },
  ],
})
class AssessModule {}

export interface RunningAssess {
  readonly url: string;
  close(): Promise<void>;
}

export async function startAssess(options: AssessOptions): Promise<RunningAssess> {
  const { host, port, tls } = options.http;
  if (options.accounts.all().every(({ kind }) => kind === 'broker') && !isLoopback(host))
    throw new Error(
      `assess will not listen on ${host} without users. Add one with "plimsoll user add", or leave --host at 127.0.0.1.`,
    );
  const module = { module: AssessModule, providers: [{ provide: OPTIONS, useValue: options }] };
  const app = await NestFactory.create<NestExpressApplication>(module, {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
    bodyParser: false,
    httpsOptions: tls,
  });
  app.disable('x-powered-by').set('etag', false);
  app.use(sameSiteOnly(app.get(Sessions)));
  // Whatever its stated type: a body that was passed over in silence would lose a comment.
  app.useBodyParser('json', { limit: '1mb', type: () => true });
  app.useGlobalFilters(new ErrorFilter(options.logger));
  if (options.consoleDir) app.useStaticAssets(options.consoleDir);
  const service = app.get(AssessService);
  await service.start();
  app.get(ForecastFeed).start();
  const server = await app.listen(port, host);
  return {
    url: urlOf(tls ? 'https' : 'http', host, (server.address() as AddressInfo).port),
    async close() {
      await app.close();
      await app.get(ForecastFeed).stop();
      app.get(Reassessments).discardAll();
      await service.stop();
    },
  };
}

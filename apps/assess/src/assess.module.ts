import { type DynamicModule, Module } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import { AccessModule } from './access/access.module';
import { AlarmsModule } from './alarms/alarms.module';
import { DeliveryModule } from './delivery/delivery.module';
import { FatigueModule } from './fatigue/fatigue.module';
import { FleetModule } from './fleet/fleet.module';
import { ForecastModule } from './forecast/forecast.module';
import { HealthModule } from './health/health.module';
import { HttpModule } from './http/http.module';
import { type AssessOptions, OPTIONS } from './options';
import { ReplayModule } from './replay/replay.module';
import { ReportsModule } from './reports/reports.module';
import { StructureModule } from './structure/structure.module';

/**
 * Modules start in `onModuleInit`, and work begins to flow in `onApplicationBootstrap`. At a stop, what brings
 * work ends in `onModuleDestroy`, what sends its results in `beforeApplicationShutdown`, and the state is
 * committed and closed in `onApplicationShutdown`.
 */
@Module({
  imports: [
    HttpModule,
    HealthModule,
    AccessModule,
    FleetModule,
    FatigueModule,
    StructureModule,
    ForecastModule,
    ReplayModule,
    ReportsModule,
    AlarmsModule,
    DeliveryModule,
  ],
})
export class AssessModule {
  /** Every module can inject the options and the clock. */
  static with(options: AssessOptions): DynamicModule {
    const providers = [
      { provide: OPTIONS, useValue: options },
      { provide: Clock, useValue: options.clock ?? new Clock() },
    ];
    return { module: AssessModule, global: true, providers, exports: providers };
  }
}

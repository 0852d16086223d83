import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { FleetModule } from '../fleet/fleet.module';
import { RoleGuard } from './access';
import { SessionController } from './session.controller';
import { Sessions } from './sessions';

/** Who is asking, and whether they may. */
@Module({
  imports: [FleetModule],
  controllers: [SessionController],
  providers: [Sessions, { provide: APP_GUARD, useClass: RoleGuard }],
  exports: [Sessions],
})
export class AccessModule {}

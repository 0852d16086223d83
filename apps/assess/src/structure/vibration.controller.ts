import { Body, Controller, Inject, Param, Query } from '@nestjs/common';
import { mostModesFitted } from '@plimsoll/structure';
import { z } from 'zod';
import { Endpoint, HangUp } from '../http/endpoint';
import { orderedPeriod } from '../http/inputs';
import { Vibration } from './vibration';

const fit = z.strictObject({
  hz: z
    .array(z.number().min(0.01).max(100))
    .min(1)
    .max(mostModesFitted)
    .optional()
    .describe('The measured frequencies. Default: those that are tracked.'),
  only: z
    .enum(['deckMassFactor', 'supportStiffnessFactor'])
    .optional()
    .describe('Leaves the other as it is.'),
});

@Controller()
export class VibrationController {
  constructor(@Inject(Vibration) private readonly vibration: Vibration) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/vibration',
    'viewer',
    'The modes that are identified and tracked, and the members whose loss would explain a drop.',
  )
  summary(@Param('id') id: string) {
    return this.vibration.summary(id);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/vibration/history',
    'viewer',
    "Each tracked mode's frequency and damping over time.",
  )
  history(
    @Param('id') id: string,
    @Query({ schema: orderedPeriod }) period: z.output<typeof orderedPeriod>,
    @HangUp() signal: AbortSignal,
  ) {
    return this.vibration.history(id, period, signal);
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/structure/fit',
    'engineer',
    'Proposes the deck mass and support stiffness that fit the measured frequencies. It changes nothing.',
  )
  fit(
    @Param('id') id: string,
    @Body({ schema: fit }) body: z.output<typeof fit>,
    @HangUp() signal: AbortSignal,
  ) {
    return this.vibration.fit(id, body, signal);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/structure/without/:member',
    'viewer',
    "The other members' utilisations without one member, in the largest wave of the present sea.",
  )
  without(@Param('id') id: string, @Param('member') member: string, @HangUp() signal: AbortSignal) {
    return this.vibration.without(id, member, signal);
  }
}

import { Body, Controller, Inject, Param } from '@nestjs/common';
import { modes as allModes } from '@plimsoll/rules';
import { z } from 'zod';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { comment } from '../http/inputs';
import { Modes } from './modes';

const modeChange = z.strictObject({ mode: z.enum(allModes), comment: comment.optional() });

@Controller()
export class ModesController {
  constructor(@Inject(Modes) private readonly modes: Modes) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/mode',
    'viewer',
    'The mode, every change of it, and the checks that each other mode would end and start.',
  )
  history(@Param('id') id: string) {
    return this.modes.history(id);
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/mode',
    'operator',
    'Changes the mode, and with it the factors and limits. A mode that the type of platform cannot be in is refused.',
  )
  change(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: modeChange }) change: z.output<typeof modeChange>,
  ) {
    return this.modes.change(id, { ...change, by });
  }
}

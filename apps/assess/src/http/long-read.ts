import { createParamDecorator, HttpException } from '@nestjs/common';
import type { Steps } from '@plimsoll/twin';
import type { Request } from 'express';
import { inTurns } from '../fleet/in-turns';

export type Reader = <T>(steps: Steps<T>) => Promise<T>;

const clientClosedRequest = 499;

/** Gives a route the means to read a long record without holding up alarms. It gives up when the caller does. */
export const LongRead = createParamDecorator((_, context): Reader => {
  const { socket } = context.switchToHttp().getRequest<Request>();
  return async (steps) => {
    const result = await inTurns(steps, () => !socket.destroyed);
    if (result === undefined) throw new HttpException('The connection was closed.', clientClosedRequest);
    return result;
  };
});

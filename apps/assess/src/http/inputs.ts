import { instant } from '@plimsoll/platform';
import { z } from 'zod';

export const comment = z.string().max(2000);
export const period = {
  from: instant.optional().describe('ISO 8601, inclusive.'),
  to: instant.optional().describe('ISO 8601, exclusive.'),
};
export const limit = (usual: number, most: number) => z.coerce.number().int().min(1).max(most).default(usual);

export const orderedPeriod = z
  .strictObject(period)
  .refine(({ from = -Infinity, to = Infinity }) => from < to, {
    path: ['to'],
    message: 'must be after "from".',
  });

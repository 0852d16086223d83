import { id, nonNegative, positive } from '@plimsoll/platform';
import { priorities } from '@plimsoll/twin';
import { z } from 'zod';

export const secretSource = z
  .union([z.strictObject({ env: z.string() }), z.strictObject({ file: z.string() })])
  .describe('Where the secret is: `{ env: NAME }` or `{ file: path }`.');

export const port = z.number().int().min(1).max(65_535);

export const httpUrl = z
  .url({ protocol: /^https?$/, error: 'must begin with http:// or https://.' })
  .refine((url) => !URL.canParse(url) || new URL(url).username === '', {
    error: 'holds an account. Secrets belong in the environment or a file.',
  });

/** The settings that every kind of route has. */
export const routing = {
  platforms: z.array(id).optional().describe('The platforms whose alarms it takes. Default: all.'),
  priorities: z.array(z.enum(priorities)).optional().describe('The priorities that it takes. Default: all.'),
  afterUnacknowledgedMinutes: positive
    .optional()
    .describe(
      'Makes it an escalation route: it hears only of alarms that stay unacknowledged for this long.',
    ),
  groupSeconds: nonNegative
    .max(600)
    .default(10)
    .describe('The time between the notices of one flood. With 0 each event is sent on its own.'),
};

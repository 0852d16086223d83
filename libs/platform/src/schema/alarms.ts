import { modes } from '@plimsoll/rules';
import { z } from 'zod';
import { nonNegative, positive } from './fields';

const tuning = {
  warningAt: positive.max(1).describe('The utilisation at which a check is a warning.'),
  exceededAt: positive.max(2).describe('The utilisation at which a check is exceeded.'),
  deadband: nonNegative.max(0.5).describe('How far under a level the utilisation must fall before the off-delay runs.'),
  onDelayS: nonNegative.describe('How long a level must be passed before its alarm. An exceeded ultimate or accidental limit never waits.'),
  offDelayS: nonNegative.describe('How long the check must stay under the deadband before its alarm clears.'),
  callAgainStep: positive.describe('By what share an alarm\'s worst value must grow, after it is acknowledged or shelved, to call again.'),
};

const warningFirst = [
  ({ warningAt = 0, exceededAt = Infinity }: { warningAt?: number; exceededAt?: number }) => warningAt <= exceededAt,
  { path: ['warningAt'], message: 'is above exceededAt. A warning must come first.' },
] as [(levels: { warningAt?: number; exceededAt?: number }) => boolean, { path: string[]; message: string }];

const overrideSchema = z
  .strictObject({
    ...tuning,
    action: z.string().describe('What the control room is to do. It is put in the message.'),
    suppressInModes: z.array(z.enum(modes)).describe('Modes in which the alarm is suppressed.'),
  })
  .partial()
  .refine(...warningFirst);

export const alarmsSchema = z
  .strictObject({
    warningAt: tuning.warningAt.default(0.8),
    exceededAt: tuning.exceededAt.default(1),
    deadband: tuning.deadband.default(0.1),
    onDelayS: tuning.onDelayS.default(0),
    offDelayS: tuning.offDelayS.default(1800),
    callAgainStep: tuning.callAgainStep.default(0.1),
    checks: z
      .record(z.string(), overrideSchema)
      .default({})
      .describe('Settings for a kind of check (`strength`) or for one check (`strength:leg-a`), which wins.'),
  })
  .refine(...warningFirst);

export type AlarmSettings = z.output<typeof alarmsSchema>;
export type CheckSettings = z.output<typeof overrideSchema>;

/** What the platform file says of one check or condition alone. */
export function settingsForCheck({ checks }: AlarmSettings, id: string): CheckSettings {
  const own = (key: string): CheckSettings | undefined => (Object.hasOwn(checks, key) ? checks[key] : undefined);
  return { ...own(id.split(':')[0]!), ...own(id) };
}

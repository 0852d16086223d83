import { settingsForCheck } from '@plimsoll/platform';
import { type Mode, modesOfType } from '@plimsoll/rules';
import type { CheckState } from './check';
import type { Check } from './check-board';
import type { TwinContext } from './context';

export interface AffectedCheck {
  readonly id: string;
  readonly title: string;
  /** As it is now. Null where it does not apply now. */
  readonly state: CheckState | null;
}

/** What a change to a mode would do. */
export interface ModeOption {
  readonly mode: Mode;
  /** The checks that would stop. Their alarms clear. */
  readonly ends: readonly AffectedCheck[];
  readonly starts: readonly AffectedCheck[];
  /** The checks that would go on, but whose alarms the platform file suppresses in that mode. */
  readonly silences: readonly AffectedCheck[];
}

/** Why the platform cannot be in a mode, or undefined where it can. */
export function modeRefusal(
  { platform: { type } }: Pick<TwinContext, 'platform'>,
  mode: Mode,
): string | undefined {
  const possible = modesOfType[type];
  return possible.includes(mode)
    ? undefined
    : `A ${type} platform cannot be in ${mode} mode. Its modes are ${possible.join(', ')}.`;
}

/** Each other mode that the platform can be in. */
export function modeOptions({ platform, checks, mode: present }: TwinContext): ModeOption[] {
  const states = new Map(checks.results().map(({ id, state }) => [id, state]));
  const applies = ({ definition }: Check, mode: Mode): boolean => definition.modes?.includes(mode) ?? true;
  const isSilent = ({ id }: Check, mode: Mode): boolean =>
    settingsForCheck(platform.alarms, id).suppressInModes?.includes(mode) ?? false;
  const those = (isAffected: (check: Check) => boolean): AffectedCheck[] =>
    checks
      .all()
      .filter(isAffected)
      .map(({ id, definition: { title } }) => ({ id, title, state: states.get(id) ?? null }));
  return modesOfType[platform.type]
    .filter((mode) => mode !== present)
    .map((mode) => ({
      mode,
      ends: those((check) => applies(check, present) && !applies(check, mode)),
      starts: those((check) => !applies(check, present) && applies(check, mode)),
      silences: those((check) => applies(check, mode) && isSilent(check, mode) && !isSilent(check, present)),
    }));
}

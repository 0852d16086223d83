import { type ChannelKind, suggestion } from '@plimsoll/platform';
import { modesOfType } from '@plimsoll/rules';
import type { TwinContext } from '../core';
import { SeaStates } from '../sea';

/** A setting's path, as it stands among the words of what a check needs. */
const settingPaths =
  /\b(?:site|fixed|jackUp|semi|tensionLeg|ice|tilt)(?:\.\w+)+|^(?:windage|legs|airGap|ice)$/g;

const isWithin = (path: string, section: string): boolean => `${path}.`.startsWith(`${section}.`);

/**
 * Warns of channels and settings that change nothing, since their owner believes that they are watched.
 * It comes after the parts that use them. Each part warns of what only it can know.
 */
export class UnusedSettings {
  constructor(private readonly twin: TwinContext) {
    this.channels();
    this.site();
    this.withoutChecks();
    this.limitsAndAlarms();
  }

  private has(kind: ChannelKind): boolean {
    return [...this.twin.platform.channels.values()].some((channel) => channel.kind === kind);
  }

  private idle(setting: string, applies: unknown, why: string): void {
    if (applies && !this.twin.warnings.some((warning) => isWithin(setting, warning.setting)))
      this.twin.warn(setting, `changes nothing, ${why}.`);
  }

  private channels(): void {
    const { platform, signals } = this.twin;
    for (const { id, kind, heightM, fallback, disagreeBy } of platform.channels.values()) {
      const path = `channels.${id}`;
      const first = [...platform.channels.values()].find(
        (other) => other.kind === kind && signals.isUsed(other.id),
      );
      const isGauge = kind === 'strain' || kind === 'stress';
      this.idle(
        path,
        !signals.isUsed(id),
        `as no check or value uses it. ${isGauge ? 'Name it in a point or a member' : `Give it a limit${first ? `, or make it a fallback of ${first.id}` : ''}`}`,
      );
      this.idle(
        `${path}.heightM`,
        heightM && kind !== 'wind-speed' && kind !== 'air-gap',
        `on a ${kind} channel`,
      );
      this.idle(
        `${path}.disagreeBy`,
        disagreeBy && fallback.length === 0,
        'without a fallback to compare with',
      );
    }
  }

  private site(): void {
    const { platform, values } = this.twin;
    const { site, seaState, tables } = platform;
    const hasWaves = this.twin.part(SeaStates).hasSensor;
    const isGiven = (name: keyof typeof site): boolean => site[name] !== undefined;
    const given = (name: keyof typeof site, applies: boolean, why: string): void =>
      this.idle(`site.${name}`, isGiven(name) && applies, why);
    given('currentMs', this.has('current-speed'), 'as a channel measures the current');
    given(
      'currentMs',
      platform.legs.size === 0 && !platform.structure && platform.type !== 'tension-leg',
      'as no load is worked out from it',
    );
    given('waterLevelM', this.has('water-level'), 'as a channel measures the level');
    given('headingDeg', this.has('heading'), 'as a channel measures the heading');
    given(
      'headingDeg',
      !this.has('wind-direction') && !this.has('wave-direction'),
      'without a wind-direction or wave-direction channel',
    );
    for (const name of ['designHsM', 'stormHsM'] as const) given(name, !hasWaves, 'without a wave channel');
    given('designWindMs', !values.has('wind.mean10min'), 'without a wind-speed channel that has heightM');
    this.idle(
      'seaState.spreading',
      seaState.spreading !== 4 && tables.transferFunctions.size === 0 && !platform.structure,
      'without a transfer function',
    );
  }

  /** Settings that only checks which are not turned on would use. */
  private withoutChecks(): void {
    const { platform, checks } = this.twin;
    const pathsIn = (needs: readonly string[]): string[] =>
      needs.flatMap((need) => need.match(settingPaths) ?? []);
    const used = pathsIn([...checks.metNeeds]);
    for (const {
      check: { title, missing },
      met,
    } of checks.unmet)
      for (const path of pathsIn(met)) {
        const isGiven =
          path
            .split('.')
            .reduce<unknown>((at, key) => (at as Record<string, unknown> | undefined)?.[key], platform) !==
          undefined;
        const isTold = this.twin.warnings.some(({ setting }) => isWithin(path, setting));
        if (isGiven && !isTold && !used.some((other) => isWithin(other, path) || isWithin(path, other)))
          this.twin.warn(path, `turns on no check. ${title} also needs ${missing}.`);
      }
  }

  private limitsAndAlarms(): void {
    const { platform, checks } = this.twin;
    const possible: readonly string[] = modesOfType[platform.type];
    for (const { id, max, min } of platform.limits.values())
      this.idle(
        `limits.${id}`,
        !Object.keys({ ...max, ...min }).some((mode) => possible.includes(mode)),
        `as it is only for modes that a ${platform.type} platform cannot be in`,
      );
    const kinds = new Set(checks.all().map(({ definition }) => definition.kind));
    const ids = checks.all().map(({ id }) => id);
    for (const key of Object.keys(platform.alarms.checks))
      // A key of another kind may be for one of the alarms on sensors and services, which are not checks.
      if (key.includes(':') && kinds.has(key.split(':')[0]!) && !ids.includes(key))
        this.twin.warn(
          `alarms.checks.${key}`,
          `changes nothing, as there is no such check. ${suggestion(key, ids)}`,
        );
      else if (
        !kinds.has(key.split(':')[0]!) &&
        Object.keys(platform.alarms.checks[key]!).some((name) => /At$|DelayS$|^deadband$/.test(name))
      )
        this.twin.warn(
          `alarms.checks.${key}`,
          `has levels or delays, but is no check of this platform. ${suggestion(key, kinds)}`,
        );
  }
}

import { type Platform, suggestion } from '@plimsoll/platform';
import { modes } from '@plimsoll/rules';
import { addCheck, isAvailable, type TwinContext, type Verdict } from '../core';
import { addSampleCheck } from './shared';

type Limit = NonNullable<ReturnType<Platform['limits']['get']>>;

/** The operating manual's limits, on any channel or derived value. */
export class OperatingLimits {
  constructor(private readonly twin: TwinContext) {
    isAvailable(
      twin,
      { kind: 'limit', title: "The operating manual's limits" },
      { limits: twin.platform.limits.size > 0 },
    );
    for (const limit of twin.platform.limits.values()) this.add(limit);
  }

  private add(limit: Limit): void {
    const { twin } = this;
    const { id, of, max, min, limitState } = limit;
    const signal = twin.signals.find(of);
    const source = signal ?? twin.values.definitions().find((value) => value.id === of);
    if (source === undefined) {
      const known = [...twin.values.definitions(), ...twin.signals.all()].map((one) => one.id);
      throw new Error(
        `${twin.platform.id}: limits.${id}.of is "${of}", which no sensor of this platform gives. ${suggestion(of, known)}`,
      );
    }
    const isOperatingLimit = max?.operating !== max?.survival || min?.operating !== min?.survival;
    const definition = {
      kind: 'limit',
      subject: id,
      title: limit.title ?? `Limit on ${'title' in source ? source.title.toLowerCase() : of}`,
      quantity: limit.title ?? ('title' in source ? source.title : `The reading of ${of}`),
      limitState,
      clause: 'operating manual',
      unit: source.unit,
      provenance: source.provenance,
      modes: modes.filter((mode) => (max?.[mode] ?? min?.[mode]) !== undefined),
      get action() {
        const survive = isOperatingLimit && twin.mode === 'operating' && 'Go to survival mode.';
        return [survive, limit.action].filter(Boolean).join(' ') || undefined;
      },
    };
    function judge(value: number): Verdict & { utilisation: number } {
      const [most, least] = [max?.[twin.mode], min?.[twin.mode]];
      const over = most === undefined ? 0 : (min === undefined ? Math.abs(value) : value) / most;
      const under = least === undefined ? 0 : least < 0 ? value / least : least / Math.max(value, 0);
      return most !== undefined && over >= under
        ? { demand: value, capacity: most, utilisation: over }
        : { demand: value, capacity: least ?? NaN, utilisation: under };
    }
    if (signal)
      addSampleCheck(
        twin,
        definition,
        of,
        min === undefined ? 'either' : (value) => judge(value).utilisation,
        ({ value }) => judge(value),
      );
    else
      addCheck(twin, definition, (sheet) =>
        judge((min === undefined ? sheet.least(of) : sheet.need(of)).value),
      );
  }
}

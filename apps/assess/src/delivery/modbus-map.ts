import { defineTable, type Store } from '@plimsoll/platform';
import { AlarmBoard, type CheckState, isSilenced, priorities, type Twin } from '@plimsoll/twin';

/** Registers and bits below this describe the platform; each check has a slot from here on. */
const firstSlot = { register: 100, bit: 100 };
const unknownUtilisation = 0xffff;
const stateCodes: Record<CheckState, number> = { ok: 1, warning: 2, exceeded: 3, unknown: 0 };
const notInThisMode = 4;
const byUrgency = priorities.toReversed();

const modbusTable = defineTable<string[]>('modbus');

/** Numbers that stay with their names for good, so that a changed platform file never moves an address. */
export function stableNumbers(store: Store, name: string, ids: readonly string[]): string[] {
  const table = store.table(modbusTable);
  const known = table.get(name) ?? [];
  const all = [...new Set([...known, ...ids])];
  if (all.length > known.length) table.put(name, 0, all);
  return all;
}

/** One platform's registers and bits. */
export class ModbusMap {
  private readonly slots: readonly string[];

  constructor(
    private readonly twin: Twin,
    readonly unit: number,
  ) {
    this.slots = stableNumbers(
      twin.store,
      'checks',
      twin.checks.all().map(({ id }) => id),
    );
  }

  describe() {
    const checks = this.slots.map((check, slot) => ({
      check,
      utilisationRegister: firstSlot.register + 2 * slot,
      stateRegister: firstSlot.register + 2 * slot + 1,
      alarmBit: firstSlot.bit + slot,
    }));
    return { platform: this.twin.platform.id, unit: this.unit, checks };
  }

  read(heartbeat: number, assessing: boolean): { registers: number[]; bits: number[] } {
    const alarms = this.twin
      .part(AlarmBoard)
      .list()
      .filter((alarm) => !isSilenced(alarm));
    const active = alarms.filter((alarm) => alarm.active);
    const results = new Map(this.twin.checks.results().map((result) => [result.id, result]));
    const defined = new Set(this.twin.checks.all().map(({ id }) => id));
    const thousandths = (utilisation: number | null = null): number =>
      utilisation === null
        ? unknownUtilisation
        : Math.min(unknownUtilisation - 1, Math.ceil(1000 * utilisation - 1e-9));
    const known = [...results.values()].flatMap(({ utilisation }) => utilisation ?? []);
    const counts = [
      ...byUrgency.map((priority) => active.filter((alarm) => alarm.priority === priority).length),
      alarms.filter((alarm) => !alarm.acknowledged).length,
      results.size - known.length,
    ];
    const padded = (values: number[], length: number): number[] =>
      Array.from({ length }, (_, i) => values[i] ?? 0);
    const slotRegisters = this.slots.flatMap((id) => {
      const result = results.get(id);
      return [
        thousandths(result?.utilisation),
        result === undefined && defined.has(id) ? notInThisMode : stateCodes[result?.state ?? 'unknown'],
      ];
    });
    return {
      registers: [
        ...padded(
          [
            heartbeat & 0xffff,
            +assessing,
            ...counts,
            thousandths(known.length > 0 ? Math.max(...known) : null),
          ],
          firstSlot.register,
        ),
        ...slotRegisters,
      ],
      bits: [
        ...padded([heartbeat & 1, +assessing, ...counts.map(Math.sign)], firstSlot.bit),
        ...this.slots.map((id) => +active.some(({ condition }) => condition === id)),
      ],
    };
  }
}

import { defineTable, type GivenRecord, type Store, type Table } from '@plimsoll/platform';
import type { TwinContext } from '../core';

export interface StoredRecord extends Omit<GivenRecord, 'time'> {
  /** When the work was done. */
  readonly time: string;
  readonly by: string;
  readonly recordedAt: string;
  /** The joint's total damage then, as it was known when the record was made. */
  readonly damage: number;
}

export interface JointRecord extends StoredRecord {
  /** From 1, in the order in which the point's records were made. */
  readonly number: number;
  /** Only a standing record has any effect. */
  readonly status: 'standing' | 'superseded' | 'withdrawn';
}

export const jointRecordTable = defineTable<StoredRecord>('joint-record');

const byTime = (a: JointRecord, b: JointRecord): number => Date.parse(a.time) - Date.parse(b.time);

/** The stored records of inspections, repairs and gaugings. None is ever changed or removed. */
export class RecordBook {
  /** Grows with each record. */
  version = 0;
  private readonly table: Table<StoredRecord>;
  private readonly byPoint = new Map<string, JointRecord[]>();

  constructor(twin: TwinContext) {
    this.table = twin.store.table(jointRecordTable);
    for (const point of this.table.keys()) this.read(point);
  }

  /** Oldest first. */
  list(pointId?: string): readonly JointRecord[] {
    return pointId === undefined
      ? [...this.byPoint.values()].flat().sort(byTime)
      : (this.byPoint.get(pointId) ?? []);
  }

  standing(pointId: string, kind: JointRecord['kind']): JointRecord[] {
    return this.list(pointId).filter((record) => record.kind === kind && record.status === 'standing');
  }

  /** For a twin that counts again, whose modelled stresses depend on the gaugings. */
  static seed(store: Store, gaugings: readonly StoredRecord[]): void {
    gaugings.forEach((gauging, i) =>
      store.table(jointRecordTable).put(gauging.point, i, { ...gauging, supersedes: undefined }),
    );
  }

  append(record: StoredRecord): JointRecord {
    const count = this.list(record.point).length;
    this.table.put(record.point, count, record);
    this.version++;
    return this.read(record.point).find(({ number }) => number === count + 1)!;
  }

  private read(point: string): JointRecord[] {
    const stored = this.table.range(point).map((row) => row.value);
    const successors = new Map(stored.map((record) => [record.supersedes, record.kind]));
    const records = stored.map((record, i): JointRecord => {
      const successor = successors.get(i + 1);
      const status =
        successor === undefined ? 'standing' : successor === 'withdrawal' ? 'withdrawn' : 'superseded';
      return { ...record, point, number: i + 1, status };
    });
    this.byPoint.set(point, records.sort(byTime));
    return records;
  }
}

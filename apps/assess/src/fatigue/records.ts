import { setImmediate as breathe } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { type GivenRecord, detectionCurveOf, inspectionMethods } from '@plimsoll/platform';
import { type DetectionCurve, OutOfRangeError } from '@plimsoll/rules';
import { type JointRecord, JointRecords, type NewJointRecord } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Refusal } from '../refusal';

export interface RecordList {
  readonly records: readonly JointRecord[];
  /** Those with a detection curve. An inspection by any other earns no credit. */
  readonly methods: readonly { readonly name: string; readonly curve: DetectionCurve }[];
}

export interface RecordImport {
  readonly added: number;
  /** Those that were on record already. */
  readonly repeated: number;
  /** The methods of its sound inspections that have no detection curve, and so earn no credit. */
  readonly uncreditedMethods: readonly string[];
}

const rowsInTurn = 20;
const faultsShown = 10;
/** Where one day has a finding and a repair, the repair is taken to have come last. */
const inOrder = (a: NewJointRecord, b: NewJointRecord): number =>
  a.timeMs! - b.timeMs! || Number(a.kind === 'repair') - Number(b.kind === 'repair');

function describe({ point, kind, finding, thicknessMm, supersedes }: GivenRecord): string {
  if (kind === 'withdrawal') return `Record ${supersedes} of ${point} was withdrawn.`;
  const done = {
    repair: 'repaired',
    inspection: `inspected, and found ${finding}`,
    gauging: `gauged at ${thicknessMm} mm`,
  }[kind];
  return `${point} was ${done}.${supersedes ? ` This supersedes its record ${supersedes}.` : ''}`;
}

/** Inspections, repairs and gaugings. */
@Injectable()
export class Records {
  constructor(@Inject(Fleet) private readonly fleet: Fleet) {}

  list(id: string): RecordList {
    const twin = this.fleet.twin(id);
    const methods = [...inspectionMethods(twin.platform.inspection)].map(([name, curve]) => ({
      name,
      curve,
    }));
    return { records: twin.part(JointRecords).list(), methods };
  }

  add(id: string, given: GivenRecord, by: string): JointRecord {
    const { time: timeMs, ...record } = given;
    this.fleet.commit();
    return this.fleet.act(id, (twin) => twin.part(JointRecords).add({ ...record, timeMs, by }), {
      change: record.kind === 'repair' ? 'repair' : 'inspection',
      by,
      comment: record.reason ?? record.comment,
      message: describe(given),
    });
  }

  /** Takes none unless all are sound. Those on record already are passed over, so an import can be run again. */
  async import(id: string, rows: readonly GivenRecord[], by: string): Promise<RecordImport> {
    const { fleet } = this;
    const twin = fleet.twin(id);
    const book = twin.part(JointRecords);
    const records = rows.map(({ time, ...row }): NewJointRecord => ({ ...row, timeMs: time, by }));
    const faults: string[] = [];
    for (const [i, record] of records.entries()) {
      if (i % rowsInTurn === 0) await breathe();
      try {
        if (record.timeMs === undefined) throw new OutOfRangeError('It has no time.');
        if (record.supersedes !== undefined)
          throw new OutOfRangeError('An import does not supersede or withdraw.');
        book.check(record, 'history');
      } catch (error) {
        if (!(error instanceof OutOfRangeError)) throw error;
        faults.push(`Record ${i + 1}: ${error.message}`);
        if (faults.length === faultsShown) break;
      }
    }
    if (faults.length > 0) throw new Refusal('invalid', `Nothing was imported.\n${faults.join('\n')}`);
    let added = 0;
    for (const [i, record] of records.sort(inOrder).entries()) {
      if (i % rowsInTurn === 0) await breathe();
      if (book.has(record)) continue;
      // A repair moves days of the ledger, which must hold all the samples so far.
      if (record.kind === 'repair' || added === 0) fleet.commit();
      book.add(record, 'history');
      added++;
    }
    if (added > 0)
      fleet.act(id, () => {}, {
        change: 'inspection',
        by,
        message: `Records of inspections, repairs and gaugings were imported: ${added}.`,
      });
    const uncredited = records.filter(
      ({ kind, finding, method }) =>
        kind === 'inspection' && finding === 'sound' && !detectionCurveOf(twin.platform.inspection, method),
    );
    return {
      added,
      repeated: records.length - added,
      uncreditedMethods: [...new Set(uncredited.map(({ method = '' }) => method))],
    };
  }
}

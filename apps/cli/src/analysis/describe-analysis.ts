import type { FileAccount } from '@plimsoll/feeds';
import { describeAccounts } from '../logger-files/describe-accounts';
import { formatSection } from '../output/table';
import type { Analysis } from './analysis';
import { describeMatrices } from './matrices';

export type FileAnalysis = Analysis & { readonly files: readonly FileAccount[] };

export function describeAnalysis({
  files,
  channels,
  points,
  matrices = [],
  seaStates,
  checks,
  notes,
}: FileAnalysis): string[] {
  return [
    ...describeAccounts(files),
    ...formatSection(
      'Channels',
      ['id', 'unit', 'samples', 'missing', 'rejected', 'min', 'mean', 'max'],
      channels.map((c) => [
        c.id,
        c.unit,
        c.samples,
        c.missing,
        c.rejected,
        c.min,
        c.vectorMean === undefined ? c.mean : c.vectorMean,
        c.max,
      ]),
    ),
    ...formatSection(
      'Fatigue',
      [
        'point',
        'samples',
        'cycles',
        'largest range MPa',
        'damage',
        'modelled',
        'estimated for holes',
        'allowable',
      ],
      // A point that the files say nothing of has no damage to show, which is not the same as none.
      points.map((p) =>
        p.samples === 0
          ? [p.id, 0, null, null, null, p.modelledDamage || null, null, p.allowableDamage]
          : [
              p.id,
              p.samples,
              p.cycles.toFixed(1),
              p.maxRangeMPa,
              p.damage,
              p.modelledDamage,
              p.estimatedDamage,
              p.allowableDamage,
            ],
      ),
    ),
    ...describeMatrices(matrices),
    ...formatSection(
      'Sea states',
      ['start', 'Hm0 m', 'Tz s', 'Tp s', 'from deg', 'largest wave m', 'largest crest m'],
      seaStates.map((s) => [s.start, s.hm0M, s.tzS, s.tpS, s.directionDeg, s.hmaxM, s.maxCrestM]),
    ),
    ...formatSection(
      'Checks, each at its worst',
      [
        'check',
        'subject',
        'state',
        'utilisation',
        'assessed',
        'demand',
        'capacity',
        'unit',
        'clause',
        'when, or why unknown',
      ],
      checks.map((c) => [
        c.title,
        c.subject,
        c.state,
        c.atLeast === undefined ? c.utilisation : `≥ ${Number(c.atLeast.toPrecision(3))}`,
        `${Math.floor(100 * c.assessedShare + 1e-9)}%`,
        c.demand,
        c.capacity,
        c.unit,
        c.clause,
        c.time ?? c.reason,
      ]),
    ),
    ...(notes.length === 0 ? [] : [notes.map((note) => note.replaceAll(/\p{Cc}/gu, ' ')).join('\n')]),
  ];
}

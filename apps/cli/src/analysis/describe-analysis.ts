import type { FileAccount } from '@plimsoll/feeds';
import { withoutRepeats } from '@plimsoll/platform';
import { describeAccounts } from '../logger-files/describe-accounts';
import { formatFirstRows, formatSection } from '../output/table';
import type { Analysis } from './analysis';
import { describeMatrices } from './matrices';
import { checkSummary, mostRows, worstChecks, worstPoints } from './summary';

export type FileAnalysis = Analysis & { readonly files: readonly FileAccount[] };

/** A note on a setting starts with its path. */
function onceEach(notes: readonly string[]): string[] {
  const parts = notes
    .map((note) => /^(\S*)([^]*)$/.exec(note)!)
    .map(([, setting, message]) => ({ setting: setting!, message: message! }));
  return withoutRepeats(parts).map(({ setting, message }) => setting + message);
}

function describeModes(vibration: Analysis['vibration']): string[] {
  return [
    ...formatSection(
      'Natural modes that were tracked',
      ['mode', 'motion', 'at first, Hz', 'at the end, Hz', 'drop, %', 'damping, %'],
      (vibration?.modes ?? []).map((mode) => [
        mode.id,
        mode.kind,
        mode.baselineHz,
        mode.hz,
        mode.dropPercent.toFixed(1),
        (100 * mode.dampingRatio).toFixed(1),
      ]),
    ),
    ...(vibration?.diagnosis
      ? [`A frequency has dropped. ${vibration.diagnosis.advice.replaceAll(/\p{Cc}/gu, ' ')}`]
      : []),
  ];
}

export function describeAnalysis({
  files,
  channels,
  points,
  matrices = [],
  seaStates,
  checks,
  vibration,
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
    ...formatFirstRows(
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
      worstPoints(points).map((p) =>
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
      mostRows,
    ),
    ...describeMatrices(matrices),
    ...formatSection(
      'Sea states',
      ['start', 'Hm0 m', 'Tz s', 'Tp s', 'from deg', 'largest wave m', 'largest crest m'],
      seaStates.map((s) => [s.start, s.hm0M, s.tzS, s.tpS, s.directionDeg, s.hmaxM, s.maxCrestM]),
    ),
    ...describeModes(vibration),
    ...checkSummary(checks),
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
      worstChecks(checks).map((c) => [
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
    ...(notes.length === 0
      ? []
      : [
          onceEach(notes)
            .map((note) => note.replaceAll(/\p{Cc}/gu, ' '))
            .join('\n'),
        ]),
  ];
}

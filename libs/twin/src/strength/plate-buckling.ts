import type { Point } from '@plimsoll/platform';
import {
  bvCriticalStressMPa,
  bvReferenceStressMPa,
  criticalStressMPa,
  gostDesignYieldMPa,
  gostImportanceFactor,
  plateEulerStresses,
  rsConditionOf,
} from '@plimsoll/rules';
import { addPeakCheck, evaluationOn, type Signal, type TwinContext, Worksheet } from '../core';
import { perGauging } from '../life/thickness';
import { type Basis, bvFactorOf, type LoadCase, loadCases, perMode, stressIn } from './load-cases';
import { componentNames, componentsAsInputs } from './stress-components';
import { corrodedMm } from './wear';

const clauses = {
  'rs-2022': 'RS 2.4.3.7',
  'gost-71120': 'GOST 11.4.1',
  'bv-nr534': 'BV Sec 7 2.5.2',
  'dnv-c103': 'DNV 5.4.3',
};

/** For σx, σy and τ, each alone. */
function criticalStressesMPa(twin: TwinContext, sheet: Worksheet, point: Point): number[] {
  const { steel, plate } = point;
  const thicknessMm = Math.max(0.01, steel.thicknessMm - corrodedMm(twin, sheet, point));
  const euler = sheet.apply(plateEulerStresses, {
    ...plate!,
    thicknessMm,
    youngsModulusMPa: steel.youngsModulusMPa!,
  });
  const corrected = (critical: typeof criticalStressMPa, yieldMPa: number): number[] => [
    critical(euler.alongMPa, yieldMPa),
    critical(euler.acrossMPa, yieldMPa),
    critical(euler.shearMPa, 0.57 * yieldMPa),
  ];
  switch (twin.platform.rules) {
    case 'rs-2022':
      return corrected(criticalStressMPa, steel.yieldMPa);
    case 'gost-71120':
      return corrected(criticalStressMPa, gostDesignYieldMPa(steel));
    case 'bv-nr534':
      return corrected(
        bvCriticalStressMPa,
        bvReferenceStressMPa({ ...steel, tensileMPa: steel.tensileMPa! }),
      );
    case 'dnv-c103':
      return corrected(criticalStressMPa, steel.yieldMPa).map((ownMPa, i) =>
        Math.min(i === 0 ? steel.yieldMPa : ownMPa, plate!.criticalMPa!),
      );
  }
}

function allowedShare(basis: Basis, loadCase: LoadCase): number {
  const { rules, type, factors } = basis.platform;
  switch (rules) {
    case 'rs-2022':
      return rsConditionOf(type, basis.mode) === 'survival' ? 0.8 : 0.6;
    case 'gost-71120':
      return 1 / gostImportanceFactor;
    case 'bv-nr534':
      return bvFactorOf(basis, loadCase);
    case 'dnv-c103':
      return 1 / (loadCase.loadFactor * factors.material!);
  }
}

function shareOf(
  loadCase: LoadCase,
  x: number,
  y: number,
  tau: number,
  criticalMPa: readonly number[],
): number {
  const along = Math.min(0, stressIn(loadCase, x)) / criticalMPa[0]!;
  const others = (Math.min(0, y) / criticalMPa[1]!) ** 2 + (tau / criticalMPa[2]!) ** 2;
  return Math.sqrt(along ** 2 + loadCase.changeShare ** 2 * others);
}

export function addPlateCheck(twin: TwinContext, point: Point, signals: readonly Signal[]): void {
  const todayMPa = perGauging(twin, () => criticalStressesMPa(twin, new Worksheet(twin), point));
  const limits = perMode(twin, () =>
    loadCases(twin, point).map((loadCase) => ({ loadCase, capacity: allowedShare(twin, loadCase) })),
  );
  const worstLimit = ([x = 0, y = 0, tau = 0]: readonly number[], criticalMPa: readonly number[]) =>
    limits()
      .map((limit) => ({ ...limit, demand: shareOf(limit.loadCase, x, y, tau, criticalMPa) }))
      .reduce((worst, other) =>
        other.demand / other.capacity > worst.demand / worst.capacity ? other : worst,
      );
  addPeakCheck(
    twin,
    {
      kind: 'plate-buckling',
      subject: point.id,
      title: 'Plate buckling',
      limitState: 'ultimate',
      clause: clauses[twin.platform.rules],
      unit: '',
      provenance: signals[0]!.provenance,
    },
    {
      signals,
      severity(columns, i) {
        if (columns.length === 1) return -columns[0]![i]!;
        let worst = 0;
        for (const { loadCase, capacity } of limits())
          worst = Math.max(
            worst,
            shareOf(loadCase, columns[0]![i]!, columns[1]![i]!, columns[2]![i]!, todayMPa()) / capacity,
          );
        return worst;
      },
      evaluate: (values) =>
        evaluationOn(twin, (sheet) => {
          sheet.inputs.push(...componentsAsInputs(values, signals[0]!));
          const criticalMPa = criticalStressesMPa(twin, sheet, point);
          values.forEach((_, i) => sheet.modelled(`${componentNames[i]}, critical`, criticalMPa[i]!, 'MPa'));
          const { demand, capacity, loadCase } = worstLimit(values, criticalMPa);
          sheet.inputs.push(...loadCase.inputs);
          return { demand, capacity, formula: '√Σ (σ / σcr)² ≤ the allowed share, with tension left out' };
        }),
    },
  );
}

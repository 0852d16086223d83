import type { Member } from '@plimsoll/platform';
import { bvLegBuckling, gostBeamColumn, rsBeamColumn, sectionWeights } from '@plimsoll/rules';
import { addPeakCheck, type Input, isAvailable, type PeakRule, type Signal, type TwinContext } from '../core';
import { gaugedThicknessMm } from '../life/thickness';
import { mpaPerUnit, weightedSum } from '../stress';
import { addAxialForceCheck, braceForce } from './axial-force';
import { ForeseenStress } from './foreseen-stress';
import { type Judged, perMode } from './load-cases';
import { type LoneGauge, withLoneGauges } from './lone-gauges';
import { addYieldCheck } from './strength-checks';
import { tubeBuckling, type TubeCriterion, tubeShear, type TubeStresses, tubeYield } from './tube-criteria';
import { uniaxial, yieldClauses, yieldCriterion } from './yield-criterion';

const common = { limitState: 'ultimate', provenance: 'measured', unit: '' } as const;
const buckling = { ...common, kind: 'beam-column', title: 'Buckling under compression and bending' };
const shearAndTorsion = { ...common, kind: 'shear-torsion', title: 'Shear and torsion' };

const bucklingClauses = {
  'rs-2022': rsBeamColumn.clause,
  'gost-71120': gostBeamColumn.clause,
  'bv-nr534': bvLegBuckling.clause,
  'dnv-c103': 'DNV 5.4.3',
};

/** E / G of steel, with Poisson's ratio at 0.3. */
const modulusRatio = 2.6;

const stressNames = ['axial stress', 'bending stress', 'shear stress', 'torsional stress'];
function withStresses(values: readonly number[], judged: Judged): Judged {
  const stresses = values.map((value, i): Input => ({
    name: stressNames[i]!,
    value,
    unit: 'MPa',
    provenance: 'measured',
  }));
  return { ...judged, inputs: [...stresses, ...judged.inputs] };
}

const sectionRule = (signals: readonly Signal[], criterion: () => TubeCriterion): PeakRule => ({
  signals,
  severity: (columns, i) => criterion().utilisation(columns[0]![i]!, columns[1]![i]!),
  evaluate: (values) => withStresses(values, criterion().judge(values[0]!, values[1]!)),
});

/** RS 2.4.3.8. A wall that was gauged too thin may buckle before the member does, so the rule then gives a lower bound. */
function withThinWall(twin: TwinContext, member: Member, rule: PeakRule): PeakRule {
  const { steel, diameterMm } = member;
  return {
    ...rule,
    evaluate(values) {
      const thicknessMm = gaugedThicknessMm(twin, member);
      const isTooThin =
        thicknessMm < steel.thicknessMm &&
        diameterMm / thicknessMm - 1 > (0.1 * steel.youngsModulusMPa!) / steel.yieldMPa;
      return {
        ...rule.evaluate(values),
        ...(isTooThin && {
          lacking: `its wall is down to ${thicknessMm.toFixed(1)} mm, and may buckle first (RS 2.4.3.8)`,
        }),
      };
    },
  };
}

/** The least that a compressed fibre proves, whichever way its stress divides into axial stress and bending. */
function leastBuckling(criterion: TubeCriterion, fibreMPa: number): Judged {
  const compressionMPa = Math.max(0, -fibreMPa);
  const splits = Array.from(
    { length: 21 },
    (_, i) => [(-compressionMPa * i) / 20, compressionMPa * (1 - i / 20)] as const,
  );
  const utilisations = splits.map((split) => criterion.utilisation(...split));
  return criterion.judge(...splits[utilisations.indexOf(Math.min(...utilisations))]!);
}

/**
 * Legs, chords and braces with gauges round them: `<member>.axial`, `.bending`, `.stress`, `.force` and `.moment`,
 * and with shear gauges `.torsion` and `.shear`.
 */
export class MemberChecks {
  constructor(private readonly twin: TwinContext) {
    const members = [...twin.platform.members.values()];
    isAvailable(twin, buckling, { 'a member': members.length > 0 });
    if (twin.platform.type === 'semi-submersible')
      isAvailable(twin, braceForce, {
        'axialCapacityKN on a member': members.some((member) => member.axialCapacityKN),
      });
    if (twin.platform.type === 'jack-up')
      isAvailable(twin, shearAndTorsion, {
        'shearGauges on a member': members.some((member) => member.shearGauges),
      });
    for (const member of members) this.add(member);
  }

  private add(member: Member): void {
    const { twin } = this;
    const { id, diameterMm, steel, staticStressMPa = 0 } = member;
    const {
      mean: axial,
      swing: bending,
      gauges,
      componentsOf,
    } = this.ring(member, member.gauges, ['axial', 'bending'], staticStressMPa, 1);
    const fibre = this.derive(member, 'stress', 'MPa', [axial, bending], ([a, b]) =>
      a!.map((value, i) => value + (value < 0 ? -b![i]! : b![i]!)),
    );
    const boreMm = diameterMm - 2 * steel.thicknessMm;
    const [areaMm2, modulusMm3] = [
      (Math.PI * (diameterMm ** 2 - boreMm ** 2)) / 4,
      (Math.PI * (diameterMm ** 4 - boreMm ** 4)) / (32 * diameterMm),
    ];
    const force = this.derive(member, 'force', 'kN', [axial], ([a]) =>
      a!.map((value) => (value * areaMm2) / 1e3),
    );
    this.derive(member, 'moment', 'kN·m', [bending], ([b]) => b!.map((value) => (value * modulusMm3) / 1e6));

    const [yieldOf, bucklingOf] = [tubeYield, tubeBuckling].map((criterion) =>
      perMode(twin, () => criterion(twin, member)),
    );
    const yielding = addYieldCheck(
      twin,
      member,
      fibre,
      withLoneGauges(twin, member, sectionRule([axial, bending], yieldOf!), gauges, (stressMPa) =>
        yieldCriterion(twin, member, uniaxial(stressMPa)),
      ),
    );
    const bowing = addPeakCheck(
      twin,
      { ...buckling, subject: id, clause: bucklingClauses[twin.platform.rules] },
      ...withLoneGauges(
        twin,
        member,
        withThinWall(twin, member, sectionRule([axial, bending], bucklingOf!)),
        gauges,
        (stressMPa) => leastBuckling(bucklingOf!(), stressMPa),
        (stressMPa) => Math.max(0, -stressMPa),
      ),
    );
    const foreseen = new ForeseenStress(
      twin,
      gauges.map(({ signal }) => signal),
      componentsOf,
    );
    foreseen.serve(yielding, ([a, y, z]) => yieldOf!().judge(a!, Math.hypot(y!, z!)));
    foreseen.serve(bowing, ([a, y, z]) => bucklingOf!().judge(a!, Math.hypot(y!, z!)));
    if (member.shearGauges) this.addShear(member, [axial, bending]);
    if (member.axialCapacityKN !== undefined) addAxialForceCheck(twin, member, { force, areaMm2, gauges });
  }

  private derive(
    { id }: Member,
    name: string,
    unit: string,
    from: readonly Signal[],
    compute: (columns: readonly Float64Array[]) => Float64Array,
  ): Signal {
    return this.twin.signals.derive(
      { id: `${id}.${name}`, unit, provenance: 'measured' },
      from,
      ({ columns }) => compute(columns),
    );
  }

  /** A ring of gauges gives the mean of their stress, and the amplitude by which it swings once round the tube. */
  private ring(
    member: Member,
    anglesDeg: Readonly<Record<string, number>>,
    names: readonly [mean: string, swing: string],
    staticMPa: number,
    strainDivisor: number,
  ): {
    mean: Signal;
    swing: Signal;
    gauges: (LoneGauge & { angleDeg: number })[];
    componentsOf: (columns: readonly Float64Array[]) => Float64Array[];
  } {
    const { twin } = this;
    const ids = Object.keys(anglesDeg).toSorted();
    const scales = ids.map(
      (id) =>
        mpaPerUnit(twin, member, id) /
        (twin.platform.channels.get(id)!.kind === 'strain' ? strainDivisor : 1),
    );
    const [meanWeights, ...swingWeights] = sectionWeights(ids.map((id) => anglesDeg[id]!)).map((weights) =>
      weights.map((weight, i) => weight * scales[i]!),
    );
    const inputs = ids.map((id) => twin.signals.preferred(id));
    return {
      componentsOf: (columns) => [
        weightedSum(columns, meanWeights!, staticMPa),
        ...swingWeights.map((weights) => weightedSum(columns, weights, 0)),
      ],
      mean: this.derive(member, names[0], 'MPa', inputs, (columns) =>
        weightedSum(columns, meanWeights!, staticMPa),
      ),
      swing: this.derive(member, names[1], 'MPa', inputs, (columns) => {
        const [y, z] = swingWeights.map((weights) => weightedSum(columns, weights, 0));
        return y!.map((value, i) => Math.sqrt(value ** 2 + z![i]! ** 2));
      }),
      gauges: inputs.map((signal, i) => ({
        signal,
        angleDeg: anglesDeg[ids[i]!]!,
        stressMPa: (reading) => reading * scales[i]! + staticMPa,
      })),
    };
  }

  private addShear(member: Member, normal: readonly Signal[]): void {
    const { twin } = this;
    const { rules } = twin.platform;
    const { mean, swing, gauges } = this.ring(
      member,
      member.shearGauges!,
      ['torsion', 'shear'],
      0,
      modulusRatio,
    );
    const criterion = perMode(twin, () => tubeShear(twin, member));
    const sizes = ([axial, bending, shear, torsion]: readonly number[]): TubeStresses => [
      axial!,
      bending!,
      shear!,
      Math.abs(torsion!),
    ];
    const whole: PeakRule = {
      signals: [...normal, swing, mean],
      severity: (columns, i) => criterion()(sizes(columns.map((column) => column[i]!))).demand,
      evaluate: (values) => withStresses(values, criterion()(sizes(values))),
    };
    // One gauge cannot tell shear from torsion, so it proves only that the steel yields.
    const unloaded = { ...member, staticStressMPa: 0 };
    const alone = (tauMPa: number): Judged => {
      const judged = yieldCriterion(twin, unloaded, { ...uniaxial(0), tauMPa });
      return { ...judged, demand: judged.demand / judged.capacity, capacity: 1 };
    };
    addPeakCheck(
      twin,
      { ...shearAndTorsion, subject: member.id, clause: yieldClauses[rules] },
      ...withLoneGauges(twin, member, whole, gauges, alone, (tauMPa) => Math.sqrt(3) * Math.abs(tauMPa)),
    );
  }
}

import { fatigue, writeFile } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { Fatigue, JointRecords } from '../index';

const joint = { element: 'primary', steel, fatigue: { ...fatigue, curve: 'dnv-c203/D/free-corrosion' } };
const platform = platformWith({
  channels: {
    g1: { kind: 'stress', unit: 'MPa', rateHz: 1 },
    hs: { kind: 'wave-height', unit: 'm', rateHz: 0.1 },
    tz: { kind: 'wave-period', unit: 's', rateHz: 0.1 },
  },
  seaState: { windowMinutes: 1 },
  modal: { shapes: writeFile('modes.csv', 'id,sway\ng1,1\nmodal,2') },
  points: {
    gauged: { ...joint, stress: { g1: 1 } },
    modal: joint,
    spectral: {
      ...joint,
      transferFunction: writeFile('waves.csv', 'headingDeg,frequencyHz,stressMPaPerM\n0,0.02,10\n0,1.5,10'),
    },
  },
});
const ids = [...platform.points.keys()];
const stressAt = (second) => 30 * (second % 2);

function monitored(thicknessMm) {
  const rig = new TwinRig(platform);
  for (const point of ids)
    rig.twin.part(JointRecords).add({ point, kind: 'gauging', thicknessMm, by: 'ann', timeMs: startMs - 1 });
  rig.run(130, { g1: stressAt, hs: 4, tz: 8 });
  rig.flush();
  return rig;
}

test('a wall gauged a fifth thinner raises modelled stress by a quarter, and leaves a measured one as it is', () => {
  const [whole, thin] = [25, 20].map(monitored);
  const ratios = (of) => ids.map((id, i) => of(thin, id, i) / of(whole, id, i));
  expect(ratios((rig, id) => rig.check(`strength:${id}`).demand)).toEqual(
    [1, 1.25, 1.25].map((ratio) => expect.closeTo(ratio, 6)),
  );
  expect(ratios((rig, _, i) => rig.twin.part(Fatigue).results()[i].totalDamage)).toEqual(
    [1, 1.25, 1.25].map((ratio) => expect.closeTo(ratio ** 3, 4)),
  );
});

import { platformWith, steel, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { Outlook } from '../outlook';

test('a member in bending is foreseen as its worst fibre is', () => {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 2 };
  const part = { element: 'primary', steel, staticStressMPa: -50 };
  const rig = new TwinRig(
    platformWith({
      channels: {
        a: gauge,
        b: gauge,
        c: gauge,
        hs: { kind: 'wave-height', unit: 'm', rateHz: 1 },
        tz: { kind: 'wave-period', unit: 's', rateHz: 1 },
      },
      points: { fibre: { stress: { b: 1 }, ...part } },
      members: { brace: { gauges: { a: 0, b: 120, c: 240 }, diameterMm: 1000, slenderness: 40, ...part } },
    }),
  );
  const bending = (share) => (t) => share * 20 * Math.sin((Math.PI * t) / 5);
  rig.run(200, { a: bending(-0.5), b: bending(1), c: bending(-0.5), hs: 3, tz: 10 });
  rig.twin.part(Outlook).setForecast([{ timeMs: rig.nowMs + 3_600_000, hsM: 9, tzS: 10 }]);
  const foreseen = Object.fromEntries(
    rig.twin
      .part(Outlook)
      .result()
      .steps[0].checks.map(({ id, utilisation }) => [id, utilisation]),
  );
  const stressMPa = 50 + 3 * (20 / Math.SQRT2) * Math.sqrt(2 * Math.log(1080));
  expect(foreseen['strength:fibre']).toBeCloseTo(stressMPa / rig.check('strength:fibre').capacity, 6);
  expect(foreseen['strength:brace']).toBeCloseTo(foreseen['strength:fibre'], 6);
  // When that stress comes, the live check agrees with the forecast.
  rig.run(1, { a: (stressMPa - 50) / 2, b: 50 - stressMPa, c: (stressMPa - 50) / 2 });
  expect(foreseen['beam-column:brace']).toBeCloseTo(rig.check('beam-column:brace').utilisation, 6);
});

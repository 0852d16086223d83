import { countRainflow, CycleTally, snCurve } from '@plimsoll/rules';
import { seededNormal } from '@plimsoll/random';
import { quantile, report } from './rig';

export function rainflow(): void {
  const normal = seededNormal(1);
  const noise = Float64Array.from({ length: 20e6 }, () => 30 * normal());
  const detail = { curve: snCurve('dnv-c203/D/air'), scf: 1, thicknessMm: 25 };
  const passes = {
    'rainflow with damage and histogram': () => {
      const tally = new CycleTally(detail);
      countRainflow(noise, tally);
      return tally.damage;
    },
    'a bare sum over the same array': () => {
      let sum = 0;
      for (let i = 0; i < noise.length; i++) sum += noise[i]!;
      return sum;
    },
  };
  for (const [name, pass] of Object.entries(passes)) {
    const timesMs = Array.from({ length: 7 }, () => {
      const startMs = performance.now();
      if (!Number.isFinite(pass())) throw new Error(`${name} gave no number.`);
      return performance.now() - startMs;
    });
    report(name, `${(noise.length / quantile(timesMs, 0.5) / 1000).toFixed(0)} M samples/s`);
  }
}

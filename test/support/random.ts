export { seededNormal, seededRandom } from '@plimsoll/random';

export function shuffled(items, random) {
  return items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** A record as `[from, to]` pieces of up to `longest` samples, shuffled, with a fifth of them twice. */
export function scrambledPieces(length, longest, random) {
  const pieces = [];
  for (let from = 0; from < length; from = pieces.at(-1)[1])
    pieces.push([from, Math.min(length, from + 1 + Math.floor(random() * longest))]);
  return shuffled([...pieces, ...pieces.filter(() => random() < 0.2)], random);
}

/** A Gaussian record with a one-sided spectrum, as a sum of cosines with uneven frequencies. */
export function gaussianRecord(densityPerHz, { fromHz, toHz, rateHz, samples, components = 300, random }) {
  const values = new Float64Array(samples);
  const stepHz = (toHz - fromHz) / components;
  for (let k = 0; k < components; k++) {
    const frequencyHz = fromHz + (k + random()) * stepHz;
    const [amplitude, phase, turn] = [
      Math.sqrt(2 * densityPerHz(frequencyHz) * stepHz),
      2 * Math.PI * random(),
      (2 * Math.PI * frequencyHz) / rateHz,
    ];
    const twiceCos = 2 * Math.cos(turn);
    let [before, now] = [amplitude * Math.cos(phase - turn), amplitude * Math.cos(phase)];
    for (let i = 0; i < samples; i++) {
      values[i] += now;
      const next = twiceCos * now - before;
      before = now;
      now = next;
    }
  }
  return values;
}

/** The Pierson-Moskowitz density in m²/Hz, written out apart from the product's. */
export const seaDensity = (hsM, tzS) => (f) =>
  (hsM ** 2 / (4 * Math.PI * tzS ** 4 * f ** 5)) * Math.exp(-1 / (Math.PI * (tzS * f) ** 4));

import { figure, type Html, markup, minute } from './html';

export interface Plot {
  readonly title: string;
  readonly fromMs: number;
  readonly toMs: number;
  /** A longer step between points is a hole, and is left open. */
  readonly stepMs: number;
  readonly lines: readonly {
    readonly name: string;
    readonly points: readonly (readonly [timeMs: number, value: number])[];
  }[];
  readonly limit?: { readonly name: string; readonly value: number };
}

const [width, height, left, right, top, bottom] = [760, 190, 62, 12, 10, 24];
const inks = ['#1f4e79', '#b35900', '#2e7d32', '#6a1b9a', '#555'];
const dashes = ['', '7 3', '2 3', '9 3 2 3', '1 2'];

function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * [1, 1.2, 1.6, 2, 2.4, 3.2, 4, 6, 8, 10].find((step) => step * decade >= value)!;
}

/** A plot against time, as inline SVG that prints in grey too. */
export function plot({ title, fromMs, toMs, stepMs, lines, limit }: Plot): Html | undefined {
  const drawn = lines.filter(({ points }) => points.length > 0);
  if (drawn.length === 0) return undefined;
  const most = roundUp(
    1.03 *
      drawn.reduce(
        (high, { points }) => points.reduce((inner, [, value]) => Math.max(inner, value), high),
        limit?.value ?? 1e-30,
      ),
  );
  const x = (timeMs: number): string =>
    (left + (width - left - right) * Math.max(0, Math.min(1, (timeMs - fromMs) / (toMs - fromMs)))).toFixed(
      1,
    );
  const y = (value: number): number =>
    Number((height - bottom - ((height - bottom - top) * value) / most).toFixed(1));
  const quarters = [0, 0.25, 0.5, 0.75, 1];
  const stroke = (i: number): Html =>
    markup`stroke="${inks[i % inks.length]}" stroke-dasharray="${dashes[i % dashes.length]}" stroke-width="1.6" stroke-linecap="round" fill="none"`;
  const pathOf = (points: Plot['lines'][number]['points']): string =>
    points
      .map(([timeMs, value], i) =>
        i === 0 || timeMs - points[i - 1]![0] > 1.5 * stepMs
          ? `M${x(timeMs)} ${y(value)}h.1`
          : `L${x(timeMs)} ${y(value)}`,
      )
      .join('');
  return markup`<figure><figcaption><b>${title}</b>${drawn.map(({ name }, i) => markup`<span><svg width="26" height="8"><path d="M1 4H25" ${stroke(i)}/></svg> ${name}</span>`)}</figcaption>
<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}">
${quarters.map((share) => markup`<path d="M${left} ${y(share * most)}H${width - right}" stroke="#ddd"/><text x="${left - 6}" y="${y(share * most) + 4}" text-anchor="end">${figure(share * most)}</text>`)}
${quarters.map((share) => markup`<text x="${x(fromMs + share * (toMs - fromMs))}" y="${height - 6}" text-anchor="${share === 0 ? 'start' : share === 1 ? 'end' : 'middle'}">${minute(fromMs + share * (toMs - fromMs))}</text>`)}
${limit && markup`<path d="M${left} ${y(limit.value)}H${width - right}" stroke="#b00020"/><text x="${left + 4}" y="${y(limit.value) + 13}" fill="#b00020">${limit.name}</text>`}
${drawn.map(({ points }, i) => markup`<path d="${pathOf(points)}" ${stroke(i)}/>`)}</svg></figure>`;
}

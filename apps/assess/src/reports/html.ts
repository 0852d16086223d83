/** Markup that is safe as it stands. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | null | undefined | false | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  return content === null || content === undefined || content === false
    ? ''
    : String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Everything put into the template is text, unless it is `Html` itself. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((text, part, i) => text + markupOf(contents[i - 1]) + part));
}

export function figure(value: number | null | undefined): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  return value !== 0 && Math.abs(value) < 1e-3
    ? value.toExponential(2)
    : Number(value.toPrecision(Math.abs(value) >= 1000 ? 4 : 3)).toLocaleString('en', {
        maximumFractionDigits: 6,
      });
}

export const percent = (share: number): string => `${Math.round(100 * share)}%`;
export const minute = (time: number | string): string =>
  new Date(time).toISOString().slice(0, 16).replace('T', ' ');

export function table(
  header: readonly string[],
  rows: readonly (readonly Content[])[],
  whenEmpty = 'None.',
): Html {
  if (rows.length === 0) return markup`<p>${whenEmpty}</p>`;
  return markup`<table><thead><tr>${header.map((name) => markup`<th>${name}</th>`)}</tr></thead><tbody>${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</tbody></table>`;
}

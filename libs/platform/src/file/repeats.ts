interface AboutSetting {
  /** Its path, such as `points.leg-a.steel`. */
  readonly setting: string;
  readonly message: string;
}

const leastRepeats = 4;
const mostNamed = 5;

/** A mistake or a warning that holds for many entries of one section, as the first of them with the others' ids. */
export function withoutRepeats<T extends AboutSetting>(all: readonly T[]): T[] {
  const idOf = ({ setting }: T): string => setting.split('.')[1] ?? '';
  const kinds = new Map<string, T[]>();
  for (const one of all) {
    const [section, id, ...rest] = one.setting.split('.');
    const wording = one.message
      .split(/\s+/)
      .map((word) => (word.replace(/\W+$/, '') === id ? '*' : word))
      .join(' ');
    const kind = [
      section,
      id && rest.join('.'),
      wording.replace(/Did you mean.*|"[^"]*"|[\d.]+/g, '').trim(),
    ].join('\n');
    kinds
      .set(kind, kinds.get(kind) ?? [])
      .get(kind)!
      .push(one);
  }
  const standing = new Map<T, T>();
  for (const alike of kinds.values()) {
    const ids = [...new Set(alike.map(idOf))].slice(1);
    const more = `The same holds for ${ids.length} more: ${ids.slice(0, mostNamed).join(', ')}${ids.length > mostNamed ? ', …' : '.'}`;
    if (ids.length + 1 >= leastRepeats)
      standing.set(alike[0]!, { ...alike[0]!, message: `${alike[0]!.message} ${more}` });
    else for (const one of alike) standing.set(one, one);
  }
  return all.flatMap((one) => standing.get(one) ?? []);
}

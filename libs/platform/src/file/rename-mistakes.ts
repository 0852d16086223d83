import type { Platform } from '../schema/platform';
import { type Mistake, mistakeIf } from './mistake';

/** One record can belong to only one channel or point. */
export function renameMistakes(platform: Platform): Mistake[] {
  return (['channels', 'points'] as const).flatMap((section) => {
    const all: ReadonlyMap<string, { id: string; formerly?: readonly string[] }> = platform[section];
    const heirs = new Map<string, string>();
    return [...all.values()].flatMap(({ id, formerly = [] }) =>
      formerly.flatMap((old) => {
        const [path, heir] = [[section, id, 'formerly'], heirs.get(old)];
        heirs.set(old, id);
        return [
          ...mistakeIf(
            all.has(old),
            path,
            `names "${old}", which is still an id under ${section}. Give that one a new id too.`,
          ),
          ...mistakeIf(
            heir,
            path,
            `names "${old}", which ${heir} names too. A record can go to only one of them.`,
          ),
        ];
      }),
    );
  });
}

import { loadPlatform } from '@plimsoll/platform';

/** A platform file that has a `structure`, with its frame and water. */
export function loadFrame(file: string) {
  const platform = loadPlatform(file);
  const { structure: settings, tables } = platform;
  if (settings === undefined) throw new Error(`${file} has no "structure". See docs/structure.md.`);
  return { platform, settings, ...tables.structure! };
}

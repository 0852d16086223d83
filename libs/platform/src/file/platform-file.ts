import { type Platform, platformSchema } from '../schema/platform';
import { expandEntries } from './entries';
import { floatingMistakes } from './floating-mistakes';
import { frameMistakes } from './frame-mistakes';
import { withFrameJoints } from './frame-points';
import type { Mistake } from './mistake';
import { modeTrackingMistakes } from './mode-tracking-mistakes';
import { readModelTables } from './model-tables';
import { renameMistakes } from './rename-mistakes';
import { ruleBookMistakes } from './rule-book-mistakes';
import { sensorMistakes } from './sensor-mistakes';
import { parseSettings, readSettingsText } from './settings-file';
import { structureMistakes } from './structure-mistakes';

const crossChecks: ((platform: Platform) => Mistake[])[] = [
  ruleBookMistakes,
  structureMistakes,
  frameMistakes,
  modeTrackingMistakes,
  sensorMistakes,
  floatingMistakes,
  renameMistakes,
];

export function parsePlatform(text: string, file = 'platform.yaml'): Platform {
  let platform: Platform | undefined;
  parseSettings(
    text,
    file,
    platformSchema,
    (settings) => {
      const mistakes: Mistake[] = [];
      platform = { ...settings, text, tables: readModelTables(settings, file, mistakes) };
      return mistakes.length > 0 ? mistakes : crossChecks.flatMap((check) => check(platform!));
    },
    (data) => expandEntries(data, file),
  );
  return { ...platform!, points: withFrameJoints(platform!) };
}

export function loadPlatform(file: string): Platform {
  return parsePlatform(readSettingsText(file), file);
}

export function loadPlatforms(files: readonly string[]): Platform[] {
  const fileById = new Map<string, string>();
  return files.map((file) => {
    const platform = loadPlatform(file);
    const other = fileById.get(platform.id);
    if (other !== undefined)
      throw new Error(
        `${file}: platform "${platform.id}" is already defined in ${other}. Give each its own id.`,
      );
    fileById.set(platform.id, file);
    return platform;
  });
}

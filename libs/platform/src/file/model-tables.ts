import { dirname, resolve } from 'node:path';
import { rsScatterDiagram, type RsSea, rsSeas, type SeaShare, type TransferFunction } from '@plimsoll/rules';
import type { PlatformSettings } from '../schema/platform';
import { type FrameTables, readFrameTables } from './frame-tables';
import type { Mistake, SettingPath } from './mistake';
import { readNumberTable } from './number-table';

/** What the CSV files beside a platform file hold. */
export interface ModelTables {
  /** By channel or point: its value in each mode. */
  readonly modeShapes: ReadonlyMap<string, readonly number[]>;
  /** By point, by rising heading. */
  readonly transferFunctions: ReadonlyMap<string, readonly TransferFunction[]>;
  readonly structure?: FrameTables;
  readonly scatter?: { readonly source: string; readonly seas: readonly SeaShare[] };
}

function readModeShapes(file: string, { channels, points }: PlatformSettings): Map<string, number[]> {
  const table = readNumberTable(file, ['id']);
  const modes = table.names.filter((name) => !/^(id|name|description|(remark|comment|note)s?)$/.test(name));
  const shapes = new Map<string, number[]>();
  for (const row of table.rows) {
    const id = row.text('id');
    if (shapes.has(id)) throw row.fault(`"${id}" has two rows`);
    if (channels.has(id) === points.has(id))
      throw row.fault(
        `"${id}" is ${channels.has(id) ? 'both a channel and a point' : 'neither a channel nor a point'} of the platform`,
      );
    shapes.set(id, modes.map(row.number));
  }
  return shapes;
}

function readTransferFunctions(file: string): TransferFunction[] {
  const table = readNumberTable(file, ['headingdeg', 'stressmpaperm']);
  const byPeriod = table.names.includes('periods');
  const byHeading = new Map<number, [number, number][]>();
  for (const row of table.rows) {
    const [headingDeg, stress] = [
      ((row.number('headingdeg') % 360) + 360) % 360,
      row.number('stressmpaperm'),
    ];
    const frequencyHz = byPeriod ? 1 / row.number('periods') : row.number('frequencyhz');
    if (!(frequencyHz >= 0 && frequencyHz <= 2) || stress < 0)
      throw row.fault('the frequency must be from 0 to 2 Hz, and the stress not negative');
    byHeading.set(headingDeg, [...(byHeading.get(headingDeg) ?? []), [frequencyHz, stress]]);
  }
  const functions = [...byHeading]
    .sort(([a], [b]) => a - b)
    .map(([headingDeg, points]) => ({ headingDeg, points: [...new Map(points)].sort(([a], [b]) => a - b) }));
  const short = functions.find(({ points }) => points.length < 2);
  if (short) throw new Error(`${file}: heading ${short.headingDeg} has only one frequency.`);
  return functions;
}

function readScatter(file: string): SeaShare[] {
  const seas = readNumberTable(file, ['hsm', 'tzs', 'share']).rows.map((row) => {
    const sea = { hsM: row.number('hsm'), tzS: row.number('tzs'), share: row.number('share') };
    if (sea.hsM <= 0 || sea.tzS <= 0 || sea.share < 0)
      throw row.fault('height and period must be above 0, and the share not negative');
    return sea;
  });
  const total = seas.reduce((sum, { share }) => sum + share, 0);
  if (total === 0) throw new Error(`${file}: every share is 0.`);
  return seas.map((sea) => ({ ...sea, share: sea.share / total }));
}

/** Paths are from the platform file's folder. What cannot be read is added to `mistakes`. */
export function readModelTables(
  settings: PlatformSettings,
  platformFile: string,
  mistakes: Mistake[],
): ModelTables {
  function read<T>(path: SettingPath, name: string | undefined, reader: (file: string) => T): T | undefined {
    try {
      return name === undefined ? undefined : reader(resolve(dirname(platformFile), name));
    } catch (error) {
      mistakes.push({ path, message: `cannot be used: ${(error as Error).message}` });
      return undefined;
    }
  }
  const transferFunctions = new Map<string, TransferFunction[]>();
  for (const { id, transferFunction } of settings.points.values()) {
    const functions = read(['points', id, 'transferFunction'], transferFunction, readTransferFunctions);
    if (functions) transferFunctions.set(id, functions);
  }
  const { scatter: source = 'measured' } = settings.site;
  const isRs = rsSeas.includes(source as RsSea);
  const seas = isRs
    ? rsScatterDiagram(source as RsSea)
    : source === 'measured'
      ? undefined
      : read(['site', 'scatter'], source, readScatter);
  return {
    modeShapes:
      read(['modal', 'shapes'], settings.modal?.shapes, (file) => readModeShapes(file, settings)) ??
      new Map(),
    transferFunctions,
    structure: readFrameTables(settings, read, mistakes),
    scatter: seas && { source: isRs ? `RS Appendix 1, ${source}` : source, seas },
  };
}

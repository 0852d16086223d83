import { dirname, resolve } from 'node:path';
import { channelSchema } from '../schema/channel';
import { pointSchema } from '../schema/point';
import { suggestion } from '../suggest';
import type { Mistake, SettingPath } from './mistake';
import type { Expanded } from './settings-file';
import { readEntries, type Settings } from './spreadsheet';

const sections = { channels: channelSchema, points: pointSchema };

const isSettings = (value: unknown): value is Settings =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const at = (value: unknown, path: SettingPath): unknown =>
  path.reduce(
    (inner, key) =>
      typeof inner === 'object' && inner !== null && Object.hasOwn(inner, key)
        ? (inner as Settings)[key as string]
        : undefined,
    value,
  );

/** These are given whole or not at all: half of one curve, or two points' gauges added up, would be nonsense. */
const wholeSettings = new Set(['stress', 'hotSpot', 'curve']);

function merged(under: unknown, over: unknown): unknown {
  if (!isSettings(under) || !isSettings(over)) return structuredClone(over === undefined ? under : over);
  const keys = [...new Set([...Object.keys(under), ...Object.keys(over)])];
  return Object.fromEntries(
    keys.map((key) => [
      key,
      merged(wholeSettings.has(key) && key in over ? undefined : under[key], over[key]),
    ]),
  );
}

/**
 * Puts the rows of `spreadsheets` among a file's channels and points, and gives each the `defaults` of its group.
 * The file's own entry goes before its row, that before its group, and that before `all`.
 */
export function expandEntries(data: unknown, platformFile: string): Expanded {
  const mistakes: Mistake[] = [];
  const origins = new Map<
    string,
    { from: SettingPath; settings: unknown; row?: { file: string; line: number } }[]
  >();
  for (const [section, schema] of isSettings(data) ? Object.entries(sections) : []) {
    const [name, defaults, written = {}] = [
      at(data, ['spreadsheets', section]),
      at(data, ['defaults', section]),
      at(data, [section]) ?? undefined,
    ];
    if ((typeof name !== 'string' && !isSettings(defaults)) || !isSettings(written)) continue;
    const rows = new Map<string, ReturnType<typeof readEntries>[number]>();
    try {
      for (const entry of typeof name === 'string'
        ? readEntries(resolve(dirname(platformFile), name), schema)
        : []) {
        if (entry.id === '' || rows.has(entry.id))
          throw entry.row.fault(entry.id ? `"${entry.id}" has two rows` : 'the row has no id');
        rows.set(entry.id, entry);
      }
    } catch (error) {
      mistakes.push({
        path: ['spreadsheets', section],
        message: `cannot be used: ${(error as Error).message}`,
      });
    }
    const groups = new Set(Object.keys(defaults ?? {}));
    const used = new Set(['all']);
    const entries = [...new Set([...Object.keys(written), ...rows.keys()])].map((id) => {
      const [own, row] = [at(written, [id]) ?? undefined, rows.get(id)];
      const group = (at(own, ['group']) ?? row?.settings.group)?.toString();
      if (group !== undefined && !groups.has(group))
        mistakes.push({
          path: [section, id, 'group'],
          message: `is "${group}", which defaults.${section} does not have. ${suggestion(group, groups)}`,
        });
      used.add(group ?? 'all');
      const layers = [
        ...['all', ...(group === undefined ? [] : [group])].map((key) => ({
          from: ['defaults', section, key],
          settings: at(defaults, [key]) ?? undefined,
        })),
        ...(row
          ? [{ from: [section, id], settings: row.settings, row: { file: row.row.file, line: row.row.line } }]
          : []),
        ...(Object.hasOwn(written, id) ? [{ from: [section, id], settings: own }] : []),
      ];
      origins.set(`${section} ${id}`, layers);
      return [id, layers.reduce<unknown>((all, { settings }) => merged(all, settings), {})];
    });
    for (const group of mistakes.length > 0 ? [] : groups)
      if (!used.has(group))
        mistakes.push({
          path: ['defaults', section, group],
          message: `is the group of none of the ${section}. Give them "group: ${group}", or call it "all".`,
        });
    (data as Settings)[section] = Object.fromEntries(entries);
  }
  // A frame is checked, and its gauges are chosen, before it has any.
  if (isSettings(data) && data.structure) data.channels ??= {};
  return {
    mistakes,
    originOf([section, id, ...rest]) {
      const layers = origins.get(`${String(section)} ${String(id)}`);
      const layer = layers?.findLast(({ settings }) => at(settings, rest) !== undefined) ?? layers?.at(-1);
      return layer && (layer.row ?? [...layer.from, ...rest]);
    },
  };
}

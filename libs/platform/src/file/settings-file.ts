import { readFileSync } from 'node:fs';
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { dropEmptySettings, explainIssues } from './explain-issues';
import { type Mistake, type SettingPath, SettingsFileError } from './mistake';
import { withoutRepeats } from './repeats';

export function readSettingsBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause =
      code === 'ENOENT' ? 'there is no such file' : code === 'EISDIR' ? 'it is a folder' : message;
    throw new Error(`${file}: cannot be read: ${cause}.`, { cause: error });
  }
}

/** Reads a text file as editors save it: UTF-8, or UTF-16 with a byte-order mark. */
export function readSettingsText(file: string, bytes = readSettingsBytes(file)): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** Where the setting is written or, if it is not, the group that lacks it. */
function offsetOf(document: Document, path: SettingPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    const marker = isSeq(node) ? node.items[Number(key)] : pair?.key;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair === undefined ? marker : pair.value;
  }
  return offset;
}

/** Bytes that were not UTF-8 are harmless in a comment, but would garble a name or a unit. */
function garbledSettings(value: unknown, path: SettingPath = []): Mistake[] {
  if (typeof value === 'string' && value.includes('\uFFFD')) {
    return [{ path, message: 'has characters that are not UTF-8. Save the file as UTF-8.' }];
  }
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => garbledSettings(inner, [...path, key]));
}

/** What came of adding settings from elsewhere to those of the file. */
export interface Expanded {
  readonly mistakes: Mistake[];
  /** Where a setting is written, if not at its own path: at another path, or in another file. */
  originOf(path: SettingPath): SettingPath | { readonly file: string; readonly line: number } | undefined;
}

/**
 * Parses YAML against a schema, then runs `crossCheck` on the result.
 * Throws a `SettingsFileError` with every mistake's line, setting and a suggestion.
 */
export function parseSettings<T>(
  text: string,
  file: string,
  schema: z.ZodType<T>,
  crossCheck: (settings: T) => Mistake[] = () => [],
  expand?: (data: unknown) => Expanded,
): T {
  const lineCounter = new LineCounter();
  const source = text.replace(/^\uFEFF/, '').replaceAll(/\r\n?/g, '\n');
  const document = parseDocument(source, { lineCounter, prettyErrors: false, merge: true });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const notYaml = (offset: number, cause: string): SettingsFileError =>
    new SettingsFileError([
      { file, line: lineAt(offset), setting: '', message: `this is not valid YAML: ${cause}.` },
    ]);
  const refusal = (mistakes: Mistake[], expanded?: Expanded): SettingsFileError => {
    const located = mistakes.map(({ path, message }) => {
      const origin = expanded?.originOf(path) ?? path;
      const place = 'line' in origin ? origin : { file, line: lineAt(offsetOf(document, origin)) };
      return { ...place, setting: path.join('.') || 'the file', message };
    });
    return new SettingsFileError(
      withoutRepeats(
        located.toSorted((a, b) => Number(a.file !== file) - Number(b.file !== file) || a.line - b.line),
      ),
    );
  };

  const [syntaxError] = document.errors;
  if (syntaxError !== undefined) throw notYaml(syntaxError.pos[0], syntaxError.message);
  let data: unknown;
  let garbled: Mistake[];
  try {
    data = document.toJS({ maxAliasCount: 10_000 });
    garbled = garbledSettings(data);
  } catch (error) {
    throw notYaml(0, (error as Error).message);
  }
  if (data === null) throw refusal([{ path: [], message: 'is empty.' }]);
  if (garbled.length > 0) throw refusal(garbled);

  const expanded = expand?.(data);
  if (expanded?.mistakes.length) throw refusal(expanded.mistakes, expanded);
  dropEmptySettings(schema, data);
  const parsed = schema.safeParse(data);
  if (!parsed.success) throw refusal(explainIssues(schema, data, parsed.error.issues), expanded);
  const mistakes = crossCheck(parsed.data);
  if (mistakes.length > 0) throw refusal(mistakes, expanded);
  return parsed.data;
}

import { loadPlatform, loadPlatforms, MemoryStore, withoutRepeats } from '@plimsoll/platform';
import { PlatformFrame, Twin } from '@plimsoll/twin';
import { formatSection } from './output/table';
import { platformFilesAt } from './platform-files';

function checkFile(file: string) {
  const platform = loadPlatform(file);
  const { checks, values, signals, warnings } = new Twin(platform, new MemoryStore(), Date.now());
  return {
    file,
    id: platform.id,
    type: platform.type,
    rules: platform.rules,
    channels: [...platform.channels.keys()],
    points: [...platform.points.keys()],
    checks: checks.all().map(({ id, definition }) => {
      const { kind, subject, title, limitState, clause, provenance, modes } = definition;
      return { id, kind, subject, title, limitState, clause, provenance, modes };
    }),
    unavailable: checks.unavailable,
    warnings: [...warnings, ...(PlatformFrame.of(platform)?.solution?.warnings ?? [])],
    values: [...signals.all(), ...values.definitions()].map(({ id, unit, provenance }) => ({
      id,
      unit,
      provenance,
    })),
  };
}

export interface CheckedFiles {
  readonly platforms: readonly ReturnType<typeof checkFile>[];
}

/** Throws with the mistakes of every file, not only of the first bad one. */
export function checkPlatformFiles(paths: readonly string[]): CheckedFiles {
  const files = platformFilesAt(paths);
  const mistakes: string[] = [];
  const platforms = files.flatMap((file) => {
    try {
      return [checkFile(file)];
    } catch (error) {
      const { message } = error as Error;
      mistakes.push(message.startsWith(file) ? message : `${file}: ${message}`);
      return [];
    }
  });
  if (mistakes.length > 0) throw new Error(mistakes.join('\n'));
  // Files that are each valid may still share an id.
  if (files.length > 1) loadPlatforms(files);
  return { platforms };
}

function count({ length }: readonly unknown[], noun: string): string {
  return `${length} ${noun}${length === 1 ? '' : 's'}`;
}

const mostAlike = 8;

type ListedCheck = CheckedFiles['platforms'][number]['checks'][number];

/** Many checks that differ only in their subject take one row. */
function summarised(checks: readonly ListedCheck[]): ListedCheck[] {
  const keyOf = ({ id: _id, subject: _subject, ...rest }: ListedCheck): string => JSON.stringify(rest);
  const subjects = new Map(checks.map((check) => [keyOf(check), [] as string[]]));
  for (const check of checks) subjects.get(keyOf(check))!.push(check.subject);
  return checks.flatMap((check) => {
    const alike = subjects.get(keyOf(check))!;
    if (alike.length <= mostAlike) return check;
    return alike[0] === check.subject
      ? { ...check, subject: `${alike[0]} and ${alike.length - 1} more` }
      : [];
  });
}

export function describeCheckedFiles({ platforms }: CheckedFiles): string[] {
  return platforms.flatMap(({ file, id, type, rules, channels, points, checks, unavailable, warnings }) => [
    `${file} is valid: ${id} (${type}, ${rules}) has ${count(channels, 'channel')}, ${count(points, 'point')} and ${count(checks, 'check')}.`,
    ...formatSection(
      'Checks turned on',
      ['check', 'subject', 'limit state', 'clause', 'demand', 'modes'],
      summarised(checks).map((check) => [
        check.title,
        check.subject,
        check.limitState,
        check.clause,
        check.provenance,
        check.modes?.join(', ') ?? 'all',
      ]),
    ),
    ...formatSection(
      'Checks not turned on',
      ['check', 'missing'],
      unavailable.map((check) => [check.title, check.missing]),
    ),
    ...withoutRepeats(warnings).map(({ setting, message }) => `Warning: ${setting} ${message}`),
  ]);
}

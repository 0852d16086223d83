export interface SkippedRows {
  readonly reason: string;
  rows: number;
  /** Of the first of them, in a file of text. */
  readonly line?: number;
  readonly example?: string;
}

export interface ColumnUse {
  readonly name: string;
  readonly use: 'samples' | 'time' | 'label' | 'skipped';
  /** The channel that its samples went to. */
  readonly channel?: string;
  /** Why it was skipped. */
  readonly reason?: string;
}

/** What became of each row and column of a file. */
export interface FileAccount {
  readonly file: string;
  readonly format: string;
  readonly rowsUsed: number;
  readonly skipped: readonly SkippedRows[];
  readonly columns: readonly ColumnUse[];
}

/** Rows that any file has. Rows skipped for another reason also get a note. */
export const ordinaryRows = { header: 'title or header', empty: 'empty', comment: 'comment' } as const;

export const listed = (names: readonly string[]): string =>
  `${names.slice(0, 12).join(', ')}${names.length > 12 ? ` and ${names.length - 12} more` : ''}`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Kept by a file's reader as it goes. */
export class Account {
  rowsUsed = 0;
  private readonly skipped = new Map<string, SkippedRows>();
  private readonly columns = new Map<string, ColumnUse>();
  private readonly findings = new Map<string, { count: number; describe: (count: number) => string }>();

  skipRows(reason: string, rows: number, line?: number, example?: string): void {
    if (rows === 0) return;
    const known = this.skipped.get(reason);
    if (known) known.rows += rows;
    else this.skipped.set(reason, { reason, rows, line, example: example?.trim().slice(0, 60) || undefined });
  }

  useColumn(name: string, use: Exclude<ColumnUse['use'], 'skipped'>, channel?: string): void {
    this.columns.set(`${use} ${channel} ${name}`, { name, use, channel });
  }

  skipColumn(name: string, reason: string): void {
    this.columns.set(`${reason} ${name}`, { name, use: 'skipped', reason });
  }

  /** Counts something that is to be told once, at the end, in the words that were given first. */
  tally(key: string, describe: (count: number) => string, count = 1): void {
    const known = this.findings.get(key);
    if (known) known.count += count;
    else if (count > 0) this.findings.set(key, { count, describe });
  }

  notes(): string[] {
    const ordinary: string[] = Object.values(ordinaryRows);
    const rows = [...this.skipped.values()]
      .filter(({ reason }) => !ordinary.includes(reason))
      .map(
        ({ reason, rows: count, line, example }) =>
          `Skipped ${counted(count, 'row')}: ${reason}.${line === undefined ? '' : ` See line ${line}${example ? `: ${example}` : '.'}`}`,
      );
    const byReason = new Map<string, string[]>();
    for (const { name, reason } of this.columns.values())
      if (reason !== undefined) (byReason.get(reason) ?? byReason.set(reason, []).get(reason)!).push(name);
    return [
      ...rows,
      ...[...byReason].map(([reason, names]) => `These columns ${reason}: ${listed(names)}.`),
      ...[...this.findings.values()].map(({ count, describe }) => describe(count)),
    ];
  }

  summary(file: string, format: string): FileAccount {
    const { rowsUsed, skipped, columns } = this;
    return { file, format, rowsUsed, skipped: [...skipped.values()], columns: [...columns.values()] };
  }
}

import { counted } from '../account';
import { type Offer, targetsOf } from '../column-targets';
import type { FileBlock } from '../file-format';
import type { FileReading } from '../read-options';
import type { SeriesSpool, SpooledSeries } from '../series-spool';
import { isMissingText, splitUnit } from './cell-number';
import { explainMissing, numberIn } from './cell-reader';
import type { TableColumn } from './dialect';
import { conversionBetween, splitHeading } from './headings';
import type { LongForm } from './long-form';
import { QualityCodes } from './quality-codes';
import type { RowScanner } from './row-scanner';
import type { RowTimes } from './row-times';
import type { TableLayout } from './table-layout';
import { isRemark, refuseStrayCells, type RowTaker, unreadableTime } from './table-rows';

interface Tag {
  /** Its cells in the columns that name a series, and last the name of its column of values. */
  readonly labels: readonly string[];
  /** Whether its column of values is one of several. */
  readonly isField: boolean;
  readonly series: SpooledSeries;
  unit?: string;
  /** Each of its rows counts for the first of its columns of values. */
  readonly countsRows: boolean;
  readonly line: number;
  /** Cells that are no numbers. */
  words?: { readonly text: string; readonly line: number; count: number };
  bad: number;
  /** Rows whose quality is neither good nor bad, and the first such quality. */
  doubtful?: { readonly text: string; count: number };
}

/** The series of a file in long form, under all of its headers. */
export class Tags {
  private readonly all = new Map<string, Tag>();
  isRelative = false;

  constructor(readonly spool: SeriesSpool) {}

  of(labels: readonly string[], column: TableColumn, { values }: LongForm, line: number): Tag {
    const key = JSON.stringify([labels.toSorted(), column.name]);
    if (!this.all.has(key))
      this.all.set(key, {
        labels: [...labels, column.name],
        isField: values.length > 1,
        countsRows: column === values[0],
        series: this.spool.open(),
        unit: (column.hasUnitInCells ? undefined : column.unit) ?? splitHeading(labels[0]!).unit,
        line,
        bad: 0,
      });
    return this.all.get(key)!;
  }

  async *blocks(reading: FileReading): AsyncGenerator<FileBlock[]> {
    if (this.all.size === 0) return;
    const { account } = reading;
    const tags = [...this.all.values()];
    const places = Array.from({ length: Math.max(...tags.map(({ labels }) => labels.length)) }, (_, i) => i);
    const tellsApart = places.map((i) => new Set(tags.map(({ labels }) => labels[i])).size);
    const offers = tags.map((tag): Offer & { tag: Tag } => {
      const { labels, isField, unit } = tag;
      const alone = tellsApart.indexOf(tags.length);
      const own =
        tags.length === 1
          ? [labels[isField ? labels.length - 1 : 0]]
          : alone >= 0
            ? [labels[alone]]
            : labels.filter((_, i) => tellsApart[i]! > 1);
      const heading = own.join('.');
      const pairs = labels.flatMap((a) => labels.map((b) => `${a}.${b}`));
      return { tag, name: splitHeading(heading).name, heading, unit, aliases: [...labels, ...pairs] };
    });
    const hasNumbers = ({ tag }: { tag: Tag }): boolean => tag.words?.count !== tag.series.samples;
    for (const offer of offers) if (!hasNumbers(offer)) account.skipColumn(offer.name, 'hold no numbers');
    const targets = targetsOf(offers.filter(hasNumbers), reading);
    const rowsOf = ({ labels }: Tag): string => labels.slice(0, -1).join('\n');
    const used = new Set(targets.map(({ offer }) => rowsOf(offer.tag)));
    for (const tag of tags) {
      if (!tag.countsRows || used.has(rowsOf(tag))) continue;
      account.rowsUsed -= tag.series.samples;
      account.skipRows('of a tag that feeds no channel', tag.series.samples, tag.line, tag.labels[0]);
    }
    for (const { name, tag } of new Set(targets.map(({ offer }) => offer))) {
      if (tag.words) explainMissing(tag.words.text, name, tag.words.line, reading, false, tag.words.count);
      account.tally(
        `bad ${name}`,
        (count) =>
          `"${name}" is marked as of bad quality in ${counted(count, 'row')}, which count as missing.`,
        tag.bad,
      );
      account.tally(
        `doubtful ${name}`,
        (count) =>
          `"${name}" has a quality that is not known as good, such as "${tag.doubtful!.text}", in ${counted(count, 'row')}, which were kept.`,
        tag.doubtful?.count ?? 0,
      );
    }
    yield* this.spool.blocks(
      targets.map((target) => [target, target.offer.tag.series] as const),
      this.isRelative,
      reading,
    );
  }
}

/** Rows that each say which series they belong to. */
export class LongRows implements RowTaker {
  readonly isFull = false;
  /** By the bytes of the cells that name them. */
  private readonly known = new Map<string, Tag[]>();
  private readonly codes: QualityCodes | undefined;
  private timeMs = NaN;
  private times: RowTimes;
  private key = '';
  /** The latest rows of one tag. Undefined once a tag has come back after another. */
  private run: { readonly key: string; rows: number } | undefined = { key: '', rows: 0 };

  constructor(
    private readonly form: LongForm,
    private readonly layout: TableLayout,
    private readonly tags: Tags,
  ) {
    this.codes = form.quality && new QualityCodes(form.quality);
    this.times = form.times;
    tags.isRelative = form.times.isRelative;
  }

  takePlain(row: RowScanner): boolean {
    let key = '';
    for (const { index } of this.form.keys)
      key +=
        index < row.cells ? `${row.bytes.toString('latin1', row.starts[index], row.ends[index])}\n` : '\n';
    this.key = key;
    // In a table that gives one tag after another, each one's times begin again.
    const beginsAgain = (this.run?.rows ?? 0) > 1 && !this.known.has(key);
    const times = (beginsAgain && this.times.afresh?.()) || this.times;
    this.timeMs = times.read(row);
    if (!Number.isNaN(this.timeMs)) this.times = times;
    if (Number.isNaN(this.timeMs) || row.cells !== this.layout.width || row.raw[0] === 0x23) return false;
    this.add(row);
    return true;
  }

  kindOf(row: RowScanner): 'samples' | 'remark' | undefined {
    if (row.isCutShort && row.cells < this.layout.width) return 'remark';
    if (!Number.isNaN(this.timeMs)) return 'samples';
    const hasNumbers = this.form.values.some(
      (column) => !Number.isNaN(numberIn(row.text(column.index), column)),
    );
    return isRemark(row, this.form.times, hasNumbers) ? 'remark' : undefined;
  }

  take(row: RowScanner): void {
    if (Number.isNaN(this.timeMs)) throw unreadableTime(row, this.form.times);
    refuseStrayCells(row, this.layout);
    this.add(row);
  }

  private add(row: RowScanner): void {
    const { form, key, run } = this;
    let tags = this.known.get(key);
    if (run?.key === key) run.rows++;
    else this.run = run && tags === undefined ? { key, rows: 1 } : undefined;
    if (tags === undefined) {
      const labels = form.keys.map(({ index }) => row.text(index).normalize());
      tags = form.values.map((column) => this.tags.of(labels, column, form, row.line));
      this.known.set(key, tags);
    }
    const quality = form.quality ? row.text(form.quality.index) : '';
    const verdict = this.codes?.verdictOn(quality);
    const isBad = verdict === 'bad';
    for (const [i, tag] of tags.entries()) {
      if (isBad) tag.bad++;
      if (verdict === 'doubtful') (tag.doubtful ??= { text: quality.slice(0, 40), count: 0 }).count++;
      this.tags.spool.add(tag.series, this.timeMs, isBad ? NaN : this.valueOf(row, form.values[i]!, tag));
    }
  }

  private valueOf(row: RowScanner, column: TableColumn, tag: Tag): number {
    const { index, decimalComma } = column;
    const inHeader = column.hasUnitInCells ? undefined : column.unit;
    const inColumn = (this.form.unit && row.text(this.form.unit.index)) || inHeader;
    const plain = index < row.cells && !decimalComma ? row.numbers[index]! : NaN;
    if (!Number.isNaN(plain) && (inColumn ?? tag.unit) === tag.unit) return plain;
    const text = row.text(index);
    const { number = text, unit = inColumn } = splitUnit(text) ?? {};
    const value = numberIn(number, { decimalComma, hasUnitInCells: false });
    if (!Number.isNaN(value)) tag.unit ??= unit;
    const { factor = NaN, offset = 0 } =
      unit === undefined || unit === tag.unit
        ? { factor: 1, offset: 0 }
        : (conversionBetween(unit, tag.unit ?? '') ?? {});
    if (Number.isNaN(value * factor) && !isMissingText(text))
      (tag.words ??= { text: `${text} ${inColumn ?? ''}`.trim(), line: row.line, count: 0 }).count++;
    return value * factor + offset;
  }
}

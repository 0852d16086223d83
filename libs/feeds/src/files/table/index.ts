import { limits } from '../../limits';
import { ordinaryRows } from '../account';
import { BlockMaker, untimedPeriodMs } from '../blocks';
import { type Target, targetsOf } from '../column-targets';
import type { FileSource } from '../file-bytes';
import type { FileBlock, FileFormat } from '../file-format';
import { oldestFirst } from '../oldest-first';
import { FileError, type FileReading, type RowBatch } from '../read-options';
import { SeriesSpool, type SpooledSeries } from '../series-spool';
import type { ColumnGroup, Dialect } from './dialect';
import { longForm } from './long-form';
import { LongRows, Tags } from './long-rows';
import { RowStream } from './row-stream';
import { offersOf, type Section, sectionOf, skipColumn } from './section';
import { tableLayout } from './table-layout';
import { TableRows } from './table-rows';
import { WideRows } from './wide-rows';

/** Reads a file's sections in turn. Series with times of their own are collected, and come at the end. */
class TableFile {
  private readonly spool = new SeriesSpool();
  private readonly tags = new Tags(this.spool);
  private readonly spooled: [Target, SpooledSeries][] = [];
  private first: { readonly isTimed: boolean; readonly isRelative: boolean } | undefined;
  private originMs: number | undefined;
  /** Where rows without times go on. */
  private untimedMs = 0;

  constructor(
    private readonly source: FileSource,
    private readonly given: FileReading,
    private readonly dialect: Dialect | undefined,
  ) {}

  async *blocks(stated: string | undefined): AsyncGenerator<FileBlock[]> {
    const { source, given } = this;
    let layout = tableLayout(
      source,
      given,
      stated === undefined ? undefined : { line: 1, delimiter: stated },
    );
    if (layout === undefined) throw new FileError('holds no rows of numbers.');
    const { delimiter } = layout;
    let { dateOrder } = given;
    const stream = new RowStream(source, delimiter);
    try {
      for (let headers = 1; layout !== undefined; headers++) {
        const section: Section = await sectionOf(layout, source.file, this.dialect, { ...given, dateOrder });
        dateOrder = section.reading.dateOrder;
        const { nextHeader }: TableRows = yield* this.read(section, stream);
        if (nextHeader === undefined) break;
        const { rows, line } = nextHeader;
        if (headers === limits.headersInFile)
          throw new FileError(`its header changes more than ${limits.headersInFile} times.`, line);
        layout = tableLayout(
          await stream.rewind(rows, line),
          { ...given, columns: undefined },
          { line, delimiter },
        );
        if (layout && given.columns)
          throw new FileError(
            'the header changes, so --columns cannot name all of the file. Split it here.',
            line,
          );
        if (layout)
          given.account.tally(
            'headers',
            (count) =>
              `Its header changes${count > 1 ? ` ${count} times, first` : ''} at line ${line}. Each header was followed.`,
          );
        else await this.skipRest(stream);
      }
      yield* this.spool.blocks(this.spooled, this.first!.isRelative, given);
      yield* this.tags.blocks(given);
    } finally {
      this.spool.close();
    }
  }

  private async skipRest(stream: RowStream): Promise<void> {
    const { row } = stream;
    while (await stream.more())
      while (row.next()) {
        const text = row.texts().join(' ').trim();
        this.given.account.skipRows(
          text ? 'a header with no samples under it' : ordinaryRows.empty,
          1,
          row.line,
          text,
        );
      }
  }

  private async *read(section: Section, stream: RowStream): AsyncGenerator<FileBlock[], TableRows> {
    const { layout, known, groups, reading } = section;
    const { times } = groups[0]!;
    const isFirst = this.first === undefined;
    this.first ??= { isTimed: times !== undefined, isRelative: times?.isRelative ?? true };
    const long = known === undefined && groups.length === 1 ? longForm(groups[0]!, reading) : undefined;
    if (long) {
      const labels = [...long.keys, long.unit, long.quality];
      for (const column of groups[0]!.columns)
        if (labels.includes(column)) reading.account.useColumn(column.name, 'label');
        else if (long.values.includes(column)) reading.account.useColumn(column.name, 'samples');
        else skipColumn(column, reading, 'are not needed');
      const rows = new TableRows(layout, reading);
      await rows.into(new LongRows(long, layout, this.tags), stream).next();
      return rows;
    }

    const hasLostTimes = this.first.isTimed && times === undefined;
    const targets = hasLostTimes ? [] : targetsOf(offersOf(section), reading, !isFirst);
    const targetsByGroup = groups.map(({ columns }) =>
      targets.filter(({ offer }) => columns.includes(offer)),
    );
    const wanted = groups.map((group, g) => ({
      ...group,
      columns: targetsByGroup[g]!.map(({ offer }) => offer),
    }));
    const unwanted = hasLostTimes
      ? 'under a header without a time'
      : targets.length === 0
        ? 'under a header that names no channel'
        : undefined;
    const rows = new TableRows(layout, reading, unwanted);
    // Rows without times are known by their numbers, also where none of them is wanted.
    const taker = new WideRows(
      unwanted && !times ? groups.map(withNumbersOnly) : wanted,
      layout,
      known?.isSound,
      unwanted ? { ...reading, platform: undefined } : reading,
    );
    async function* batches(): AsyncGenerator<RowBatch[]> {
      for await (const _ of rows.into(taker, stream)) yield taker.batches();
      if (taker.count > 0) yield taker.batches();
    }
    if (unwanted) for await (const _ of batches());
    else if (groups.length > 1) await this.collect(batches(), targetsByGroup);
    else yield* this.streamed(batches(), targets, section);
    return rows;
  }

  private async collect(
    batches: AsyncIterable<RowBatch[]>,
    targetsByGroup: readonly Target[][],
  ): Promise<void> {
    const series = targetsByGroup.map((targets) =>
      targets.map((target) => {
        const isSame = ([{ id, offer }]: [Target, SpooledSeries]): boolean =>
          id === target.id && offer.unit === target.offer.unit;
        if (!this.spooled.some(isSame)) this.spooled.push([target, this.spool.open()]);
        return this.spooled.find(isSame)![1];
      }),
    );
    for await (const groups of batches)
      for (const [g, { timesMs, columns }] of groups.entries())
        for (const [c, values] of columns.entries())
          for (let i = 0; i < values.length; i++)
            if (!Number.isNaN(timesMs[i])) this.spool.add(series[g]![c]!, timesMs[i]!, values[i]!);
  }

  private async *streamed(
    batches: AsyncIterable<RowBatch[]>,
    targets: readonly Target[],
    { groups, reading }: Section,
  ): AsyncGenerator<FileBlock[]> {
    const { times } = groups[0]!;
    async function* rows(): AsyncGenerator<RowBatch> {
      for await (const [batch] of batches) yield batch!;
    }
    let maker: BlockMaker | undefined;
    const periodMs = times ? NaN : untimedPeriodMs(targets, reading);
    for await (const batch of times ? oldestFirst(rows()) : rows()) {
      const originMs = (this.originMs ??= batch.timesMs[0]);
      maker ??= new BlockMaker(targets, { isRelative: times?.isRelative ?? true, originMs }, reading);
      yield times
        ? maker.stamped(batch)
        : maker.even({ startMs: this.untimedMs, periodMs, columns: batch.columns });
      if (!times) this.untimedMs += batch.timesMs.length * periodMs;
    }
    if (maker) yield maker.stamped();
  }
}

const withNumbersOnly = ({ columns }: ColumnGroup): ColumnGroup => ({
  columns: columns.filter(({ holds }) => holds === 'numbers'),
});

/** CSV and its kin, and the sheets of workbooks. */
export function readTable(
  source: FileSource,
  reading: FileReading,
  dialect?: Dialect,
  delimiter?: string,
): AsyncGenerator<FileBlock[]> {
  return new TableFile(source, reading, dialect).blocks(delimiter);
}

export const anyTable: FileFormat = { name: 'table', recognises: () => true, read: readTable };

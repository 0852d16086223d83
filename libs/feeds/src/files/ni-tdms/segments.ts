import { limits } from '../../limits';
import { counted } from '../account';
import { type BinaryFile, Fields, type NumberRun, numberTypes } from '../binary-file';
import { FileError, type FileReading } from '../read-options';
import type { Anchor } from '../stored-series';
import { ChannelData } from './channel-data';
import { type ObjectEntry, objectsOf, type Properties, type RawIndex } from './metadata';

/** The file, a group or a channel. */
export interface TdmsObject {
  readonly path: string;
  readonly properties: Properties;
  readonly data: ChannelData;
  /** Each `wf_start_time`, with the sample at which it was stated. */
  readonly starts: Anchor[];
  /** A setting that its samples depend on, and that changed after some were written. */
  changed?: string;
  index?: RawIndex;
}

/** A channel's place in a chunk. */
interface Place {
  readonly object: TdmsObject;
  readonly offset: number;
  readonly step: number;
}

const leadInBytes = 28;
const [hasMetadata, hasNewList, hasValues, isInterleaved, isBigEndian] = [2, 4, 8, 32, 64];

function chunkLayout(
  objects: readonly TdmsObject[],
  interleaved: boolean,
): { places: Place[]; bytes: number } {
  const indices = objects.map(({ index }) => index!);
  const widths = indices.find(({ daqmx }) => daqmx)?.daqmx!.widths;
  let bytes = 0;
  const next = (size: number): number => (bytes += size) - size;
  if (widths) {
    if (indices.some(({ daqmx }) => daqmx?.widths.join() !== widths.join()))
      throw new FileError('is damaged: the channels of a DAQmx segment disagree on its layout.');
    const rows = widths.map(() => 0);
    for (const { daqmx, count } of indices)
      for (const buffer of daqmx!.buffers) rows[buffer] = Math.max(rows[buffer]!, count);
    const offsets = widths.map((width, buffer) => next(width * rows[buffer]!));
    const places = objects.map((object) => {
      const {
        buffers: [buffer = 0],
        offset,
      } = object.index!.daqmx!;
      return { object, offset: offsets[buffer]! + offset, step: widths[buffer]! };
    });
    return { places, bytes };
  }
  if (!interleaved || objects.length < 2) {
    const places = objects.map((object) => ({
      object,
      offset: next(object.index!.bytes),
      step: object.index!.type?.bytes ?? 0,
    }));
    return { places, bytes };
  }
  if (indices.some(({ count }) => count !== indices[0]!.count))
    throw new FileError('is damaged: its interleaved channels differ in length.');
  const offsets = indices.map((index) => next(index.bytes / index.count));
  return {
    places: objects.map((object, i) => ({ object, offset: offsets[i]!, step: bytes })),
    bytes: bytes * indices[0]!.count,
  };
}

/** Goes once through a file's segments, each of which says only what differs from the one before. */
export class Segments {
  readonly objects = new Map<string, TdmsObject>();
  /** In the order of their values, and whether each has any in this segment. */
  private listed = new Map<TdmsObject, boolean>();
  private layout: ReturnType<typeof chunkLayout> | undefined;
  private previous = { contents: NaN, metadata: Buffer.alloc(0) as Buffer };
  private stretches = 0;

  constructor(
    private readonly file: BinaryFile,
    private readonly reading: FileReading,
  ) {
    let position = 0;
    while (position < file.size) position = this.read(position);
  }

  /** Gives the position of the next segment. */
  private read(position: number): number {
    const { file } = this;
    if (position + leadInBytes > file.size) return this.leaveRest(position);
    const lead = file.bytes(position, leadInBytes);
    // A disk that loses power may leave zeros where the last segment was to be.
    if (lead.every((byte) => byte === 0)) return this.leaveRest(position);
    if (lead.toString('latin1', 0, 4) !== 'TDSm')
      throw new FileError(`is damaged: no TDMS segment begins at byte ${position}.`);
    const contents = lead.readUInt32LE(4);
    const isLittleEndian = (contents & isBigEndian) === 0;
    const fields = new Fields(lead.subarray(12), isLittleEndian);
    const [length, metadataBytes] = [fields.number(numberTypes.uint64), fields.number(numberTypes.uint64)];
    const start = position + leadInBytes + metadataBytes;
    if (metadataBytes > length)
      throw new FileError(`is damaged: the segment at byte ${position} is shorter than its own header.`);
    if (start > file.size) return this.leaveRest(position);
    if (contents !== this.previous.contents) this.layout = undefined;
    if (contents & hasMetadata) {
      const metadata = file.bytes(position + leadInBytes, metadataBytes);
      if (contents !== this.previous.contents || !metadata.equals(this.previous.metadata)) {
        if (contents & hasNewList) this.listed = new Map();
        for (const entry of objectsOf(new Fields(metadata, isLittleEndian))) this.enter(entry);
        this.layout = undefined;
      }
      this.previous.metadata = metadata;
    }
    this.previous.contents = contents;
    // A writer that was stopped leaves the length at its greatest.
    const end = Math.min(file.size, position + leadInBytes + length);
    if (contents & hasValues) this.addValues(start, end, contents, end < position + leadInBytes + length);
    return end;
  }

  private enter({ path, index, properties }: ObjectEntry): void {
    if (!this.objects.has(path))
      this.objects.set(path, { path, properties: new Map(), data: new ChannelData(), starts: [] });
    if (this.objects.size > limits.fileColumns)
      throw new FileError(`has more than ${limits.fileColumns} channels.`);
    const object = this.objects.get(path)!;
    if (typeof index === 'object') object.index = index;
    if (index === 'same' && object.index === undefined)
      throw new FileError(`is damaged: ${path.slice(0, 80)} repeats a layout that it never had.`);
    this.listed.set(object, index !== 'none');
    for (const [key, value] of properties) {
      const before = object.properties.get(key);
      if (Object.is(before, value)) continue;
      object.properties.set(key, value);
      const from = object.data.length;
      if (before !== undefined && from > 0 && /^(NI_Scale\[|wf_increment$|unit_string$)/.test(key))
        object.changed = key;
      if (key !== 'wf_start_time') continue;
      if (object.starts.at(-1)?.from === from) object.starts.pop();
      object.starts.push({ from: object.starts.length === 0 ? 0 : from, startMs: Number(value) });
      this.count(1);
    }
  }

  private addValues(start: number, end: number, contents: number, isCut: boolean): void {
    const { places, bytes } = (this.layout ??= chunkLayout(
      [...this.listed].flatMap(([object, hasData]) => (hasData && object.index!.count > 0 ? [object] : [])),
      (contents & isInterleaved) !== 0,
    ));
    if (bytes === 0) return void (end > start && this.leave(end - start));
    const chunks = Math.floor((end - start) / bytes);
    const restAt = start + chunks * bytes;
    const isByRows = places.some(({ object, step }) => step !== object.index!.type?.bytes && step > 0);
    if (restAt < end && !isCut && !isByRows && places.length > 1)
      throw new FileError(`is damaged: the values at byte ${start} do not fill their channels evenly.`);
    if (isCut || restAt < end)
      this.reading.note('It was not closed properly, or is cut short. Every whole sample in it was read.');
    for (const { object, offset, step } of places) {
      const { type, count } = object.index!;
      if (type === undefined) continue;
      const at = (position: number): NumberRun => ({
        position: position + offset,
        step,
        type,
        isLittleEndian: (contents & isBigEndian) === 0,
      });
      this.count(object.data.add(at(start), count, chunks, bytes));
      const left = Math.min(count, Math.floor((end - restAt - offset - type.bytes) / step) + 1);
      if (left > 0) this.count(object.data.add(at(restAt), left, 1, 0));
    }
  }

  private count(stretches: number): void {
    if ((this.stretches += stretches) > limits.tdmsStretches)
      throw new FileError(
        `is in more than ${limits.tdmsStretches} uneven pieces. Put it together with LabVIEW's TDMS Defragment.`,
      );
  }

  private leave(bytes: number): void {
    this.reading.account.tally(
      'unread',
      (count) =>
        `${counted(count, 'byte')} of it belong to no whole segment, and could not be read. It may be cut short.`,
      bytes,
    );
  }

  private leaveRest(position: number): number {
    this.leave(this.file.size - position);
    return this.file.size;
  }
}

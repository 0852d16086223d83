import { counted } from './account';
import type { Target } from './column-targets';
import type { FileReading } from './read-options';

/** Hardly ever readings. */
const almostSure = new Set([-9999, -9999.9, -9999.99, -99_999, -99_999.9, -999_999]);
/** Often marks, but a gauge can read them too. */
const doubtful = new Set([
  ...[999, 999.25, 999.9, 999.99, 6999, 7999, 32_767].flatMap((value) => [value, -value]),
  ...[...almostSure].map(Math.abs),
  -32_768,
  65_535,
]);
/** As NetCDF fills, and as meters mark an overload. */
const hugeFrom = 1e30;

function looksLikeMark(value: number): boolean {
  const size = Math.abs(value);
  if (size >= hugeFrom) return size < Infinity;
  return (size >= 32_767 || (size | 0) % 1000 === 999) && (almostSure.has(value) || doubtful.has(value));
}

/** The entries of `--missing` that apply to a column. */
export function missingTextsOf(name: string, { missing = [] }: FileReading): string[] {
  return missing.flatMap((entry) =>
    !entry.includes('=')
      ? [entry]
      : entry.toLowerCase().startsWith(`${name.toLowerCase()}=`)
        ? [entry.slice(name.length + 1)]
        : [],
  );
}

/** Turns the numbers of one series that stand for "no sample" into NaN. */
export class Sentinels {
  private readonly stated: readonly number[];
  private readonly guesses: boolean;
  private readonly name: string;
  private lastReading = NaN;

  constructor(
    { offer, channel }: Target,
    private readonly reading: FileReading,
  ) {
    const texts = missingTextsOf(offer.name, reading);
    this.name = offer.name;
    this.stated = [
      ...(offer.missingValues ?? []),
      ...(channel?.missingValues ?? []),
      ...texts.filter(Boolean).map(Number).filter(Number.isFinite),
    ];
    this.guesses = !texts.includes('none');
  }

  clear(values: Float64Array): void {
    for (const mark of this.stated)
      for (let i = 0; i < values.length; i++) if (values[i] === mark) values[i] = NaN;
    if (!this.guesses) return;
    const isReading = (value: number): boolean => Number.isFinite(value) && !looksLikeMark(value);
    let last = Number.isNaN(this.lastReading) ? (values.find(isReading) ?? NaN) : this.lastReading;
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (Math.abs(value) < 999 || isReading(value)) last = value;
      // A signal that passes through such a number on its way is left alone.
      else if (Number.isFinite(value) && !(Math.abs(value - last) < Math.abs(value) / 2))
        values[i] = this.guessed(value);
    }
    this.lastReading = last;
  }

  private guessed(value: number): number {
    const isMissing = almostSure.has(value) || Math.abs(value) >= hugeFrom;
    const shown = Math.abs(value) >= hugeFrom ? 'a number beyond 1e30' : value;
    this.reading.account.tally(
      `sentinel ${this.name} ${shown}`,
      (count) =>
        `"${this.name}" jumps to ${shown} in ${counted(count, 'row')}, which looks like a mark for "no sample". ${
          isMissing
            ? 'It was taken as missing. Give --missing none if it is a reading.'
            : `It was kept as a reading. Give --missing ${value} if it is such a mark.`
        }`,
    );
    return isMissing ? NaN : value;
  }
}

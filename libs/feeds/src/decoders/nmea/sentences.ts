import { clockMs, midnightMs, parseIsoTime } from '@plimsoll/platform';
import { limits } from '../../limits';
import { quoted, Refusal } from '../decoder';
import { decimalNumber, unixMs } from '../json-values';

export interface NmeaValue {
  /** `MWD.speed`, `XDR.HEEL`, … */
  readonly field: string;
  /** NaN where the sentence leaves it empty, garbles it or calls it invalid. */
  readonly value: number;
  /** Empty where a transducer's unit letter is not known. */
  readonly unit: string;
}

export interface NmeaLine {
  /** From a stamp in front of the sentence. */
  readonly stampMs?: number;
  /** From a satellite receiver's ZDA or RMC. */
  readonly fixMs?: number;
  /** It says how good the values of other sentences are. */
  readonly isQuality?: boolean;
  readonly values: readonly NmeaValue[];
}

const metresPerSecond: Record<string, number> = { N: 1852 / 3600, M: 1, K: 1 / 3.6, S: 0.44704 };
/** By transducer type and unit letter. */
const transducerUnits: Record<string, string> = {
  AD: 'deg',
  CC: 'degC',
  PB: 'bar',
  PP: 'Pa',
  DM: 'm',
  NN: 'N',
  HP: '%',
};
const headingLastsMs = 10_000;

const numberOf = (text = ''): number => (decimalNumber.test(text) ? Number(text) : NaN);
const bearing = (degrees: number): number =>
  degrees >= 0 && degrees < 360 ? degrees : ((degrees % 360) + 360) % 360;
const eastward = (text?: string, side?: string): number => numberOf(text) * (side === 'W' ? -1 : 1);
const timeOfDayMs = (text = ''): number =>
  clockMs(numberOf(text.slice(0, 2)), numberOf(text.slice(2, 4)), numberOf(text.slice(4)));
const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 80 ? 2000 : 1900));

/** Finds each type, value, unit and name by its shape, since some instruments shift the fields. */
function transducers(fields: readonly string[]): NmeaValue[] {
  const values: NmeaValue[] = [];
  for (let i = 1; i + 3 < fields.length; i++) {
    const [type, value, unit, name] = fields.slice(i, i + 4) as [string, string, string, string];
    if (!/^[A-Z]$/.test(type) || /^[A-Z]$/.test(value) || !/^[A-Z]?$/.test(unit) || name === '') continue;
    values.push({ field: `XDR.${name}`, value: numberOf(value), unit: transducerUnits[type + unit] ?? '' });
    i += 3;
  }
  return values;
}

function stampOf(prefix: string, fromLocal: (localMs: number) => number): number | undefined {
  const unix = /(?:^|[\\,]c:)(\d{9,13}(?:\.\d+)?)/.exec(prefix)?.[1];
  const [, iso, zone] = /^\[?(\d{4}-\d\d-\d\d[T ][\d:.]+)(Z|[+-]\d\d:?\d\d)?/.exec(prefix) ?? [];
  const timeMs = iso !== undefined ? parseIsoTime(iso + (zone ?? 'Z')) : unixMs(Number(unix));
  if (Number.isNaN(timeMs)) return undefined;
  return iso !== undefined && zone === undefined ? fromLocal(timeMs) : timeMs;
}

/** Reads NMEA 0183 and TSS1 lines of one source, remembering its heading for relative wind. */
export class NmeaReader {
  private heading = { degrees: NaN, atMs: -Infinity };
  /** From a motion unit's last `$PSXN,20`: 1 for each that is usable, and NaN for each that it calls invalid. */
  private motion = { tilt: 1, heave: 1, heading: 1 };

  constructor(
    private readonly fixedHeadingDeg?: number,
    /** For a stamp without a zone. */
    private readonly fromLocal = (localMs: number, _nowMs: number): number => localMs,
  ) {}

  /** Throws a `Refusal` on a damaged line. A sentence of no use to Plimsoll gives no values. */
  read(line: string, nowMs: number): NmeaLine {
    if (line.length > limits.sentenceChars)
      throw new Refusal(`A line is longer than ${limits.sentenceChars} characters.`);
    const fromLocal = (localMs: number): number => this.fromLocal(localMs, nowMs);
    const tss = /:[\dA-F]{6} ([ +-]\d{4})([A-Za-z?])([ +-]\d{4}) ([ +-]\d{4})\s*$/.exec(line);
    if (tss !== null) {
      // A lower-case status means that the unit is still settling.
      const scaled = (text?: string): number => (/[A-Z]/.test(tss[2]!) ? Number(text) / 100 : NaN);
      const values = [
        { field: 'TSS1.heave', value: scaled(tss[1]), unit: 'm' },
        { field: 'TSS1.roll', value: scaled(tss[3]), unit: 'deg' },
        { field: 'TSS1.pitch', value: scaled(tss[4]), unit: 'deg' },
      ];
      return { stampMs: stampOf(line.slice(0, tss.index), fromLocal), values };
    }
    const match = /[$!]([A-Z\d]{3,8},[^*]*)(?:\*([\dA-Fa-f]{1,2}))?["\s]*$/.exec(line);
    if (match === null) throw new Refusal(`${quoted(line)} is not an NMEA 0183 or TSS1 sentence.`);
    const body = match[1]!;
    let checksum = 0;
    for (let i = 0; i < body.length; i++) checksum ^= body.charCodeAt(i);
    if (match[2] !== undefined && checksum !== parseInt(match[2], 16))
      throw new Refusal(`${quoted(line)} has a wrong checksum.`);
    const stampMs = stampOf(line.slice(0, match.index), fromLocal);
    const fields = body.trimEnd().split(',');
    const type = fields[0] === 'PSXN' ? `PSXN${fields[1]}` : fields[0]!.slice(2);
    const fixMs = fixOf(type, fields);
    return {
      stampMs,
      fixMs: Number.isNaN(fixMs) ? undefined : fixMs,
      isQuality: type === 'PSXN20',
      values: this.valuesOf(type, fields, stampMs ?? nowMs),
    };
  }

  private valuesOf(type: string, fields: readonly string[], atMs: number): NmeaValue[] {
    const at = (index: number): number => numberOf(fields[index]);
    const angle = (field: string, value: number): NmeaValue => ({ field, value, unit: 'deg' });
    const speed = (field: string, value: number): NmeaValue => ({ field, value, unit: 'm/s' });
    const heading = (field: string, degrees: number): NmeaValue => {
      if (!Number.isNaN(degrees)) this.heading = { degrees, atMs };
      return angle(field, bearing(degrees));
    };
    switch (type) {
      case 'MWV': {
        const valid = fields[5] === 'V' ? NaN : 1;
        const name = fields[2] === 'T' ? 'true' : 'relative';
        // Either angle is from the bow: "T" only says that the vessel's own speed is taken out.
        const headingDeg =
          Math.abs(atMs - this.heading.atMs) <= headingLastsMs
            ? this.heading.degrees
            : (this.fixedHeadingDeg ?? NaN);
        return [
          speed(`MWV.${name}Speed`, valid * at(3) * Number(metresPerSecond[fields[4] ?? ''])),
          angle(`MWV.${name}Direction`, bearing(valid * at(1) + headingDeg)),
        ];
      }
      case 'MWD':
        return [
          speed('MWD.speed', Number.isNaN(at(7)) ? at(5) * metresPerSecond.N! : at(7)),
          angle('MWD.direction', at(1)),
        ];
      case 'HDT':
        return [heading('HDT.heading', this.motion.heading * at(1))];
      case 'HDG':
        return [
          heading(
            'HDG.heading',
            at(1) + (eastward(fields[2], fields[3]) || 0) + eastward(fields[4], fields[5]),
          ),
        ];
      case 'PSXN20': {
        // Its fields are horizontal position, height and heave, heading, and roll and pitch. 1 is reduced and 2 invalid.
        const usable = (index: number): number => (at(index) >= 2 ? NaN : 1);
        this.motion = { heave: usable(3), heading: usable(4), tilt: usable(5) };
        return [];
      }
      case 'PSXN23':
        return [
          angle('PSXN.roll', this.motion.tilt * at(2)),
          angle('PSXN.pitch', this.motion.tilt * at(3)),
          heading('PSXN.heading', this.motion.heading * at(4)),
          { field: 'PSXN.heave', value: this.motion.heave * at(5), unit: 'm' },
        ];
      default:
        return type === 'XDR' ? transducers(fields) : [];
    }
  }
}

function fixOf(type: string, fields: readonly string[]): number {
  if (type === 'ZDA')
    return (
      midnightMs(fullYear(numberOf(fields[4])), numberOf(fields[3]), numberOf(fields[2])) +
      timeOfDayMs(fields[1])
    );
  if (type !== 'RMC') return NaN;
  const part = (from: number): number => numberOf(fields[9]?.slice(from, from + 2));
  return midnightMs(fullYear(part(4)), part(2), part(0)) + timeOfDayMs(fields[1]);
}

import { type FeedOf, type Platform, Quality } from '@plimsoll/platform';
import { type Decoder, quoted, Refusal } from '../decoder';
import { decimalNumber, textOf, unixMs, withoutPadding } from '../json-values';
import { type Line, linesOf } from './lines';

/** A float, or a whole number with its i or u. Undefined for a text or a truth value. */
function numberOf(written: string): number | undefined {
  const digits = written.replace(/(?<=^-?\d+)[iu]$/, '');
  return decimalNumber.test(digits) ? Number(digits) : /^[-+]?(nan|inf)$/i.test(written) ? NaN : undefined;
}

/** Telegraf adds an OPC UA value's status as the field Quality, which ends in its code. The top two bits are bad and uncertain. */
function qualityOf({ fields }: Line): number {
  const code = parseInt(/\(0x([\da-f]{1,8})\)"$/i.exec(fields.get('Quality') ?? '')?.[1] ?? '0', 16);
  return code >= 2 ** 31 ? Quality.failed : code >= 2 ** 30 ? Quality.suspect : Quality.good;
}

export function lineProtocolDecoder(feed: FeedOf<'influx'>, platform: Platform): Decoder {
  const targets = Object.entries(feed.channels).map(([id, given]) => {
    const { field, measurement, tags } =
      typeof given === 'string' ? { field: given, measurement: undefined, tags: {} } : given;
    const takes = (line: Line): boolean =>
      (measurement ?? line.measurement) === line.measurement &&
      Object.entries(tags).every(([key, value]) => line.tags.get(key) === value);
    return { channel: platform.channels.get(id)!, field, takes };
  });
  const byField = new Map(
    targets.map(({ field }) => [field, targets.filter((target) => target.field === field)]),
  );
  return {
    decode({ payload, receivedMs, retained }, into) {
      const untimed = new Map<(typeof targets)[number], { values: number[]; flags: number[] }>();
      /** The series that each channel has had in this message. */
      const seriesOf = new Map<string, string>();
      for (const line of linesOf(textOf(withoutPadding(payload)))) {
        if (line instanceof Refusal) {
          into.refusals.push(line.reason);
          continue;
        }
        const series = [line.measurement, ...[...line.tags].map((pair) => pair.join('=')).sort()].join();
        for (const [field, written] of line.fields)
          for (const target of byField.get(field)?.filter(({ takes }) => takes(line)) ?? []) {
            const { id, periodMs } = target.channel;
            const [value, flag, first = series] = [numberOf(written), qualityOf(line), seriesOf.get(id)];
            seriesOf.set(id, first);
            if (first !== series)
              into.refusals.push(
                `Both ${quoted(first)} and ${quoted(series)} have the field of "${id}". Tell them apart with its "measurement" or "tags".`,
              );
            else if (value === undefined)
              into.refusals.push(
                `The field ${quoted(field)} holds ${quoted(written)} where a number belongs.`,
              );
            else if (line.time !== undefined) {
              const flags = flag === Quality.good ? undefined : Uint8Array.of(flag);
              into.blocks.push({
                channel: id,
                startMs: unixMs(line.time, feed.precision),
                periodMs,
                values: Float64Array.of(value),
                flags,
              });
            } else if (retained)
              into.refusals.push('The message is retained and has no time, so its age is not known.');
            else {
              const held = untimed.get(target) ?? untimed.set(target, { values: [], flags: [] }).get(target)!;
              held.values.push(value);
              held.flags.push(flag);
            }
          }
      }
      // What is timed by its arrival ends then.
      for (const [
        {
          channel: { id, periodMs },
        },
        { values, flags },
      ] of untimed)
        into.blocks.push({
          channel: id,
          startMs: receivedMs - (values.length - 1) * periodMs,
          periodMs,
          values: Float64Array.from(values),
          byArrival: true,
          flags: flags.some(Boolean) ? Uint8Array.from(flags) : undefined,
        });
      if (seriesOf.size === 0 && into.refusals.length === 0)
        throw new Refusal(
          `The message has none of the fields of feed "${feed.id}": ${[...byField.keys()].slice(0, 5).join(', ')}.`,
        );
    },
  };
}

import { conversionFrom, type FeedOf, type Platform, quantityOfKind } from '@plimsoll/platform';
import { limits } from '../../limits';
import { type Decoder, inChannelUnit, Refusal, refusingAlone, singleReading } from '../decoder';
import { FeedZone } from '../feed-zone';
import { textOf, withoutPadding } from '../json-values';
import { NmeaReader } from './sentences';

export function nmeaDecoder(feed: FeedOf<'nmea'>, platform: Platform): Decoder {
  const zone = feed.timezone === undefined ? undefined : new FeedZone(feed.timezone);
  const reader = new NmeaReader(feed.headingDeg, zone && ((localMs, nowMs) => zone.toUtc(localMs, nowMs)));
  const targets = Object.entries(feed.channels).map(([id, field]) => ({
    channel: platform.channels.get(id)!,
    field,
  }));
  return {
    decode({ payload, receivedMs, retained }, into) {
      const lines = textOf(withoutPadding(payload)).split(/[\r\n]+/, limits.recordsInMessage + 1);
      if (lines.length > limits.recordsInMessage)
        throw new Refusal(`The message has more than ${limits.recordsInMessage} lines.`);
      const untimed = targets.map((): number[] => []);
      for (const line of lines) {
        if (line.trim() === '') continue;
        refusingAlone(into, () => {
          const { stampMs, values } = reader.read(line, receivedMs);
          if (retained && stampMs === undefined)
            throw new Refusal('The message is retained and has no time, so its age is not known.');
          targets.forEach(({ channel, field }, i) => {
            const found = values.find((value) => value.field === field);
            if (found === undefined) return;
            const from =
              found.unit === ''
                ? channel.conversion
                : conversionFrom(found.unit, quantityOfKind[channel.kind]);
            if (from === undefined)
              return void into.refusals.push(
                `${field} is in ${found.unit}, which cannot feed the ${channel.kind} channel "${channel.id}".`,
              );
            const value = inChannelUnit(found.value, from, channel);
            if (stampMs === undefined) untimed[i]!.push(value);
            else into.blocks.push(singleReading(channel, stampMs, value));
          });
        });
      }
      targets.forEach(({ channel: { id, periodMs } }, i) => {
        const values = Float64Array.from(untimed[i]!);
        if (values.length > 0)
          into.blocks.push({
            channel: id,
            startMs: receivedMs - (values.length - 1) * periodMs,
            periodMs,
            values,
            byArrival: true,
          });
      });
    },
  };
}

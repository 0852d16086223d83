import {
  type Channel,
  type ChannelPast,
  conversionFrom,
  firstIndexWhere,
  lastTimeOf,
  type Period,
  periodsWithin,
  quantityOfKind,
  type RecordedBlock,
  type SampleBlock,
} from '@plimsoll/platform';
import { readingsOf } from '../conditioning/calibration';

export interface SamplePointSource {
  readSamples(
    platform: string,
    channel: string,
    fromMs: number,
    toMs: number,
    nominalPeriodMs: number,
  ): AsyncIterable<SampleBlock>;
}

/** The source of a block that was made from `sample` points. Its time of arrival is not known, and is given as its own. */
export const samplePointsSource = 'sample points';

const mostJoined = 20_000;
/** Stored times are rounded to the microsecond. */
const roundingMs = 0.003;

function joined(lone: readonly SampleBlock[]): SampleBlock[] {
  if (lone.length < 2) return [...lone];
  const [first, last] = [lone[0]!, lone.at(-1)!];
  return [
    {
      ...first,
      periodMs: (last.startMs - first.startMs) / (lone.length - 1),
      values: Float64Array.from(lone, ({ values }) => values[0]!),
      flags: lone.some(({ flags }) => flags)
        ? Uint8Array.from(lone, ({ flags }) => flags?.[0] ?? 0)
        : undefined,
      readings: Float64Array.from(lone, ({ readings }) => readings?.[0] ?? NaN),
    },
  ];
}

/** Samples that stand too far apart for the declared rate, where the live count found no hole, were sent at a lower rate. */
async function* atTheirOwnRate(
  blocks: AsyncIterable<SampleBlock>,
  unbroken: readonly Period[],
): AsyncGenerator<SampleBlock> {
  let lone: SampleBlock[] = [];
  let spanEndMs = -Infinity;
  for await (const block of blocks) {
    const { startMs, values } = block;
    const stepMs = lone.length < 2 ? undefined : lone[1]!.startMs - lone[0]!.startMs;
    const isInStep = stepMs === undefined || Math.abs(startMs - lone.at(-1)!.startMs - stepMs) < roundingMs;
    if (values.length > 1 || startMs >= spanEndMs || !isInStep || lone.length >= mostJoined) {
      yield* joined(lone);
      lone = [];
      const span = unbroken[firstIndexWhere(unbroken, ({ toMs }) => toMs > startMs)];
      spanEndMs = span !== undefined && span.fromMs <= startMs + roundingMs ? span.toMs : -Infinity;
    }
    if (values.length === 1 && startMs < spanEndMs) lone.push(block);
    else yield block;
  }
  yield* joined(lone);
}

/** The `sample` points that are stored under `channel.id`, as readings with the unit and rate of their time. */
export async function* readSamplePoints(
  source: SamplePointSource,
  platform: string,
  channel: Channel,
  period: Period,
  past?: ChannelPast,
): AsyncGenerator<RecordedBlock> {
  const declared = past?.declared.length ? past.declared : [{ fromMs: -Infinity, ...channel }];
  for (const [i, { fromMs: sinceMs, unit, periodMs: nominalMs }] of declared.entries()) {
    const inEffect = { fromMs: i === 0 ? -Infinity : sinceMs, toMs: declared[i + 1]?.fromMs ?? Infinity };
    const conversion = conversionFrom(unit, quantityOfKind[channel.kind]) ?? channel.conversion;
    for (const { fromMs, toMs } of periodsWithin([period], inEffect))
      for await (const points of atTheirOwnRate(
        source.readSamples(platform, channel.id, fromMs, toMs, nominalMs),
        past?.unbroken ?? [],
      ))
        yield {
          channel: channel.id,
          source: samplePointsSource,
          unit,
          stampMs: points.startMs,
          statedPeriodMs: points.periodMs,
          receivedMs: lastTimeOf(points),
          serial: 0,
          startMs: points.startMs,
          periodMs: points.periodMs,
          standing: 'counted',
          doubt: undefined,
          values: readingsOf(points, { ...channel, conversion }),
          flags: points.flags,
        };
  }
}

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeFrame, encodeFrames, maxFrameBytes } from './frame';

const block = fc
  .record({
    channel: fc.stringMatching(/^[A-Za-z0-9_-]{1,64}$/),
    startMs: fc.double({ min: 0, max: 2e12, noNaN: true }),
    periodMs: fc.double({ min: 0.01, max: 1e6, noNaN: true }),
    receivedMs: fc.nat(),
    values: fc.float64Array({ minLength: 1 }),
    flagged: fc.boolean(),
  })
  .map(({ flagged, ...rest }) => ({
    ...rest,
    flags: flagged ? Uint8Array.from(rest.values, (_, i) => i % 3) : undefined,
  }));

describe('frames', () => {
  it('give back the blocks that went in, also when joined', () => {
    fc.assert(
      fc.property(fc.array(block), fc.array(block), (first, second) => {
        const joined = Buffer.concat([...encodeFrames(first), ...encodeFrames(second)]);
        expect(decodeFrame(joined)).toEqual([...first, ...second]);
      }),
      { seed: 1 },
    );
  });

  it('split a long block without moving or losing a sample', () => {
    const values = Float64Array.from({ length: 180_001 }, (_, i) => i);
    const frames = encodeFrames([{ channel: 'a', startMs: 1000, periodMs: 10, receivedMs: 5, values }]);
    expect(Math.max(...frames.map((frame) => frame.length))).toBeLessThanOrEqual(maxFrameBytes);
    const blocks = frames.flatMap(decodeFrame);
    expect(blocks.map(({ startMs }) => startMs)).toEqual(blocks.map((part) => 1000 + 10 * part.values[0]));
    expect(Float64Array.from(blocks.flatMap((part) => [...part.values]))).toEqual(values);
  });

  it('refuse a frame that is cut short', () => {
    const values = new Float64Array(4);
    const [frame] = encodeFrames([{ channel: 'a', startMs: 1, periodMs: 1, receivedMs: 1, values }]);
    for (let length = 1; length < frame.length; length++)
      expect(() => decodeFrame(frame.subarray(0, length))).toThrow(RangeError);
  });
});

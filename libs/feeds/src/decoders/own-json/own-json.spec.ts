import { platformWith } from '@test/platform';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ownJsonDecoder } from './index';
import { liftPlainArrays } from './plain-arrays';

const gauge = { kind: 'stress', unit: 'MPa', rateHz: 10 };
const decoder = ownJsonDecoder(platformWith({ points: {}, channels: { a: gauge, b: gauge } }));

function decoded(text) {
  const into = { blocks: [], refusals: [], requests: [] };
  // The payload is part of a larger buffer, as it is in an MQTT packet.
  const payload = new Uint8Array(Buffer.from(`[1${text}2]`)).subarray(2, -2);
  try {
    decoder.decode({ topic: 'x', payload, receivedMs: 0, retained: false }, into);
  } catch ({ reason }) {
    return reason;
  }
  return Object.fromEntries(into.blocks.map(({ channel, values }) => [channel, [...values]]));
}

/** What `JSON.parse` makes of the two known channels. */
function parsed(text) {
  const isSample = (item) => item === null || typeof item === 'number';
  return Object.fromEntries(
    Object.entries(JSON.parse(text).channels)
      .map(([id, value]) => [id, Array.isArray(value) ? value : [value]])
      .filter(([id, items]) => ['a', 'b'].includes(id) && items.every(isSample))
      .map(([id, items]) => [id, items.map((item) => item ?? NaN)]),
  );
}

const space = fc.constantFrom('', '', '', ' ', '\r\n\t');
const arrayOf = (item) =>
  fc
    .array(
      fc.tuple(space, item, space).map((parts) => parts.join('')),
      { minLength: 1, maxLength: 8 },
    )
    .map((items) => `[${items.join(',')}]`);
const plain = fc.oneof(fc.stringMatching(/^-?(0|[1-9]\d{0,6})(\.\d{1,8})?$/), fc.constantFrom('null', '-0'));
const messageOf = (a, b) => `{"time": 1767607200000, "channels": {"a": ${a}, "b":${b}}}`;

test('short decimals are read from the bytes, to the same bits as by JSON.parse', () => {
  fc.assert(
    fc.property(arrayOf(plain), arrayOf(plain), (a, b) => {
      expect(liftPlainArrays(Buffer.from(messageOf(a, b))).arrays).toHaveLength(2);
      expect(decoded(messageOf(a, b))).toEqual(parsed(messageOf(a, b)));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('any other array is read or refused as by JSON.parse, with NaN for null', () => {
  const odd = fc.oneof(
    { arbitrary: plain, weight: 8 },
    fc.stringMatching(/^-?[1-9]\d{0,9}\.\d{6,12}$/),
    fc.stringMatching(/^[-+.0-9eE ]{0,5}$/),
    fc.constantFrom('nul', 'nulll', '-null', 'NaN', 'true', '"1"', '"]"', '[1]', '[]', '{}'),
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(arrayOf(odd), arrayOf(plain), (a, b) => {
      let expected = expect.stringMatching(/^The message is not JSON/);
      try {
        expected = parsed(messageOf(a.replaceAll('NaN', 'null'), b));
        outcomes.add('read');
      } catch {
        outcomes.add('refused');
      }
      expect(decoded(messageOf(a, b))).toEqual(expected);
    }),
    { seed: 1, numRuns: 5000 },
  );
  expect(outcomes.size).toBe(2);
});

test.each([
  ['brackets in text', String.raw`{"note":"[7] \"[8]\\","time":1,"channels":{"a":[1],"b":[2]}}`],
  ['text beyond ASCII', '{"note":"Ø 波 [","time":1,"channels":{"a":[1],"ø":[3],"b":[2]}}'],
  ['another array', '{"tags":[1],"time":1,"channels":{"a":[5],"b":[6]}}'],
  ['a channel given twice', '{"time":1,"channels":{"a":[1],"b":[2],"a":[3]}}'],
  ['channels given twice', '{"time":1,"channels":{"a":[1]},"channels":{"b":[2]}}'],
  ['names that objects put first', '{"time":1,"channels":{"b":[1],"7":[2],"__proto__":[3],"a":[4]}}'],
  ['one number beside an array', '{"time":1,"channels":{"a":0,"b":[2,3]}}'],
  ['an empty array', '{"time":1,"channels":{"a":[],"b":[2]}}'],
  ['70,000 samples', messageOf('[1.5]', JSON.stringify(Array.from({ length: 70_000 }, (_, i) => i)))],
])('a message with %s keeps each channel its own samples', (_, text) => {
  expect(decoded(text)).toEqual(parsed(text));
});

test('a byte order mark is passed over', () => {
  expect(decoded(`\uFEFF${messageOf('[1]', '[2]')}`)).toEqual({ a: [1], b: [2] });
});

test('a message cut short anywhere is refused', () => {
  const text = messageOf('[1.25, null]', '[-20]');
  for (let length = 0; length < text.length; length++)
    expect(decoded(text.slice(0, length))).toMatch(/^The message is not JSON/);
});

test("a message's samples outlast the next message", () => {
  const { arrays } = liftPlainArrays(Buffer.from('[1,2]'));
  liftPlainArrays(Buffer.from('[3,4]'));
  expect([...arrays[0]]).toEqual([1, 2]);
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RowScanner } from './row-scanner';

function scanned(text, delimiter, chunkBytes) {
  const scanner = new RowScanner(delimiter, (bytes) => Buffer.from(bytes).toString());
  const bytes = Buffer.from(text);
  const rows = [];
  for (let at = 0; at < bytes.length + chunkBytes; at += chunkBytes) {
    scanner.feed(at < bytes.length ? bytes.subarray(at, at + chunkBytes) : undefined);
    while (scanner.next())
      rows.push(Array.from({ length: scanner.cells }, (_, i) => [scanner.text(i), scanner.numbers[i]]));
  }
  return rows;
}

it('reads plain numbers in passing, and nothing else', () => {
  const [row] = scanned('-1.25,7,.5,3.,-0,1e3,1.2.3,-,.,,2026-01-05,1234567890123456\nlast\n', ',', 100);
  expect(row.map(([, value]) => value)).toEqual([-1.25, 7, 0.5, 3, -0, ...Array(7).fill(NaN)]);
});

it('gives the cells that were written, and numbers as Number does, wherever the chunks end', () => {
  const text = fc.oneof(
    fc.stringMatching(/^-?\d{0,10}\.?\d{0,10}$/),
    fc.stringMatching(/^([-+.e\d:µ]{1,4}( [\dT"]{1,3})?)?$/),
  );
  const dress = fc.oneof({ arbitrary: fc.constant('_'), weight: 30 }, fc.constantFrom(' _', '_ ', '"_"'));
  const table = fc.array(fc.array(fc.tuple(text, dress), { minLength: 2, maxLength: 5 }), { minLength: 1 });
  const property = fc.property(
    table,
    fc.constantFrom(',', ';', '\t', '|'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.boolean(),
    fc.integer({ min: 1, max: 400 }),
    (rows, delimiter, lineEnd, isEnded, chunkBytes) => {
      const written = ([cell, around]) => (cell.includes('"') ? cell : around.replace('_', cell));
      const file = rows.map((row) => row.map(written).join(delimiter)).join(lineEnd);
      const read = scanned(isEnded ? file + lineEnd : file, delimiter, chunkBytes);
      expect(read.map((row) => row.map(([cell]) => cell))).toEqual(
        rows.map((row) => row.map(([cell]) => cell.replaceAll('""', '"'))),
      );
      const numbers = read.flat().filter(([, value]) => !Number.isNaN(value));
      expect(numbers).toEqual(numbers.map(([cell]) => [cell, cell === '' ? NaN : Number(cell)]));
    },
  );
  fc.assert(property, { seed: 4180, numRuns: 2000 });
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { jacketSettings } from '@test/jacket';
import { describeWithShared } from '@test/shared';
import { describeGauges, gaugesOfFile } from './gauges';

const folder = mkdtempSync(join(tmpdir(), 'gauges-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(ends) {
  const channels = ends.flatMap(({ member, end }) =>
    [0, 90, 180, 270].map((angleDeg) => [
      `g${member}-${end}-${angleDeg}`,
      { kind: 'stress', unit: 'MPa', rateHz: 10, at: { member, end, angleDeg } },
    ]),
  );
  writeFileSync(
    join(folder, 'jacket.yaml'),
    JSON.stringify(jacketSettings({ channels: Object.fromEntries(channels) })),
  );
  return join(folder, 'jacket.yaml');
}

describeWithShared('advice on gauges', () => {
  test('the advised ends explain what was promised, and more than as many on the legs or above water', () => {
    const { suggestions } = gaugesOfFile(fileWith([]), { count: 4 });
    const promised = suggestions.at(-1).explainedShare;
    const dry = gaugesOfFile(fileWith([]), { count: 4, above: 2 }).suggestions;
    expect(dry.every(({ zM }) => zM >= 2)).toBe(true);
    expect(dry.at(-1).explainedShare).toBeLessThan(promised);
    const onLegs = gaugesOfFile(fileWith([4, 8, 12, 16].map((member) => ({ member, end: 1 }))), { count: 0 });
    expect(onLegs.explainedShare).toBeLessThan(promised);
    const fitted = gaugesOfFile(fileWith(suggestions), { count: 1 });
    expect(fitted.explainedShare).toBeCloseTo(promised, 6);
    expect(describeGauges(fitted)[0]).toMatch(/^16 gauges explain on average .* at 240 places/);
  }, 60_000);
});

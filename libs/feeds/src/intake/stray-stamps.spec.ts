import { RecordRig } from '@test/record';
import { startMs } from '@test/twin';
import { expect, test } from 'vitest';

const hourMs = 3_600_000;

function rigAfter(offsetMsAt) {
  const rig = new RecordRig();
  for (let second = 0; second < 20; second++) {
    rig.until(startMs + 1000 * (second + 1));
    const g1 = Array.from({ length: 20 }, (_, i) => 60 * Math.sin(0.13 * (20 * second + i)));
    rig.publish({ time: startMs + 1000 * second + offsetMsAt(second), channels: { g1 } });
  }
  return rig;
}

test.each([
  ['30 days back', -720 * hourMs],
  ['an hour back', -hourMs],
  ['ten minutes ahead', hourMs / 6],
])('one block that is stamped %s is held back, and opens no hole but its own', (_, offsetMs) => {
  const rig = rigAfter((second) => (second === 10 ? offsetMs : 0));
  expect(rig.accounts()).toMatchObject({ received: 400, counted: 380, heldBack: 20 });
  expect(rig.notice('held-back:channels')).toContain('their time cannot be right');
  expect(rig.joint.coverage).toBeCloseTo(0.95, 2);
});

test('a clock that goes back an hour on the first day of the record opens no hole', () => {
  const rig = rigAfter((second) => (second >= 10 ? -hourMs : 0));
  expect(rig.joint).toMatchObject({ samples: 400, estimatedDamage: 0 });
});

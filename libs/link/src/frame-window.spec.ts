import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FrameWindow } from './frame-window';

function rig() {
  const waiting = new Map();
  const sent = [];
  let newestSeq = 0;
  const journal = {
    awaitingReceipt: (_, afterSeq) =>
      [...waiting].filter(([seq]) => seq > afterSeq).map(([seq, bytes]) => ({ seq, bytes })),
    backlog: () => ({ bytes: [...waiting.values()].reduce((sum, { length }) => sum + length, 0), newestSeq }),
    receipted: (_, seqs) => seqs.forEach((seq) => waiting.delete(seq)),
  };
  const window = new FrameWindow('alpha', journal, (number, frames) =>
    sent.push({ number, seqs: frames.map((frame) => frame.readUInt32LE()) }),
  );
  const append = (bytes = 8) => {
    const frame = Buffer.alloc(bytes);
    frame.writeUInt32LE(++newestSeq);
    waiting.set(newestSeq, frame);
    return newestSeq;
  };
  return { window, waiting, sent, append };
}

describe('the link window', () => {
  it('sends nothing until assess is heard, then a short backlog in order', () => {
    const { window, sent, append } = rig();
    [1, 2, 3].forEach(() => append());
    window.tick(0);
    expect(sent).toEqual([]);
    window.hear({ receiver: 1, messages: [] }, 0);
    expect(sent).toEqual([{ number: 1, seqs: [1, 2, 3] }]);
  });

  it('lets live frames pass a long backlog', () => {
    const { window, sent, append } = rig();
    for (let i = 0; i < 40; i++) append(400_000);
    window.hear({ receiver: 1, messages: [] }, 0);
    const live = append();
    window.pump(0);
    expect(sent.at(-1).seqs).toEqual([live]);
    expect(sent.length).toBeLessThan(10);
  });

  it('gets every frame committed, whatever is lost and however often assess restarts', () => {
    const step = fc.constantFrom(
      'append',
      'big',
      'deliver',
      'lose',
      'commit',
      'lose-receipt',
      'restart',
      'wait',
    );
    fc.assert(
      fc.property(fc.array(step, { maxLength: 120, size: 'max' }), (steps) => {
        const { window, waiting, sent, append } = rig();
        const [appended, committed] = [[], new Set()];
        let [receiver, nowMs, delivered] = [1, 0, []];
        const commit = (receiptArrives) => {
          const messages = delivered.splice(0);
          for (const { seqs } of messages) for (const seq of seqs) committed.add(seq);
          if (receiptArrives)
            window.hear({ receiver, messages: messages.map(({ number }) => number) }, nowMs);
        };
        const actions = {
          append: () => (appended.push(append()), window.pump(nowMs)),
          big: () => (appended.push(append(500_000)), window.pump(nowMs)),
          deliver: () => delivered.push(...sent.splice(0, 2)),
          lose: () => sent.shift(),
          commit: () => commit(true),
          'lose-receipt': () => commit(false),
          restart: () => ([receiver, delivered] = [receiver + 1, []]),
          wait: () => window.tick((nowMs += 4000)),
        };
        for (const name of steps) {
          actions[name]();
          expect(appended.filter((seq) => !waiting.has(seq) && !committed.has(seq))).toEqual([]);
        }
        for (let round = 0; round < 60; round++)
          ['deliver', 'commit', 'wait'].forEach((name) => actions[name]());
        expect([...waiting.keys()]).toEqual([]);
        expect(committed.size).toBe(appended.length);
      }),
      { seed: 2, numRuns: 150 },
    );
  });
});

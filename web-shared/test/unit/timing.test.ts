import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as settle } from 'node:timers/promises';
import { Refresher } from '../../src/refresher';
import { CrashCounter } from '../../src/crashes';

test('a burst of requests costs one run, and those made during a run cost one more', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const runs: (() => void)[] = [];
  const refresher = new Refresher(() => new Promise((finish) => runs.push(finish)), 10);
  const burst = () => {
    [1, 2, 3].forEach(() => refresher.request());
    t.mock.timers.tick(10);
  };
  burst();
  burst();
  assert.equal(runs.length, 1);
  runs[0]?.();
  await settle();
  t.mock.timers.tick(10);
  assert.equal(runs.length, 2);
});

test('the fifth crash in three minutes ends the restarts, and rare crashes never do', () => {
  const [quick, rare] = [new CrashCounter(), new CrashCounter()];
  assert.deepEqual(
    [1, 2, 3, 4, 5].map((second) => quick.mayRestart(second * 1000)),
    [true, true, true, true, false],
  );
  assert.ok([1, 2, 3, 4, 5, 6, 7].every((minute) => rare.mayRestart(minute * 60_000)));
});

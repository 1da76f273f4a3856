import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Query, ToWebview } from '../../src/panel/messages';
import { isOtherProgram } from '../../src/panel/otherProgram';
import { Presenter } from '../../src/panel/presenter';
import type { Requester } from '../../src/protocol';
import { eventually } from '../harness/eventually';
import { nestedLoops } from './fixtures';

const LOOP = 'read n\nL: n = n - 1\nif n > 0 goto L\nprint n\n';
const OTHER = 'a = 1\nb = a * 2\nprint n\n';
const START = { line: 0, character: 0 };

/** The server's graph never changes. Its steps have as many passes as its `book` says. */
async function stepping(changes: Partial<Query> = {}) {
  const document = { uri: 'a.tac', version: 1, text: LOOP };
  const world = { book: 1, isVisible: true, whileSolving: (): void => undefined };
  const posted: ToWebview[] = [];
  const range = { start: START, end: START };
  const server = {
    catalog: () => Promise.resolve({ analyses: [], diagrams: [] }),
    request(method: string) {
      if (method === 'tacls/flowGraph') {
        return Promise.resolve({ ...nestedLoops(), blocks: [], range, version: document.version });
      }
      const passes = world.book;
      world.whileSolving();
      return Promise.resolve({ passes });
    },
  };
  const presenter = new Presenter<typeof document>(server as unknown as Requester, {
    isVisible: () => world.isVisible,
    subject: () => ({ document, cursor: START }),
    textOf: ({ text }) => text,
    post: (message) => posted.push(message),
    setTitle: () => undefined,
    select: () => undefined,
    save: () => undefined,
    copy: () => Promise.resolve(),
  });
  const scenes = () => posted.filter((message) => message.type === 'scene');
  const expectPasses = (passes: number) =>
    eventually(() => {
      const scene = scenes().at(-1)?.scene;
      assert.equal(scene && 'steps' in scene && scene.steps?.passes, passes);
    });
  const edit = (text: string) => {
    Object.assign(document, { text, version: document.version + 1 });
    presenter.follow();
  };
  const query = { view: 'flow', stepping: true, analysis: 'live', options: {}, ...changes };
  await presenter.receive({ type: 'query', query });
  await expectPasses(1);
  return { presenter, world, posted, scenes, expectPasses, edit };
}

test('an edit that leaves the graph as it was can still change the steps', async () => {
  const { world, edit, expectPasses } = await stepping();
  world.book = 2;
  edit(`${LOOP}# convention: appel`);
  await expectPasses(2);
});

test('steps that were on their way when the settings changed are asked for again', async () => {
  const { presenter, world, expectPasses } = await stepping();
  world.whileSolving = () => {
    Object.assign(world, { book: 3, whileSolving: () => undefined });
    presenter.askAgain();
  };
  presenter.askAgain();
  await expectPasses(3);
});

test('a hidden panel drops its answer when the settings change', async () => {
  const { presenter, world, posted } = await stepping();
  world.isVisible = false;
  presenter.askAgain();
  assert.equal(posted.at(-1)?.type, 'notice');
});

test('the page is told when another program replaces the text', async () => {
  const { scenes, edit } = await stepping();
  for (const [index, text] of [`${LOOP}print 1`, OTHER].entries()) {
    edit(text);
    await eventually(() => assert.equal(scenes().length, index + 2));
  }
  const [first, edited, replaced] = scenes().map(({ program }) => program);
  assert.ok(first === edited && edited !== replaced);
});

test('typing, renaming and formatting are edits, and a paste over everything is not', () => {
  assert.ok(!isOtherProgram('x = 1', 'x = 1 +'));
  assert.ok(!isOtherProgram(LOOP, LOOP.replace(/\bn\b/g, 'count')));
  assert.ok(!isOtherProgram(LOOP, LOOP.replaceAll('\n', '\r\n\n  ')));
  assert.ok(!isOtherProgram(LOOP, `${LOOP}x = 1\ny = 2\n`));
  assert.ok(isOtherProgram(LOOP, OTHER));
  assert.ok(isOtherProgram(LOOP, 'print n\n'.repeat(20)));
});

// Links and saved work. The fixtures are what users hold, so they may never be changed.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { Keeper } from '../../src/state/keeper';
import { fragmentOf, isLink, workIn } from '../../src/state/link';
import { Shelf } from '../../src/state/shelf';
import { BLANK } from '../../src/state/work';
import { LINK_V1, SAVED_V1, WORK_V1 } from '../fixtures/stored';

function linkTo(data: unknown): string {
  return `#v1.${deflateSync(JSON.stringify(data)).toString('base64url')}`;
}

function storageOf(items = new Map<string, string>()): Storage {
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index] ?? null,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
    clear: () => items.clear(),
  };
}

const withText = (text: string) => ({ ...BLANK, text });
const texts = (shelf: Shelf) =>
  shelf
    .all()
    .map(({ work }) => work.text)
    .sort();

test('a link of version 1 opens whole', async () => {
  assert.deepEqual(await workIn(LINK_V1), { ...BLANK, ...WORK_V1 });
});

test('saved work of version 1 opens whole', () => {
  const shelf = new Shelf(storageOf(new Map([['tacls.work.17-42', SAVED_V1]])));
  assert.deepEqual(shelf.all(), [{ id: '17-42', time: 1797811200000, work: { ...BLANK, ...WORK_V1 } }]);
});

test('any text comes back from a link, which needs no escaping', async () => {
  for (const text of ['', 'a\r\nb\0\t"<&#%', '总和 \udc80', 'x = x + 1\n'.repeat(50_000)]) {
    const fragment = await fragmentOf(withText(text));
    assert.match(fragment, /^#v1\.[\w-]+$/);
    assert.equal((await workIn(fragment)).text, text);
  }
});

test('a link that another program made keeps only known fields of the right type', async () => {
  const data = { text: 'print 1', tab: 'run', step: -1, line: 1.5, practice: 'yes', input: ['1'], run: true };
  assert.deepEqual(await workIn(linkTo(data)), { ...BLANK, text: 'print 1', tab: 'run' });
});

test('a link to the notation under TAC and SSA opens the tab Read as', async () => {
  const old = { text: '', tab: 'lowered', lowered: 'notation' };
  assert.deepEqual(await workIn(linkTo(old)), { ...BLANK, tab: 'reading' });
  assert.deepEqual(await workIn(linkTo({ ...old, tab: 'run' })), { ...BLANK, tab: 'run' });
});

test('a link that cannot be opened says why', async () => {
  const changed = LINK_V1.slice(0, 60) + (LINK_V1[60] === 'A' ? 'B' : 'A') + LINK_V1.slice(61);
  for (const damaged of [LINK_V1.slice(0, -9), changed, '#v1.', '#v1.%%', linkTo([]), linkTo({ text: 1 })]) {
    await assert.rejects(workIn(damaged), /damaged/);
  }
  await assert.rejects(workIn(LINK_V1.replace('v1', 'v2')), /newer playground/);
  await assert.rejects(workIn(linkTo({ text: ' '.repeat(3e6) })), /more than 2 MB/);
  await assert.rejects(fragmentOf(withText(' '.repeat(3e6))), /too large for a link/);
  assert.deepEqual(['', '#top', LINK_V1].map(isLink), [false, false, true]);
});

test('a link opens with punctuation after it', async () => {
  for (const ending of ['.', ')', ').', ',', '%22', '%3E', '%E3%80%82', '==']) {
    assert.equal((await workIn(LINK_V1 + ending)).text, WORK_V1.text);
  }
});

test('the shelf drops nothing, however much is put on it', () => {
  const foreign = [
    ['tacls.work.new', SAVED_V1.replace('"version": 1', '"version": 2')],
    ['tacls.work.bad', '{'],
    ['other', '1'],
  ] as const;
  const items = new Map<string, string>(foreign);
  const shelf = new Shelf(storageOf(items));
  for (let time = 1; time <= 200; time++) {
    shelf.put({ id: String(time), time, work: BLANK });
  }
  assert.deepEqual([shelf.all().length, shelf.all()[0]?.time], [200, 200]);
  assert.deepEqual([...items].slice(0, 3), foreign);
});

test('work that the browser refuses is listed, outlasts a reload, and is stored once there is room', () => {
  const [items, tab] = [new Map([['tacls.work.17-42', SAVED_V1]]), storageOf()];
  const small: Storage = Object.assign(storageOf(items), {
    setItem: (key: string, value: string) => (items.size ? assert.fail('full') : items.set(key, value)),
  });
  new Keeper(new Shelf(small), tab).save(withText('mine'));

  const shelf = new Shelf(small);
  assert.equal(new Keeper(shelf, tab).last()?.work.text, 'mine');
  assert.deepEqual([shelf.isSafe, texts(shelf)], [false, [WORK_V1.text, 'mine']]);
  shelf.remove('17-42');
  assert.deepEqual([shelf.isSafe, texts(new Shelf(small))], [true, ['mine']]);
});

test('an embed of version 1 finds its work, which the whole page neither opens nor changes', () => {
  const id = `embed-${LINK_V1.length}-${LINK_V1.slice(-12)}`;
  const shelf = new Shelf(storageOf(new Map([[`tacls.work.${id}`, SAVED_V1.replace('17-42', id)]])));
  const page = new Keeper(shelf, storageOf());
  assert.equal(page.last(), undefined);
  page.begin({ ...BLANK, ...WORK_V1 }, id);
  page.save(withText('changed'));
  assert.equal(new Keeper(shelf, storageOf(), { link: LINK_V1, frame: 0 }).last()?.work.text, WORK_V1.text);
  assert.equal(new Keeper(shelf, storageOf(), { link: '#v1.other', frame: 0 }).last(), undefined);
});

test('two frames with one link each keep their own text', () => {
  const [shelf, tab] = [new Shelf(storageOf()), storageOf()];
  const keeperOf = (frame: number) => new Keeper(shelf, tab, { link: LINK_V1, frame });
  for (const frame of [0, 1]) {
    const keeper = keeperOf(frame);
    keeper.begin(BLANK);
    keeper.save(withText(`frame ${frame}`));
  }
  assert.deepEqual([keeperOf(0).last()?.work.text, keeperOf(1).last()?.work.text], ['frame 0', 'frame 1']);
});

test('input that is typed for an example is kept, and the same work is kept once', () => {
  const shelf = new Shelf(storageOf());
  const keeper = new Keeper(shelf, storageOf());
  for (const input of ['1 2', '3', '1 2']) {
    keeper.begin(withText('example'));
    keeper.save({ ...withText('example'), input });
  }
  assert.deepEqual(
    shelf
      .all()
      .map(({ work }) => work.input)
      .sort(),
    ['1 2', '3'],
  );
});

test('an example goes on the shelf only once it is edited, but survives a reload before that', () => {
  const [shelf, tab] = [new Shelf(storageOf()), storageOf()];
  const keeper = new Keeper(shelf, tab);
  keeper.begin(withText('example'), 'a');
  keeper.save({ ...withText('example'), tab: 'run' });
  assert.deepEqual([texts(shelf), new Keeper(shelf, tab).last()?.work.tab], [[], 'run']);
  keeper.save(withText('mine'));
  keeper.save(withText('mine too'));
  assert.deepEqual(texts(shelf), ['mine too']);
  assert.equal(new Keeper(shelf, storageOf()).last()?.work.text, 'mine too');
});

test('two tabs that edit one program both keep their work', () => {
  const shelf = new Shelf(storageOf());
  shelf.put({ id: 'a', time: 0, work: withText('start') });
  const [one, other] = [new Keeper(shelf, storageOf()), new Keeper(shelf, storageOf())];
  one.begin(withText('start'), 'a');
  other.begin(withText('start'), 'a');
  one.save(withText('one'));
  other.save({ ...withText('start'), line: 1 });
  assert.deepEqual(texts(shelf), ['one']);
  other.save(withText('other'));
  one.save(withText('one again'));
  assert.deepEqual(texts(shelf), ['one again', 'other']);
});

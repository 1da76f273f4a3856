import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MenuCommands, MENUS_KEPT } from '../../src/server/menuCommands';

test("a menu's commands outlive later menus, and are dropped in the end", async () => {
  const registered = new Map<string, () => Promise<void>>();
  const commands = new MenuCommands((id, run) => {
    assert.ok(!registered.has(id));
    registered.set(id, run);
    return { dispose: () => registered.delete(id) };
  });
  const chosen: string[] = [];
  const offer = (...items: string[]) =>
    new Map(commands.add(items, (item) => Promise.resolve(void chosen.push(item))));

  const fold = offer('reuse', 'fold').get('fold') ?? '';
  for (let later = 1; later < MENUS_KEPT; later++) {
    offer('remove');
  }
  await registered.get(fold)?.();
  assert.deepEqual(chosen, ['fold']);

  offer('remove');
  assert.ok(!registered.has(fold));
  assert.equal(registered.size, MENUS_KEPT);
});

import assert from 'node:assert/strict';
import { eventually, expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario, Visit } from './visit';

const TOY = 'int main() {\n    int unused = 1;\n    unused = 2;\n    return unused;\n}\n';
const BRIL = '@main {\n  x: int = const 1;\n  print x;\n}\n';

async function drop(visit: Visit, name: string, bytes: Buffer, onGraph = false): Promise<void> {
  await (onGraph ? visit.panel.locator('#canvas') : visit.editor()).evaluate(
    (target, file) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(file.bytes)], file.name));
      target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    { name, bytes: [...bytes] },
  );
}

export function editingScenarios(scenario: Scenario): void {
  scenario(
    'it opens on an example with findings, colours, a hover and a fix that can be undone',
    async (visit) => {
      await visit.go();
      await expectText(visit.at('#findings'), /last is never used.*i \* i is already computed.*Line 5/);
      await expectCount(visit.editor().locator('.squiggly-warning'), 1);
      const colourOf = (word: string) =>
        visit
          .editor()
          .getByText(word, { exact: true })
          .last()
          .evaluate((token) => getComputedStyle(token).color);
      await eventually(async () => assert.notEqual(await colourOf('goto'), await colourOf('print')));
      await visit.hover('s^um = sum + t2', /sum is live.*Reaching/s);
      await visit.button('Fixes for line 7');
      await visit.accept('Reuse t1');
      await visit.expectEditor(/t2 = t1/);
      await visit.press('Control+z');
      await visit.expectEditor(/t2 = i \* i/);
    },
  );

  scenario('the fixes open even if the server is slow to find them', async (visit) => {
    await visit.show({ text: 'read a\nb = a\nprint a\n' });
    await expectText(visit.at('#findings'), /b is never used/);
    const [worker] = visit.page.workers().filter((each) => each.url().endsWith('watched.js'));
    assert.ok(worker);
    // The server's next answer is held up for longer than Monaco waits.
    await worker.evaluate(`{
      const post = postMessage;
      self.postMessage = (message) => {
        self.postMessage = post;
        for (const end = Date.now() + 1500; Date.now() < end; );
        post(message);
      };
    }`);
    await visit.button('Fixes for line 2');
    await visit.accept('Remove the dead store');
    await visit.expectEditor(/^read a\nprint a\n$/);
  });

  scenario('findings and inline sets follow the typing', async (visit) => {
    await visit.show({ text: 'read a\nb = a + 1\n' });
    await visit.at('#hints').selectOption('live');
    await visit.append('print a, 😀');
    await expectText(visit.at('#findings'), /😀 is read here/);
    await visit.press('Backspace', 'b');
    await expectText(visit.at('#findings-count'), /No findings/);
    await visit.expectEditor(/b = a \+ 1\s*\{a, b\}/);
  });

  scenario('a rename changes every use, and a refused one says why', async (visit) => {
    await visit.show({ text: 'read first\nread other\nprint first, other\n' });
    for (const name of ['second', 'other']) {
      await visit.click(name === 'second' ? 'read ^first' : 'read ^second');
      await visit.press('F2');
      await visit.at('.rename-input:focus').fill(name);
      await visit.press('Enter');
      await visit.expectEditor(/read second\nread other\nprint second, other/);
    }
    await expectText(visit.at('#notice-text'), /other/);
  });

  scenario('a pasted program gets its language, and a pasted line does not', async (visit) => {
    await visit.show({});
    for (const [language, text] of Object.entries({
      llvm: 'define i32 @f() {\n  ret i32 0\n}\n',
      bril: BRIL,
      tac: '100 (+, a, b, t)\n101 (=, t, _, x)\n',
      toy: TOY,
    })) {
      await visit.paste(text);
      await visit.expectValue('#language', language);
    }
    await expectText(visit.at('#findings'), /assigned to unused is never used/);
    await visit.at('#language').selectOption('bril');
    await expectText(visit.at('#findings'), /Error/);
    await visit.editor().click();
    await visit.page.evaluate(() => navigator.clipboard.writeText('// one more'));
    await visit.press('Control+End', 'Control+v');
    await visit.expectEditor(/one more/);
    await visit.tab('Answers');
    await expectText(visit.at('#answers-problem'), /toy C, not Bril/);
    await visit.expectValue('#language', 'bril');
  });

  scenario(
    'a dropped or chosen file is decoded and recognised, and a binary one is refused',
    async (visit) => {
      await visit.show({});
      await drop(visit, 'notes.txt', Buffer.from(`\uFEFF// größer\n${TOY}`, 'utf16le'));
      await visit.expectEditor(/größer/);
      await visit.expectValue('#language', 'toy');
      await drop(visit, 'old.tac', Buffer.from('# \xc7\xf3\xba\xcd\nprint 1\n', 'latin1'), true);
      await visit.expectEditor(/求和/);
      await visit
        .at('#file')
        .setInputFiles({ name: 'a.bril', mimeType: 'text/plain', buffer: Buffer.from(BRIL) });
      await visit.expectValue('#language', 'bril');
      await drop(visit, 'a.out', Buffer.from('\x7fELF\0\x01\x02'.repeat(9)));
      await expectText(visit.at('#notice-text'), /a\.out was not opened: this is a binary file/);
      assert.deepEqual(await visit.download('Download'), { name: 'a.bril', text: BRIL });
    },
  );

  scenario(
    'nesting that is too deep for a browser gets an error, and the server carries on',
    async (visit) => {
      const [worker] = await eventually(() => {
        const servers = visit.page.workers().filter((each) => each.url().endsWith('watched.js'));
        assert.ok(servers.length > 0);
        return servers;
      });
      await visit.show({
        language: 'toy',
        text: `int main() { return ${'('.repeat(5000)}1${')'.repeat(5000)}; }`,
      });
      await expectText(visit.at('#findings'), /nest/i);
      assert.ok(worker && visit.page.workers().includes(worker));
    },
  );
}

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Console } from '../../src/terminal/console';
import type { Listener } from '../../src/terminal/program';

function started() {
  const seen = { screen: '', input: '', closed: false, stopped: false };
  const listeners: Listener[] = [];
  const screen = { write: (text: string) => (seen.screen += text), close: () => (seen.closed = true) };
  const terminal = new Console(screen, (listener) => {
    listeners.push(listener);
    return {
      write: (input) => (seen.input += input),
      endInput: () => (seen.input += '<end>'),
      stop: () => (seen.stopped = true),
    };
  });
  return { seen, terminal, program: listeners[0] as Listener };
}

test('a line reaches the program on Enter, as it was edited', () => {
  const { seen, terminal } = started();
  terminal.type('\x7f1😀\x7f\x1b[A2');
  assert.deepEqual([seen.input, seen.screen], ['', '1😀\b \b\b \b2']);
  terminal.type('\r3\r\n4\x04');
  assert.equal(seen.input, '12\n3\n4<end>');
});

test('output cannot give the terminal orders', () => {
  const { seen, program } = started();
  program.output('a\x1b]0;title\x07\tb\n');
  assert.equal(seen.screen, 'a\\x1b]0;title\\x07\tb\r\n');
});

test('Ctrl+C stops the program, and only Enter closes what it printed', () => {
  const { seen, terminal, program } = started();
  terminal.type('\x03');
  program.output('late');
  program.exit(2);
  terminal.type('x');
  assert.deepEqual([seen.stopped, seen.closed], [true, false]);
  assert.equal(seen.screen, '^C\r\n[Exit status 130. Press Enter to close.]');
  terminal.type('\r');
  assert.ok(seen.closed);
});

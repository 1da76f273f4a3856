// A program in a process of its own.
import { spawn, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { FAILED, type StartProgram } from './program';

/** A terminal that is sent more falls behind and shows nothing. An endless printer waits for its pipe instead. */
const CHARACTERS_PER_MS = 200;

export function childProgram(
  command: string,
  args: string[],
  options: SpawnOptionsWithoutStdio,
): StartProgram {
  return (listener) => {
    const child = spawn(command, args, { ...options, windowsHide: true });
    // A message is the last thing that a run says, but its pipe may be read first.
    let message = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (message += text));
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      listener.output(text);
      child.stdout.pause();
      setTimeout(() => child.stdout.resume(), text.length / CHARACTERS_PER_MS);
    });
    // The program need not read what is typed.
    child.stdin.on('error', () => undefined);
    child.on('error', (error) => (message += `${error.message}\n`));
    child.on('close', (status) => {
      listener.output(message);
      listener.exit(status ?? FAILED);
    });
    return {
      write: (input) => child.stdin.write(input),
      endInput: () => child.stdin.end(),
      stop: () => child.kill('SIGKILL'),
    };
  };
}

// What an operating system does between a terminal and a program: echo, editing of the line, and Ctrl+C.
import { INTERRUPTED, type Program, type StartProgram } from './program';

/* eslint-disable no-control-regex */
const KEY = /\x1b(?:\[[0-?]*[ -/]*[@-~]|O.|.)?|\r\n?|./gsu;
const CONTROL = /[\0-\x07\x0b\x0c\x0e-\x1f\x7f-\x9f]/g;
/* eslint-enable no-control-regex */
const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/u;
const [CTRL_C, CTRL_D, CTRL_Z, BACKSPACE] = ['\x03', '\x04', '\x1a', '\x7f'];

export interface Screen {
  write(text: string): void;
  close(): void;
}

export class Console {
  private program: Program | undefined;
  private line: string[] = [];

  constructor(
    private readonly screen: Screen,
    start: StartProgram,
  ) {
    this.program = start({
      output: (text) => this.program && this.show(text),
      exit: (status) => this.program && this.finish(status),
    });
  }

  type(keys: string): void {
    const { program } = this;
    if (!program) {
      if (/[\r\n]/.test(keys) || keys === CTRL_C) {
        this.screen.close();
      }
      return;
    }
    for (const key of keys.match(KEY) ?? []) {
      this.press(key, program);
    }
  }

  stop(): void {
    this.program?.stop();
    this.program = undefined;
  }

  private press(key: string, program: Program): void {
    if (key === CTRL_C) {
      this.show('^C');
      this.finish(INTERRUPTED);
    } else if (/^[\r\n]/.test(key)) {
      this.show('\n');
      program.write(`${this.line.splice(0).join('')}\n`);
    } else if (key === CTRL_D || key === CTRL_Z) {
      program.write(this.line.splice(0).join(''));
      program.endInput();
    } else if (key === BACKSPACE || key === '\b') {
      const last = this.line.pop();
      this.show(last ? '\b \b'.repeat(WIDE.test(last) ? 2 : 1) : '');
    } else if (key === '\t' || key.search(CONTROL) < 0) {
      this.line.push(key);
      this.show(key === '\t' ? ' ' : key);
    }
  }

  /** What a program prints cannot give the terminal orders. */
  private show(text: string): void {
    const spelled = (char: string) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
    this.screen.write(text.replace(CONTROL, spelled).replaceAll('\n', '\r\n'));
  }

  private finish(status: number): void {
    this.stop();
    this.show(`\n[Exit status ${status}. Press Enter to close.]`);
  }
}

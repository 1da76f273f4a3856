// Runs the tacls command in a worker of its own, so that an endless program leaves the editor working.
import type { Command, FromWorker } from '../../../wasm/src/messages';
import { languageNamed } from '../built';
import type { Work } from '../state/work';
import { TaclsWorker } from './worker';

const STOPPED = 'Stopped.';

export interface Outcome {
  status: number;
  /** What it wrote to standard error, in the page's words. */
  messages: string;
}

export function fileNameOf({ language }: Work, stem = 'program'): string {
  return `${stem}${languageNamed(language)?.extension ?? ''}`;
}

/** The user has seen no command and no file. So `tacls: program.tac:3:1: …` becomes `Line 3: …`. */
function forThePage(messages: string): string {
  return messages
    .replace(/^tacls: /gm, '')
    .replace(/^(program|BEFORE|AFTER)(?:\.\w+)?:(\d+):\d+: /gm, '$1, line $2: ')
    .replace(/^program(?:\.\w+)?[,:] /gm, '')
    .replace(
      /^(line \d|statement |the |there |this |stopped )/gm,
      (start) => start.charAt(0).toUpperCase() + start.slice(1),
    )
    .trim();
}

export class Commands {
  private worker: TaclsWorker | undefined;
  private listener: ((message: FromWorker) => void) | undefined;

  /** Loading takes seconds, so it can be begun before there is a command. */
  prepare(): TaclsWorker {
    if (!this.worker) {
      const worker = new TaclsWorker('commands');
      worker.onMessage = (message) => this.worker === worker && this.listener?.(message);
      void worker.ended.then(() => (this.worker = this.worker === worker ? undefined : this.worker));
      this.worker = worker;
    }
    return this.worker;
  }

  /** Stops any command that is still running. */
  async run(command: Omit<Command, 'type'>, onOutput: (text: string) => void): Promise<Outcome> {
    this.stop();
    const worker = this.prepare();
    let messages = '';
    let exit: (status: number) => void;
    const exited = new Promise<number>((resolve) => (exit = resolve));
    const listener = (this.listener = (message) => {
      if (message.type === 'exit') {
        exit(message.status);
      } else if (message.type === 'output' && message.stream === 'stdout') {
        onOutput(message.text);
      } else if (message.type === 'output') {
        messages += message.text;
      }
    });
    try {
      await worker.ready;
      worker.port.postMessage({ type: 'command', ...command } satisfies Command);
      const end = await Promise.race([exited, worker.ended]);
      if (typeof end === 'string') {
        throw new Error(end);
      }
      return { status: end, messages: forThePage(messages) };
    } finally {
      this.listener = this.listener === listener ? undefined : this.listener;
    }
  }

  /** A running program reads no messages, so only ending its worker stops it. */
  stop(): void {
    if (this.listener) {
      this.worker?.end(STOPPED);
      this.worker = this.listener = undefined;
    }
  }
}

// A tacls command in a web worker. That cannot wait for input, so a run that wants more starts again with it.
// Runs are deterministic, so it prints the same again, and that part is left out.
import type { Command, FromWorker } from '../../../wasm/src/messages';
import { FAILED, type StartProgram } from './program';

export function workerProgram(
  startWorker: () => Worker,
  args: string[],
  files: Command['files'],
): StartProgram {
  return (listener) => {
    const worker = startWorker();
    const command: Command = { type: 'command', args, files, input: '', moreInput: true };
    let [isStarved, hasNews] = [true, true];
    let [shown, printed] = [0, 0];

    function runIfWanted(): void {
      if (isStarved && hasNews) {
        [isStarved, hasNews, printed] = [false, false, 0];
        worker.postMessage(command);
      }
    }
    function give(input: string, moreInput: boolean): void {
      if (command.moreInput) {
        Object.assign(command, { input: command.input + input, moreInput });
        hasNews = true;
        runIfWanted();
      }
    }
    function end(status: number, message = ''): void {
      worker.terminate();
      listener.output(message);
      listener.exit(status);
    }

    worker.onerror = () => end(FAILED, 'tacls: the built-in Python could not be loaded\n');
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === 'output') {
        listener.output(data.text.slice(shown - printed));
        printed += data.text.length;
        shown = Math.max(shown, printed);
      } else if (data.type === 'starved') {
        isStarved = true;
        runIfWanted();
      } else if (data.type === 'exit') {
        end(data.status);
      } else if (data.type === 'died') {
        end(FAILED, `tacls: the built-in Python has stopped: ${data.reason}\n`);
      }
    };
    runIfWanted();
    return {
      write: (input) => give(input, true),
      endInput: () => give('', false),
      stop: () => worker.terminate(),
    };
  };
}

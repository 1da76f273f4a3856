// The web worker that runs tacls. messages.ts has what it is told and what it says.
import './classicWorker';
import { TACLS } from '../files';
import type { Command, FromWorker, Start } from '../messages';
import { reasonOf, startRuntime, type Runtime } from '../runtime';
import { nextTask, Turns } from '../turns';
import { runCommand } from './commands';
import { download } from './download';

const post: (message: FromWorker) => void = (message) => postMessage(message);
const turns = new Turns();
/** What has come after `start`, and has not been dealt with. */
const inbox: unknown[] = [];

function die(error: unknown): void {
  post({ type: 'died', reason: reasonOf(error) });
  close();
}

async function start({ job, base }: Start): Promise<void> {
  const folder = new URL(base.replace(/\/?$/, '/'), location.href).href;
  await download(folder, (loaded, total) => post({ type: 'progress', loaded, total }));
  const tacls = new Uint8Array(await (await fetch(folder + TACLS)).arrayBuffer());
  const runtime = await startRuntime(folder, tacls);
  runtime.pyodide.runPython('import small_stack; small_stack.fit()');
  const turn = job === 'serve' ? serving(runtime) : commanding(runtime);
  post({ type: 'ready' });
  await turns.run(turn);
}

function serving({ glue }: Runtime): () => Promise<number | undefined> | number | undefined {
  const turn = glue.serve({
    take: () => (inbox.length > 0 ? new TextEncoder().encode(JSON.stringify(inbox.shift())) : undefined),
    gather: nextTask,
    send: (message) => postMessage(JSON.parse(message)),
    end(status) {
      post({ type: 'exit', status });
      close();
    },
    endWithEditor: () => undefined,
    pathOf: () => undefined,
  });
  // Where WebAssembly can be suspended, an edit gets through in the middle of slow work, and stops it.
  return 'Suspending' in WebAssembly ? () => turn.callPromising() : turn;
}

function commanding(runtime: Runtime): () => undefined {
  return () => {
    for (const command of inbox.splice(0)) {
      runCommand(runtime, command as Command, post);
    }
  };
}

addEventListener('error', (event) => {
  // Or the page would hear of it twice.
  event.preventDefault();
  die(event.error ?? event.message);
});
addEventListener('unhandledrejection', (event) => die(event.reason));
onmessage = (first: MessageEvent<Start>) => {
  onmessage = (event) => {
    inbox.push(event.data);
    turns.wake();
  };
  start(first.data).catch(die);
};

// Runs the program on the user's input. Only the Run button starts a run, so a link cannot.
import { runArguments } from '../../src/commands/runArguments';
import { messageOf } from '../../src/errors';
import { button, byId } from '../../webview/dom';
import { bindText, counted } from '../page/controls';
import { type Commands, fileNameOf, type Outcome } from '../server/commands';
import type { Session } from '../state/session';

const MOST_CHARACTERS = 50_000;
/** Laying out that much text is slow. Without a pause, an endless printer would leave no time for Stop. */
const DRAWING_PAUSE_MS = 150;
const COUNT = /^total_dyn_inst: (\d+)\n/m;

export function setUpRun(session: Session, commands: Commands): void {
  const [output, verdict] = [byId('output', HTMLElement), byId('verdict', HTMLElement)];
  const cut = byId('output-cut', HTMLElement);
  let running: Promise<void> | undefined;
  let printed = '';
  let drawing: ReturnType<typeof setTimeout> | undefined;
  bindText(session, byId('arguments', HTMLInputElement), 'arguments');
  bindText(session, byId('input', HTMLTextAreaElement), 'input');

  function clear(): void {
    printed = output.textContent = verdict.textContent = '';
    cut.hidden = true;
  }

  function show(text: string): void {
    const all = printed + text;
    cut.hidden &&= all.length <= MOST_CHARACTERS;
    printed = all.slice(-MOST_CHARACTERS);
    drawing ??= setTimeout(draw, DRAWING_PAUSE_MS);
  }

  function draw(): void {
    clearTimeout(drawing);
    drawing = undefined;
    output.textContent = printed;
    output.scrollTop = output.scrollHeight;
  }

  async function run(): Promise<void> {
    const { work } = session;
    clear();
    toggle.textContent = 'Stop';
    verdict.textContent = 'Running…';
    verdict.className = '';
    const args = runArguments(fileNameOf(work), work.language, work.arguments).toSpliced(1, 0, '--count');
    try {
      const outcome = await commands.run(args, work, show);
      verdict.textContent = described(outcome);
      verdict.className = outcome.status === 0 ? '' : 'failed';
    } catch (error) {
      verdict.textContent = messageOf(error);
    }
    draw();
    toggle.textContent = 'Run';
    running = undefined;
  }

  // One button, so that the keyboard's focus is on Stop while the program runs.
  const toggle = button('start', () => (running ? commands.stop() : void (running = run())));
  session.onOpen(() => {
    if (running) {
      commands.stop();
    }
    void Promise.resolve(running).then(clear);
  });
}

function described({ status, messages }: Outcome): string {
  const count = COUNT.exec(messages)?.[1];
  const ending = count && status === 0 ? `Finished after ${counted(Number(count), 'instruction')}.` : '';
  return (messages.replace(COUNT, '') + ending).trim();
}

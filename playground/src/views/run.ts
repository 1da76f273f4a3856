// Runs the program, or one of its functions, on the user's input.
import { runArguments, runnable, signatureOf } from '../../../web-shared/src/runArguments';
import { byId } from '../../../web-shared/webview/dom';
import { bindText } from '../page/controls';
import { type Commands, fileNameOf } from '../server/commands';
import { type Parts, whileShown } from './live';
import { onDemand } from './onDemand';

const MOST_CHARACTERS = 50_000;
/** Laying out that much text is slow. Without a pause, an endless printer would leave no time for Stop. */
const DRAWING_PAUSE_MS = 150;

export function setUpRun(parts: Parts, commands: Commands): void {
  const { session } = parts;
  const [output, verdict] = [byId('output', HTMLElement), byId('verdict', HTMLElement)];
  const [cut, panel] = [byId('output-cut', HTMLElement), byId('run', HTMLElement)];
  const chosenFunction = offerFunctions(parts);
  let printed = '';
  let drawing: ReturnType<typeof setTimeout> | undefined;
  bindText(session, byId('arguments', HTMLInputElement), 'arguments');
  bindText(session, byId('input', HTMLTextAreaElement), 'input');

  function add(text: string): void {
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

  byId('arguments', HTMLElement).addEventListener('keydown', ({ key, isComposing }) => {
    if (key === 'Enter' && !isComposing) {
      run();
    }
  });

  const run = onDemand(session, commands, {
    button: 'start',
    status: verdict,
    working: 'Running…',
    fields: ['text', 'language', 'input', 'arguments', 'function'],
    outdated: () => 'You have made changes since the last run. Run it again.',
    perform() {
      const { work } = session;
      const file = fileNameOf(work);
      const args = runArguments(file, work.language, work.arguments, chosenFunction());
      return commands.run({ args, files: { [file]: work.text }, input: work.input }, add).finally(draw);
    },
    show({ status, messages }) {
      verdict.textContent = messages;
      verdict.classList.toggle('failed', status !== 0);
      // On a low screen the output lies below the fold.
      panel.scrollTop = panel.scrollHeight;
    },
    clear() {
      printed = output.textContent = '';
      cut.hidden = true;
    },
  });
}

/** Fills the menu of functions. Gives the way to ask for the choice, which is empty for the whole program. */
function offerFunctions({ session, editor, server }: Parts): () => string {
  const menu = byId('run-function', HTMLSelectElement);
  /** The text whose functions are in the menu. */
  let listed: string | undefined;
  const isOffered = (name: string) => [...menu.options].some(({ value }) => value === name);
  const showChoice = () => (menu.value = isOffered(session.work.function) ? session.work.function : '');
  menu.addEventListener('change', () => session.change({ function: menu.value }));
  session.onOpen(() => {
    menu.hidden = true;
    listed = undefined;
  });

  whileShown(session, 'run', ['text', 'language'], async () => {
    const { text } = session.work;
    const place = { textDocument: editor.identity(), position: editor.cursor };
    const found = await server.request('tacls/functions', place).catch(() => null);
    const functions = runnable(found);
    const options = functions.map((each) => new Option(signatureOf(each), each.name));
    const [lone] = options;
    if (
      lone &&
      options.length === 1 &&
      (!found?.runsWhole || found.functions.length === 1 || lone.value === 'main')
    ) {
      // It runs without being named. The menu still shows what it takes.
      lone.value = '';
    } else {
      options.unshift(new Option(found?.runsWhole ? 'The whole program' : 'Choose a function', ''));
    }
    menu.replaceChildren(...options);
    menu.hidden = functions.length === 0;
    listed = text;
    showChoice();
  });

  // A function that the program no longer has is not shown as chosen, and so is not run.
  return () => (listed === session.work.text ? menu.value : session.work.function);
}

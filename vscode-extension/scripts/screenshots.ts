// Takes the pictures in docs/images from the packaged extension in real VS Code.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CALLS, QUADRUPLES } from '../test/e2e/files';
import { expectText } from '../../web-shared/test/harness/eventually';
import { Workbench } from '../test/harness/workbench';
import { REPOSITORY_ROOT, runScript, SHARED_ROOT } from '../../web-shared/scripts/exec';

const IMAGES = path.join(REPOSITORY_ROOT, 'docs', 'images');
const EDITOR = { width: 820, height: 500 };
const WITH_PANEL = { width: 1120, height: 860 };
const FADE_MS = 700;
const WITHOUT_WARNINGS = ['power.tac', 'formula.tac', 'average.toy', 'calls.toy'];

const SETTINGS = {
  'breadcrumbs.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.lineNumbersMinChars': 3,
  'editor.occurrencesHighlight': 'off',
  'editor.scrollBeyondLastLine': false,
  'window.autoDetectColorScheme': true,
  'workbench.preferredDarkColorTheme': 'Dark Modern',
  'workbench.preferredLightColorTheme': 'Light Modern',
};

/** An example without its first line, which tells the reader what to try. */
function example(name: string): string {
  return fs.readFileSync(path.join(SHARED_ROOT, 'examples', name), 'utf8').replace(/^.*\n/, '');
}

async function begin(code: Workbench, file: string, theme: 'light' | 'dark', size: typeof EDITOR) {
  await code.reset();
  await code.page.setViewportSize(size);
  await code.page.emulateMedia({ colorScheme: theme });
  await code.page.locator(`.monaco-workbench.${theme === 'light' ? 'vs' : 'vs-dark'}`).waitFor();
  await code.open(file);
  if (!WITHOUT_WARNINGS.includes(file)) {
    await code.editor().locator('.squiggly-warning').first().waitFor();
  }
  await code.editor().locator('.codelens-decoration a').first().waitFor();
}

async function shoot(code: Workbench, name: string): Promise<void> {
  await sleep(FADE_MS);
  await code.page.locator('.part.editor').screenshot({ path: path.join(IMAGES, name), caret: 'initial' });
  console.log(`docs/images/${name}`);
}

async function editorPictures(code: Workbench): Promise<void> {
  await begin(code, 'dot.tac', 'dark', EDITOR);
  await code.hover('t^1 = 4 * i', /live/i);
  await shoot(code, 'hover.png');

  await begin(code, 'dot.tac', 'light', EDITOR);
  await code.offer('t3 = 4 ^* i', 'Reuse t1 for 4 * i');
  await shoot(code, 'quick-fix.png');

  await begin(code, 'dot.tac', 'light', EDITOR);
  await code.command('tacls: Choose Inlay Hints…');
  await code.pick('Live variables');
  await code.expectEditor(/a, b, i/);
  await shoot(code, 'inlay-hints.png');
  await code.command('tacls: Choose Inlay Hints…');
  await code.pick('Off');
}

async function listingPicture(code: Workbench): Promise<void> {
  await begin(code, 'quads.tac', 'light', EDITOR);
  await code.hover('| 2 | ^* ', /Read as/);
  await shoot(code, 'notation.png');
}

async function panelPicture(
  code: Workbench,
  file: string,
  theme: 'light' | 'dark',
  analysis: string,
  steps: number,
) {
  await begin(code, file, theme, WITH_PANEL);
  await code.command('tacls: Show Flow Graph');
  await code.webview.locator('.block').first().waitFor();
  await code.webview.locator('#analysis').selectOption(analysis);
  await code.webview.locator('#stepping').click();
  await expectText(code.webview.locator('#progress'), /Initial/);
  await code.press(...Array<string>(steps).fill('ArrowRight'));
  await code.webview.locator('#canvas').blur();
  await code.page.mouse.move(0, 0);
  await shoot(code, `flow-graph-${theme}.png`);
}

async function diagramPictures(code: Workbench): Promise<void> {
  await begin(code, 'power.tac', 'light', WITH_PANEL);
  await code.command('tacls: Show Register Allocation');
  await code.webview.locator('#registers').selectOption('3');
  await code.webview.locator('.node.marked').hover();
  await shoot(code, 'registers.png');

  await begin(code, 'formula.tac', 'dark', WITH_PANEL);
  await code.command('tacls: Show DAGs of Blocks');
  await code.webview.locator('.node', { hasText: 't1, t4' }).locator('.label').click();
  await shoot(code, 'dag.png');

  await begin(code, 'calls.toy', 'light', WITH_PANEL);
  await code.command('tacls: Show Call Graph');
  await code.webview.locator('.label:text-is("add")').click();
  await shoot(code, 'call-graph.png');
}

async function checkingPictures(code: Workbench): Promise<void> {
  await begin(code, 'exercise.tac', 'light', EDITOR);
  await code.hover('c = b - a          # expect ^live', /lacks i/);
  await shoot(code, 'answers.png');

  await begin(code, 'average.toy', 'light', { ...WITH_PANEL, height: EDITOR.height });
  await code.command('tacls: Compare Behaviour With…');
  await code.pick('average.tac');
  await code.editor(1).locator('.squiggly-warning').waitFor();
  await shoot(code, 'compare.png');
}

/** The example, with one slip that spoils the answers above it. */
function workedExercise(): string {
  const answers = ['a, c, i', 'a, b', 'a, c', 'a, c, i', 'a, c, i', '{}'];
  return example('exercise.tac').replace(/\?/g, () => answers.shift() ?? '');
}

runScript(async () => {
  const files = {
    'dot.tac': example('tour.tac'),
    'area.toy': example('tour.toy'),
    'quads.tac': QUADRUPLES,
    'calls.toy': CALLS,
    'power.tac': example('registers.tac'),
    'formula.tac': example('dag.tac'),
    'exercise.tac': workedExercise(),
    'average.toy':
      'int main() {\n    int a = input();\n    int b = input();\n    print(a);\n    print((a + b) / 2);\n}\n',
    'average.tac':
      'func main()\n    read a\n    read b\n    print a\n    t1 = a + b\n    t2 = t1 >> 1\n    print t2\nend\n',
  };
  const code = await Workbench.launch({ files, settings: SETTINGS });
  try {
    await code.command('View: Toggle Primary Side Bar Visibility');
    await editorPictures(code);
    await listingPicture(code);
    await panelPicture(code, 'dot.tac', 'light', 'live', 3);
    await panelPicture(code, 'area.toy', 'dark', 'live', 3);
    await diagramPictures(code);
    await checkingPictures(code);
  } finally {
    await code.close();
  }
});

// The optimised program as a diff, with the reason for each rewrite.
import { editor as monaco } from 'monaco-editor/editor';
import type { Catalog, Optimized } from '../../../web-shared/src/protocol';
import { button, byId, html } from '../../../web-shared/webview/dom';
import { commonOptions } from '../editor/options';
import { actionButton, bindMenu, counted } from '../page/controls';
import { keepCurrent, type Parts, PROGRAM } from './live';

const MOST_LISTED = 500;
/** In a narrower view, one text above the other is easier to read. */
const SIDE_BY_SIDE_EMS = 42;
const DEPENDS_ON = [...PROGRAM, 'pass' as const];

export function setUpOptimised({ session, editor, server }: Parts, catalog: Promise<Catalog>): void {
  const models = { original: monaco.createModel(''), modified: monaco.createModel('') };
  let diff: monaco.IStandaloneDiffEditor | undefined;
  const apply = button('apply', () => editor.replaceText(models.modified.getValue()));
  const passes = catalog.then(({ passes }) =>
    passes.map(({ name, summary }) => ({ name, title: `${name}: ${summary}` })),
  );
  bindMenu(session, 'pass', 'pass', passes);
  // The diff is of an older text until it has been made again.
  session.watch(DEPENDS_ON, () => (apply.disabled = true));

  function row({ line, place, title, reason }: Optimized['rewrites'][number]): HTMLElement {
    const range = { start: { line: line - 1, character: 0 }, end: { line, character: 0 } };
    const link = actionButton('place', place.replace(/^l/, 'L'), () => {
      editor.select(range);
      diff?.getOriginalEditor().revealLineInCenter(line);
    });
    return html('li', '', link, html('div', 'message', title, html('div', 'reason', reason)));
  }

  keepCurrent(session, 'optimised', ['pass'], async () => {
    const asked = session.work;
    const { text, language, pass } = asked;
    const found = await server.request('tacls/optimize', {
      textDocument: editor.identity(),
      passes: pass ? [pass] : undefined,
    });
    if (found.rewrites.length === 0) {
      throw new Error(pass ? 'This pass finds nothing to change.' : 'The optimiser finds nothing to change.');
    }
    for (const [model, value] of [
      [models.original, text],
      [models.modified, found.text],
    ] as const) {
      monaco.setModelLanguage(model, language);
      model.setValue(value);
    }
    diff ??= diffOf(models);
    diff.revealFirstDiff();
    byId('rewrites-count', HTMLElement).textContent =
      `${counted(found.rewrites.length, 'rewrite')}, in order`;
    byId('rewrites', HTMLElement).replaceChildren(...found.rewrites.slice(0, MOST_LISTED).map(row));
    apply.disabled = DEPENDS_ON.some((field) => session.work[field] !== asked[field]);
  });
}

function diffOf(models: monaco.IDiffEditorModel): monaco.IStandaloneDiffEditor {
  const diff = monaco.createDiffEditor(byId('diff', HTMLElement), {
    ...commonOptions(),
    readOnly: true,
    tabFocusMode: true,
    originalAriaLabel: 'The program',
    modifiedAriaLabel: 'The optimised program',
    wordWrap: 'on',
    renderOverviewRuler: false,
    renderGutterMenu: false,
    renderMarginRevertIcon: false,
    folding: false,
  });
  diff.setModel(models);
  // Monaco stops wrapping the original while it shows one text, and does not start again.
  const original = diff.getOriginalEditor();
  original.onDidChangeConfiguration(() => {
    if (original.getOption(monaco.EditorOption.wordWrapOverride1) !== 'off') {
      original.updateOptions({ wordWrapOverride2: 'inherit' });
    }
  });
  const modified = diff.getModifiedEditor();
  let fontSize = 0;
  const followFont = () => {
    const now = modified.getOption(monaco.EditorOption.fontSize);
    if (now !== fontSize) {
      fontSize = now;
      diff.updateOptions({ renderSideBySideInlineBreakpoint: SIDE_BY_SIDE_EMS * fontSize });
    }
  };
  modified.onDidChangeConfiguration(followFont);
  followFont();
  return diff;
}

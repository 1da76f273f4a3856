// What all the page's editors have in common.
import { editor } from 'monaco-editor/editor';

const FONT_SIZE = 15;
let scale = 1;

export function commonOptions(): editor.IEditorOptions {
  return {
    automaticLayout: true,
    fontSize: FONT_SIZE * scale,
    fontFamily: getComputedStyle(document.body).getPropertyValue('--code-font'),
    lineNumbersMinChars: 3,
    minimap: { enabled: false },
    padding: { top: 8 },
    scrollBeyondLastLine: false,
    // So that a page around the playground can be scrolled past it.
    scrollbar: { alwaysConsumeMouseWheel: false },
    stickyScroll: { enabled: false },
    fixedOverflowWidgets: true,
    guides: { indentation: false },
    unusualLineTerminators: 'off',
    colorDecorators: false,
    links: false,
    unicodeHighlight: { ambiguousCharacters: false },
  };
}

export function scaleEditors(factor: number): void {
  scale = factor;
  for (const each of [...editor.getEditors(), ...editor.getDiffEditors()]) {
    each.updateOptions({ fontSize: FONT_SIZE * scale });
  }
}

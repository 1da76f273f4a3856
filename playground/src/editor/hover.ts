// The hover. Monaco's own client would drop its links, and Monaco sizes it for a line or two of documentation.
import { editor, languages } from 'monaco-editor/editor';
import type { Hover, MarkupContent } from 'vscode-languageserver-protocol';
import { SHOW_SETS } from './wholeSets';

/** In pixels. Monaco keeps a hover this far from the top and the bottom of the window. */
const MARGIN = 32;

export function setUpHover(ask: (method: string, params: object) => Promise<unknown>): void {
  editor.getEditors().forEach(giveHoverRoom);
  editor.getEditors().forEach(closeHoverByTouch);
  languages.registerHoverProvider('*', {
    async provideHover(model, { lineNumber, column }) {
      const found = (await ask('textDocument/hover', {
        textDocument: { uri: model.uri.toString() },
        position: { line: lineNumber - 1, character: column - 1 },
      })) as (Hover & { contents: MarkupContent }) | null;
      return (
        found && {
          // A link may run this one command, which only shows text.
          contents: [{ value: found.contents.value, isTrusted: { enabledCommands: [SHOW_SETS] } }],
          range: found.range && {
            startLineNumber: found.range.start.line + 1,
            startColumn: found.range.start.character + 1,
            endLineNumber: found.range.end.line + 1,
            endColumn: found.range.end.character + 1,
          },
        }
      );
    },
  });
}

/** Monaco closes a hover only for a mouse or a key. */
function closeHoverByTouch(view: editor.ICodeEditor): void {
  window.addEventListener(
    'pointerdown',
    ({ pointerType, target }) => {
      if (
        pointerType !== 'mouse' &&
        target instanceof Element &&
        !target.closest('.monaco-resizable-hover')
      ) {
        view.trigger('playground', 'editor.action.hideHover', undefined);
      }
    },
    { capture: true },
  );
}

/** Tells hover.css how much room there is on the roomier side of the line, before Monaco measures and places the hover. */
function giveHoverRoom(view: editor.ICodeEditor): void {
  const layOut = view.layoutContentWidget.bind(view);
  view.layoutContentWidget = (widget) => {
    const box = widget.getDomNode();
    const position = box.classList.contains('monaco-resizable-hover') && widget.getPosition()?.position;
    const line = position && view.getScrolledVisiblePosition(position);
    if (line) {
      const above = view.getContainerDomNode().getBoundingClientRect().top + line.top;
      const room = Math.max(above, innerHeight - above - line.height) - MARGIN;
      box.style.setProperty('--room', `${Math.floor(room)}px`);
    }
    layOut(widget);
  };
}

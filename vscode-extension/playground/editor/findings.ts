// The list of findings under the editor, each with its reasons.
import { editor as monaco, MarkerSeverity } from 'monaco-editor/editor';
import { button, byId, html } from '../../webview/dom';
import { actionButton, counted } from '../page/controls';
import { type Editor, fromMonaco } from './editor';

const MOST_LISTED = 100;
const KINDS = {
  [MarkerSeverity.Error]: 'Error',
  [MarkerSeverity.Warning]: 'Warning',
  [MarkerSeverity.Info]: 'Note',
  [MarkerSeverity.Hint]: 'Hint',
};

export function listFindings(editor: Editor): void {
  const list = byId('findings', HTMLElement);
  const heading = button('findings-count', () => {
    heading.ariaExpanded = String(list.hidden);
    list.hidden = !list.hidden;
  });
  let listed = '';

  function row(marker: monaco.IMarker): HTMLElement {
    const { severity, startLineNumber: line, message, relatedInformation = [] } = marker;
    const place = actionButton('place', `Line ${line}`, () => {
      editor.select(fromMonaco(marker));
      editor.focus();
    });
    const fix = actionButton('fix', 'Fixes…', () => {
      editor.select(fromMonaco(marker));
      editor.perform('editor.action.quickFix');
    });
    fix.setAttribute('aria-label', `Fixes for line ${line}`);
    const reasons = relatedInformation.map((note) =>
      html('div', 'reason', `Line ${note.startLineNumber}: ${note.message}`),
    );
    const kind = html('span', `kind ${KINDS[severity].toLowerCase()}`, KINDS[severity]);
    return html('li', '', kind, place, html('div', 'message', message, ...reasons), fix);
  }

  monaco.onDidChangeMarkers(() => {
    const markers = monaco
      .getModelMarkers({ resource: editor.uri })
      .sort((a, b) => b.severity - a.severity || a.startLineNumber - b.startLineNumber);
    const shown = markers.slice(0, MOST_LISTED);
    const count = markers.length > 0 ? counted(markers.length, 'finding') : 'No findings';
    heading.textContent = markers.length > shown.length ? `The first ${shown.length} of ${count}` : count;
    // Building the same list again would take the keyboard's focus out of it.
    const signature = JSON.stringify(shown);
    if (signature !== listed) {
      listed = signature;
      list.replaceChildren(...shown.map(row));
    }
  });
}

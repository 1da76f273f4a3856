// The list of findings under the editor, each with its reasons.
import { editor as monaco, MarkerSeverity } from 'monaco-editor/editor';
import type { CodeAction } from 'vscode-languageserver-protocol';
import { Refresher } from '../../../web-shared/src/refresher';
import { button, byId, html } from '../../../web-shared/webview/dom';
import { actionButton, counted } from '../page/controls';
import type { Server } from '../server/server';
import { type Editor, fromMonaco } from './editor';

const MOST_LISTED = 100;
/** The server does one thing at a time, so it is asked about fixes only in a pause in the typing. */
const DELAY_MS = 300;
const KINDS = {
  [MarkerSeverity.Error]: 'Error',
  [MarkerSeverity.Warning]: 'Warning',
  [MarkerSeverity.Info]: 'Note',
  [MarkerSeverity.Hint]: 'Hint',
};

export function listFindings(editor: Editor, server: Server): void {
  const list = byId('findings', HTMLElement);
  const heading = button('findings-count', () => {
    heading.ariaExpanded = String(list.hidden);
    list.hidden = !list.hidden;
  });
  let listed = '';
  let rows: Row[] = [];

  function row(marker: monaco.IMarker): Row {
    const { severity, startLineNumber: line, message, relatedInformation = [] } = marker;
    const place = actionButton('place', `Line ${line}`, () => editor.goTo(fromMonaco(marker)));
    const fix = actionButton('fix', 'Fixes…', () => {
      editor.select(fromMonaco(marker));
      editor.perform('editor.action.quickFix');
    });
    fix.setAttribute('aria-label', `Fixes for line ${line}`);
    // Until the server is asked, a finding that has only moved is as it was. Its button would blink otherwise.
    fix.hidden = rows.find((earlier) => earlier.marker.message === message)?.fix.hidden ?? true;
    const reasons = relatedInformation.map((note) =>
      html('div', 'reason', `Line ${note.startLineNumber}: ${note.message}`),
    );
    const kind = html('span', `kind ${KINDS[severity].toLowerCase()}`, KINDS[severity]);
    return {
      marker,
      fix,
      item: html('li', '', kind, place, html('div', 'message', message, ...reasons), fix),
    };
  }

  const fixFinder = new Refresher(async () => {
    const [asked, textDocument] = [rows, editor.identity()];
    for (const { marker, fix } of asked) {
      if (rows !== asked || editor.version !== textDocument.version) {
        return;
      }
      const params = {
        textDocument,
        range: fromMonaco(marker),
        context: { diagnostics: [], only: ['quickfix'] },
      };
      const actions = await server
        .call<CodeAction[] | null>('textDocument/codeAction', params)
        .catch(() => null);
      fix.hidden = !actions?.some((action) => mends(action, marker));
    }
    list.ariaBusy = String(rows !== asked);
  }, DELAY_MS);

  function findFixes(): void {
    list.ariaBusy = 'true';
    fixFinder.request();
  }

  // An edit can give a finding a fix, or take it away, without changing the finding.
  editor.onEdit(findFixes);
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
      rows = shown.map(row);
      list.replaceChildren(...rows.map(({ item }) => item));
      findFixes();
    }
  });
}

interface Row {
  marker: monaco.IMarker;
  item: HTMLElement;
  fix: HTMLElement;
}

/** To ignore a finding is no fix. The actions for an answer or a language name no finding, and are for the line. */
function mends({ title, diagnostics }: CodeAction, marker: monaco.IMarker): boolean {
  const { start } = fromMonaco(marker);
  return (
    diagnostics?.some(
      ({ code, range, message }) =>
        message === marker.message && range.start.line === start.line && !title.startsWith(`Ignore ${code} `),
    ) ?? true
  );
}

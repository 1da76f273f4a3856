// The whole of the sets that a hover or an inline set has cut short, in a dialog.
import { editor, type languages } from 'monaco-editor/editor';
import { messageOf } from '../../../web-shared/src/errors';
import type { Position } from '../../../web-shared/src/protocol';
import { sheet } from '../../../web-shared/webview/diagram/sheet';
import { html } from '../../../web-shared/webview/dom';
import { actionButton } from '../page/controls';
import { tell } from '../page/notice';
import type { Server } from '../server/server';

export const SHOW_SETS = 'tacls.showSets';
/** In pixels. A finger that moves further is scrolling. */
const STEADY = 10;

type Place = [uri: string, position: Position, analysis?: string];

export function setUpWholeSets(server: Server): void {
  const dialog = Object.assign(document.createElement('dialog'), { id: 'whole-sets' });
  const sheets = Object.assign(html('div', ''), { tabIndex: 0 });
  const close = actionButton('end', 'Close', () => dialog.close());
  dialog.setAttribute('closedby', 'any');
  dialog.setAttribute('aria-label', 'The whole sets');
  dialog.append(html('div', 'line', html('h2', '', 'The whole sets'), close), sheets);
  document.body.append(dialog);

  async function show(...[uri, position, analysis]: Place): Promise<void> {
    try {
      const params = { textDocument: { uri }, position, analysis };
      const found = await server.request('tacls/sets', params);
      if (!found) {
        throw new Error('There is no statement there now.');
      }
      sheets.replaceChildren(...found.tables.map(sheet));
      editor.getEditors().forEach((view) => view.trigger('playground', 'editor.action.hideHover', undefined));
      dialog.showModal();
      sheets.scrollTop = 0;
    } catch (error) {
      tell(messageOf(error));
    }
  }

  editor.registerCommand(SHOW_SETS, (_, ...place: Place) => void show(...place));
  editor.getEditors().forEach((view) => onPressedHint(view, (place) => void show(...place)));
}

/** Monaco follows a link in an inline set only while Ctrl is held, and a tablet has no such key. */
function onPressedHint(view: editor.ICodeEditor, listener: (place: Place) => void): void {
  const container = view.getContainerDomNode();
  let pressed: { x: number; y: number; place: Place | undefined } | undefined;
  container.addEventListener(
    'pointerdown',
    ({ clientX: x, clientY: y, button }) =>
      (pressed = { x, y, place: button ? undefined : linkAt(view, x, y) }),
    { capture: true },
  );
  container.addEventListener('pointerup', ({ clientX, clientY }) => {
    if (pressed?.place && Math.hypot(clientX - pressed.x, clientY - pressed.y) < STEADY) {
      listener(pressed.place);
    }
  });
}

function linkAt(view: editor.ICodeEditor, x: number, y: number): Place | undefined {
  // Monaco's types leave out which part of a hint is at a point.
  const target = view.getTargetAtClientPoint(x, y) as {
    detail?: {
      injectedText?: { options: { attachedData?: { part?: languages.InlayHintLabelPart } } } | null;
    };
  } | null;
  const command = target?.detail?.injectedText?.options.attachedData?.part?.command;
  return command?.id === SHOW_SETS ? (command.arguments as Place) : undefined;
}

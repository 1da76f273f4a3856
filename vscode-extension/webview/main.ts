// The flow graph page: joins the toolbar, the keyboard and the extension's messages to the view.
import type { FromWebview, Scene, ToWebview } from '../src/panel/messages';
import { button, byId } from './dom';
import { flowPicture } from './flow/picture';
import { GraphView } from './graphView';
import { bindKeys } from './keys';

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;

const vscode = acquireVsCodeApi();
const view = new GraphView();
const state = { analysis: 'live', stepping: false, dominators: false };
let scene: Scene | undefined;

function ask(): void {
  vscode.postMessage({ type: 'query', query: { analysis: state.analysis, stepping: state.stepping } });
}

function redraw(): void {
  if (scene) {
    view.show(flowPicture(scene, state.dominators));
  }
}

function select(target: EventTarget | null, focusEditor: boolean): void {
  const block = view.nodeOf(target);
  if (block !== undefined) {
    vscode.postMessage({ type: 'select', block, focusEditor });
  }
}

function toggle(name: 'stepping' | 'dominators', then: () => void): HTMLButtonElement {
  const element = button(name, () => {
    state[name] = !state[name];
    element.setAttribute('aria-pressed', String(state[name]));
    // So that Space now plays, instead of pressing this button again.
    view.canvas.focus();
    then();
  });
  return element;
}

const analysis = byId('analysis', HTMLSelectElement);
analysis.addEventListener('change', () => {
  state.analysis = analysis.value;
  ask();
});
const stepping = toggle('stepping', ask);
const dominators = toggle('dominators', redraw);
const zoomIn = button('zoom-in', () => view.viewport.zoom(ZOOM_STEP));
const zoomOut = button('zoom-out', () => view.viewport.zoom(1 / ZOOM_STEP));
const fit = button('fit', () => view.viewport.fit());
const save = button('export', () => {
  const svg = view.toSvg();
  if (svg) {
    vscode.postMessage({ type: 'export', svg });
  }
});

view.canvas.addEventListener('click', (event) => select(event.target, event.detail > 1));

bindKeys({
  a: () => analysis.focus(),
  s: () => stepping.click(),
  d: () => dominators.click(),
  e: () => save.click(),
  '+': () => zoomIn.click(),
  '=': () => zoomIn.click(),
  '-': () => zoomOut.click(),
  '0': () => fit.click(),
  Escape: () => view.canvas.focus(),
  ArrowDown: () => view.moveFocus(1),
  ArrowUp: () => view.moveFocus(-1),
  Enter: () => select(document.activeElement, false),
  'Shift+Enter': () => select(document.activeElement, true),
  'Shift+ArrowLeft': () => view.viewport.pan(PAN_STEP, 0),
  'Shift+ArrowRight': () => view.viewport.pan(-PAN_STEP, 0),
  'Shift+ArrowUp': () => view.viewport.pan(0, PAN_STEP),
  'Shift+ArrowDown': () => view.viewport.pan(0, -PAN_STEP),
  ArrowLeft: () => view.stepper.move(-1),
  ArrowRight: () => view.stepper.move(1),
  Home: () => view.stepper.move(-Infinity),
  End: () => view.stepper.move(Infinity),
  ' ': () => view.stepper.togglePlay(),
});

function listAnalyses(analyses: Scene['analyses'] = []): void {
  if (analysis.length === 0) {
    analysis.append(
      ...analyses.map(({ name, title }) => new Option(title, name, false, name === state.analysis)),
    );
  }
}

window.addEventListener('message', ({ data: message }: MessageEvent<ToWebview>) => {
  switch (message.type) {
    case 'scene':
      scene = message.scene;
      listAnalyses(scene.analyses);
      redraw();
      break;
    case 'notice':
      scene = undefined;
      listAnalyses(message.analyses);
      view.showNotice(message.text);
      break;
    case 'cursor':
      view.showCursor(message.block, message.reveal);
      break;
  }
});

ask();

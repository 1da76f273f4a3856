// The panel's page: joins the toolbar, the keyboard and its host's messages to the view.
import { messageOf } from '../src/errors';
import type { FromWebview, Part, Scene, ToWebview } from '../src/panel/messages';
import { Choices } from './choices';
import { diagramPicture } from './diagram/picture';
import { Report } from './diagram/report';
import { explainOnHover } from './diagram/why';
import { button, numberAround } from './dom';
import { flowPicture } from './flow/picture';
import { GraphView } from './graphView';
import { bindKeys } from './keys';
import { asksForMore } from './runs';

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;

/** Gives the function that takes the host's messages. */
export function startPanel(send: (message: FromWebview) => void): (message: ToWebview) => void {
  const view = new GraphView((step) => send({ type: 'step', step }));
  const report = new Report(send);
  const choices = new Choices(view.canvas, (query) => send({ type: 'query', query }));

  function show(scene: Scene, program: number): void {
    report.show('diagram' in scene ? scene.diagram : undefined);
    view.show('diagram' in scene ? diagramPicture(scene, program) : flowPicture(scene, program));
  }

  function partOf(target: EventTarget | null): Part | undefined {
    const [node, group] = [view.nodeOf(target), numberAround(target, 'data-group')];
    if (node !== undefined) {
      return { kind: 'node', id: node };
    }
    return group === undefined ? undefined : { kind: 'group', id: group };
  }

  function currentStep(): Part | undefined {
    const taken = view.stepper.position;
    return taken ? { kind: 'step', id: taken - 1 } : undefined;
  }

  function select(part: Part | undefined, focusEditor: boolean): void {
    if (part) {
      send({ type: 'select', part, focusEditor });
    }
  }

  const zoomIn = button('zoom-in', () => view.viewport.zoom(ZOOM_STEP));
  const zoomOut = button('zoom-out', () => view.viewport.zoom(1 / ZOOM_STEP));
  const fit = button('fit', () => view.viewport.fit());
  const save = button('export', () => {
    const step = view.stepper.position;
    view.toSvg().then(
      (svg) => svg && send({ type: 'export', svg, step }),
      (error: unknown) => view.showNotice(messageOf(error)),
    );
  });

  explainOnHover(view.canvas);
  document.addEventListener('click', ({ target, detail }) => {
    if (asksForMore(target)) {
      view.watch(view.nodeOf(target));
      choices.setWhole(true);
    } else {
      select(partOf(target), detail > 1);
    }
  });

  bindKeys({
    v: () => choices.focusView(),
    a: () => choices.focusOption(),
    s: () => choices.toggleStepping(),
    d: () => choices.toggleDominators(),
    t: () => report.toggleTables(),
    w: () => choices.setWhole(),
    e: () => save.click(),
    '+': () => zoomIn.click(),
    '=': () => zoomIn.click(),
    '-': () => zoomOut.click(),
    '0': () => fit.click(),
    Escape: () => view.canvas.focus(),
    ArrowDown: () => view.moveFocus(1),
    ArrowUp: () => view.moveFocus(-1),
    Enter: () => select(partOf(document.activeElement) ?? currentStep(), false),
    'Shift+Enter': () => select(partOf(document.activeElement) ?? currentStep(), true),
    'Shift+ArrowLeft': () => view.viewport.pan(PAN_STEP, 0),
    'Shift+ArrowRight': () => view.viewport.pan(-PAN_STEP, 0),
    'Shift+ArrowUp': () => view.viewport.pan(0, PAN_STEP),
    'Shift+ArrowDown': () => view.viewport.pan(0, -PAN_STEP),
    ArrowLeft: () => view.stepper.move(-1),
    ArrowRight: () => view.stepper.move(1),
    // These two are what a presenter's clicker sends.
    PageUp: () => view.stepper.move(-1),
    PageDown: () => (choices.isStepping ? view.stepper.move(1) : choices.toggleStepping()),
    Home: () => view.stepper.move(-Infinity),
    End: () => view.stepper.move(Infinity),
    ' ': () => view.stepper.togglePlay(),
  });

  choices.announce();

  return (message) => {
    switch (message.type) {
      case 'catalog':
        choices.list(message.catalog);
        break;
      case 'view':
        choices.chooseView(message.view);
        break;
      case 'restore':
        view.stepper.resumeAt(message.step);
        choices.restore(message.query);
        break;
      case 'scene':
        show(message.scene, message.program);
        break;
      case 'notice':
        report.show(undefined);
        view.showNotice(message.text);
        break;
      case 'done':
        report.done(message.problem);
        break;
      case 'cursor':
        view.showCursor(message.node, message.reveal);
        break;
    }
  };
}

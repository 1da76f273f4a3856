// The canvas: keeps the drawing in step with the latest scene, and knows which block is which.
import type { Scene } from '../src/panel/messages';
import { messageOf } from '../src/errors';
import { dominatorDiagram, flowDiagram, FONT_SIZE, type Measure } from './diagram';
import { byId } from './dom';
import { Drawing } from './drawing';
import { exportSvg } from './exportSvg';
import { Layout } from './layout';
import { Stepper } from './stepper';
import { Viewport } from './viewport';

export interface Picture {
  scene: Scene;
  dominators: boolean;
}

export class GraphView {
  readonly canvas = byId('canvas', SVGSVGElement);
  readonly viewport = new Viewport(this.canvas);
  readonly stepper = new Stepper(() => this.reveal(this.showMoment()));
  private readonly notice = byId('notice', HTMLElement);
  private readonly layout = new Layout();
  private wanted: Picture | undefined;
  /** The last picture that was drawn. It outlives a notice, so that the view comes back as it was. */
  private drawn: Picture | undefined;
  private drawing: Drawing | undefined;
  private busy = false;
  private cursor: number | undefined;

  show(picture: Picture): void {
    this.wanted = picture;
    if (!this.busy) {
      void this.catchUp();
    }
  }

  showNotice(text: string): void {
    this.wanted = this.drawing = undefined;
    this.viewport.clear();
    this.stepper.suspend();
    this.notice.textContent = text;
  }

  showCursor(block: number | undefined, reveal: boolean): void {
    const moved = block !== this.cursor;
    this.cursor = block;
    if (!this.busy) {
      this.drawing?.mark('current', block);
      this.reveal(reveal && moved ? block : undefined);
    }
  }

  /** The block that holds `target`, an element of the page. */
  blockOf(target: EventTarget | null): number | undefined {
    const id = target instanceof Element ? target.closest('.block')?.getAttribute('data-id') : undefined;
    return id ? Number(id) : undefined;
  }

  /** Moves the keyboard focus through the blocks in the order of the text. */
  moveFocus(by: 1 | -1): void {
    const focused = this.blockOf(document.activeElement);
    const id = focused === undefined ? (this.cursor ?? 0) : focused + by;
    this.drawing?.blocks.get(id)?.element.focus({ preventScroll: true });
    this.reveal(id);
  }

  toSvg(): string | undefined {
    return this.drawing && exportSvg(this.drawing, this.drawn?.scene.graph.function ?? '');
  }

  /** Pictures that arrive during a layout are skipped, all but the last. */
  private async catchUp(): Promise<void> {
    this.busy = true;
    let picture: Picture | undefined;
    while (this.wanted && this.wanted !== picture) {
      picture = this.wanted;
      try {
        await this.draw(picture);
      } catch (error) {
        if (this.wanted === picture) {
          this.showNotice(messageOf(error));
        }
      }
    }
    this.busy = false;
  }

  private async draw(picture: Picture): Promise<void> {
    const { graph, steps } = picture.scene;
    const diagram = (picture.dominators ? dominatorDiagram : flowDiagram)(graph, steps, this.measure());
    const geometry = await this.layout.place(diagram);
    if (this.wanted !== picture) {
      return;
    }
    const before = this.drawn;
    const sameFunction =
      before?.scene.uri === picture.scene.uri && before.scene.graph.function === graph.function;
    const sameAnalysis = sameFunction && before.scene.graph.analysis === graph.analysis;
    const isNew = !sameFunction || before.dominators !== picture.dominators;
    const focused = this.blockOf(document.activeElement);

    this.drawn = picture;
    this.drawing = new Drawing(diagram, geometry);
    this.notice.textContent = '';
    this.stepper.load(steps, graph, !sameAnalysis);
    this.viewport.show(this.drawing.element, this.drawing.bounds, isNew);
    if (!isNew && (!sameAnalysis || !steps !== !before.scene.steps)) {
      this.viewport.refit();
    }
    this.drawing.mark('current', this.cursor);
    const visited = this.showMoment();
    this.reveal(isNew ? (visited ?? this.cursor) : undefined);
    if (focused !== undefined && document.hasFocus()) {
      (this.drawing.blocks.get(focused)?.element ?? this.canvas).focus({ preventScroll: true });
    }
  }

  /** Returns the block that the solver is visiting. */
  private showMoment(): number | undefined {
    const { moment } = this.stepper;
    if (moment && this.drawn) {
      this.drawing?.showMoment(moment, this.drawn.scene.graph.forward, !this.drawn.dominators);
    }
    return moment?.step?.block;
  }

  private reveal(block: number | undefined): void {
    const shape = block === undefined ? undefined : this.drawing?.blocks.get(block);
    if (shape) {
      this.viewport.reveal(shape.rect);
    }
  }

  /** Measures in the editor's own font, in which a character of any script may have any width. */
  private measure(): Measure {
    const context = document.createElement('canvas').getContext('2d');
    if (!context) {
      return (text) => text.length * FONT_SIZE;
    }
    context.font = `${FONT_SIZE}px ${getComputedStyle(this.canvas).fontFamily}`;
    return (text) => context.measureText(text).width;
  }
}

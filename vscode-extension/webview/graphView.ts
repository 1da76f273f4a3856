// The canvas: keeps the drawing in step with the latest picture, and knows which node is which.
import { messageOf } from '../src/errors';
import { byId, isDisplayed, numberAround } from './dom';
import { exportSvg } from './exportSvg';
import { Layout } from './layout';
import { measureIn } from './measure';
import { type Drawing, markOnly, type Picture } from './picture';
import { Stepper } from './stepper';
import { Viewport } from './viewport';

export class GraphView {
  readonly canvas = byId('canvas', SVGSVGElement);
  readonly viewport = new Viewport(this.canvas);
  readonly stepper = new Stepper(() => this.stepped());
  private readonly notice = byId('notice', HTMLElement);
  private readonly warning = byId('warning', HTMLElement);
  private readonly layout = new Layout();
  private wanted: Picture | undefined;
  /** The last picture that was drawn. It outlives a notice, so that the view comes back as it was. */
  private drawn: Picture | undefined;
  private drawing: Drawing | undefined;
  private busy = false;
  private cursor: number | undefined;

  constructor(private readonly onStep: (taken: number) => void) {}

  show(picture: Picture): void {
    this.wanted = picture;
    this.showWarning(picture.warning);
    if (!this.busy) {
      void this.catchUp();
    }
  }

  showNotice(text: string): void {
    this.wanted = this.drawing = undefined;
    this.showWarning(null);
    this.viewport.clear();
    this.stepper.suspend();
    this.notice.textContent = text;
  }

  showCursor(node: number | undefined, reveal: boolean): void {
    const moved = node !== this.cursor;
    this.cursor = node;
    if (!this.busy && this.drawing) {
      markOnly(this.drawing.shapes, 'current', node);
      this.reveal(reveal && moved ? node : undefined);
    }
  }

  /** The node that holds `target`, an element of the page. */
  nodeOf(target: EventTarget | null): number | undefined {
    return numberAround(target, 'data-id');
  }

  /** Moves the keyboard focus through the nodes in the server's order, which for blocks is that of the text. */
  moveFocus(by: 1 | -1): void {
    const visible = [...(this.drawing?.shapes ?? [])].filter(([, { element }]) => isDisplayed(element));
    const indexOf = (node: number | undefined) => visible.findIndex(([id]) => id === node);
    const focused = indexOf(this.nodeOf(document.activeElement));
    const [id, shape] = visible[focused < 0 ? Math.max(0, indexOf(this.cursor)) : focused + by] ?? [];
    shape?.element.focus({ preventScroll: true });
    this.reveal(id);
  }

  toSvg(): string | undefined {
    return this.drawing && exportSvg(this.drawing, this.drawn?.title ?? '', this.drawn?.warning);
  }

  private showWarning(text: string | null): void {
    this.warning.hidden = !text;
    this.warning.textContent = text;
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
    const drawing = await picture.draw(this.layout, measureIn(this.canvas), picture.whole);
    if (this.wanted !== picture) {
      return;
    }
    const before = this.drawn;
    const isNew = before?.subject !== picture.subject || before.view !== picture.view;
    const sameQuestion = before?.subject === picture.subject && before.question === picture.question;
    const focused = this.nodeOf(document.activeElement);

    this.drawn = picture;
    this.drawing = drawing;
    this.notice.textContent = drawing.shapes.size > 0 ? '' : 'There is nothing to draw.';
    this.stepper.load(picture.script, !sameQuestion);
    this.viewport.show(drawing.element, drawing.bounds, isNew);
    if (!isNew && (picture.refits || !sameQuestion || !picture.script !== !before.script)) {
      this.viewport.refit();
    }
    markOnly(drawing.shapes, 'current', this.cursor);
    const visited = this.showStep();
    this.onStep(this.stepper.position ?? 0);
    this.reveal(isNew || picture.refits ? (visited ?? this.cursor) : undefined);
    if (focused !== undefined && document.hasFocus()) {
      (drawing.shapes.get(focused)?.element ?? this.canvas).focus({ preventScroll: true });
    }
  }

  private stepped(): void {
    this.reveal(this.showStep());
    this.onStep(this.stepper.position ?? 0);
  }

  /** Returns the node that the step is about. */
  private showStep(): number | undefined {
    const { position } = this.stepper;
    return position === undefined ? undefined : this.drawing?.showStep(position);
  }

  private reveal(node: number | undefined): void {
    const shape = node === undefined ? undefined : this.drawing?.shapes.get(node);
    if (shape) {
      this.viewport.reveal(shape.rect);
    }
  }
}

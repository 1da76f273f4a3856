// The canvas: keeps the drawing in step with the latest picture, and knows which node is which.
import { messageOf } from '../src/errors';
import { byId, isDisplayed, numberAround } from './dom';
import { exportSvg } from './exportSvg';
import { Layout } from './layout';
import { measureIn } from './measure';
import { type Drawing, markOnly, type Picture, type Spot } from './picture';
import { Stepper } from './stepper';
import { Viewport } from './viewport';

export class GraphView {
  readonly canvas = byId('canvas', SVGSVGElement);
  readonly viewport = new Viewport(this.canvas, (wasHidden) => this.resized(wasHidden));
  readonly stepper = new Stepper(() => this.stepped(true));
  private readonly notice = byId('notice', HTMLElement);
  private readonly warning = byId('warning', HTMLElement);
  private readonly layout = new Layout();
  private wanted: Picture | undefined;
  /** The last picture that was drawn. It outlives a notice, so that the view comes back as it was. */
  private drawn: Picture | undefined;
  private drawing: Drawing | undefined;
  private busy = false;
  private cursor: number | undefined;
  private visited: Spot | undefined;
  /** The node to bring into view in the next drawing. */
  private watched: number | undefined;
  /** A hidden page may not know its font, so what was drawn there is drawn again. */
  private wasDrawnUnseen = false;

  constructor(private readonly onStep: (taken: number) => void) {}

  show(picture: Picture): void {
    this.wanted = picture;
    this.showWarning(picture.warning);
    if (!this.busy) {
      void this.catchUp();
    }
  }

  showNotice(text: string): void {
    this.wanted = this.drawing = this.visited = undefined;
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

  watch(node: number | undefined): void {
    this.watched = node;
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

  /** Drawn anew, with nothing cut, since a file cannot be clicked for the rest. */
  async toSvg(): Promise<string | undefined> {
    const [picture, taken] = [this.drawing && this.drawn, this.stepper.position];
    if (!picture) {
      return undefined;
    }
    const drawing = await picture.draw(this.layout, measureIn(this.canvas), true);
    if (taken !== undefined) {
      drawing.showStep(taken);
    }
    return exportSvg(this.canvas, drawing, picture);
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
    const replacesUnseen = this.wasDrawnUnseen;
    this.wasDrawnUnseen = this.viewport.isHidden;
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
    const hasMoved =
      isNew ||
      replacesUnseen ||
      picture.refits ||
      !sameQuestion ||
      !picture.script !== !before.script ||
      picture.whole !== before.whole;
    if (hasMoved) {
      this.viewport.refit();
    }
    markOnly(drawing.shapes, 'current', this.cursor);
    this.reveal(isNew || picture.refits ? this.cursor : undefined);
    this.stepped(hasMoved);
    this.reveal(this.watched);
    this.watched = undefined;
    if (focused !== undefined && document.hasFocus()) {
      (drawing.shapes.get(focused)?.element ?? this.canvas).focus({ preventScroll: true });
    }
  }

  /** Unless it is to `insist`, it leaves the user's view alone while the visited node stays where it was. */
  private stepped(insist: boolean): void {
    const [{ position }, before] = [this.stepper, this.visited?.rect];
    this.visited = position === undefined ? undefined : this.drawing?.showStep(position);
    if (this.visited && (insist || this.visited.rect.x !== before?.x || this.visited.rect.y !== before.y)) {
      this.viewport.present(this.visited);
    }
    this.onStep(position ?? 0);
  }

  private resized(wasHidden: boolean): void {
    if (this.visited) {
      this.viewport.present(this.visited);
    } else if (wasHidden) {
      this.reveal(this.cursor);
    }
    if (this.wasDrawnUnseen && this.wanted) {
      this.show({ ...this.wanted });
    }
  }

  private reveal(node: number | undefined): void {
    const shape = node === undefined ? undefined : this.drawing?.shapes.get(node);
    if (shape) {
      this.viewport.reveal(shape.rect);
    }
  }
}

// Pans and zooms the drawing. It outlives each drawing, which is how edits keep the user's place.
import { byId, svg } from './dom';
import type { Point, Rect, Size } from './geometry';
import { followGestures } from './gestures';
import type { Spot } from './picture';

const MARGIN = 12;
const MIN_SCALE = 0.02;
const MAX_SCALE = 4;
/** A new graph is fitted only within these scales: below the first its text is hard to read. */
const READABLE_SCALE = 0.75;
const NATURAL_SCALE = 1.15;
/** In more room than this, as on a projector, a small graph grows with the room. */
const USUAL_ROOM = { width: 560, height: 440 };
/** No step is shown smaller than this, whatever the user has chosen. */
const LEGIBLE_SCALE = 0.6;

export class Viewport {
  private readonly layer = svg('g', { id: 'viewport' });
  private readonly buttons = byId('zoom', HTMLElement);
  private readonly observer = new ResizeObserver(() => this.resized());
  /** Where the drawing's top left corner is on the screen. */
  private origin = { x: 0, y: 0 };
  private scale = 1;
  private bounds: Rect = { x: 0, y: 0, width: 1, height: 1 };
  /** The room as it was last seen. A hidden panel has none. */
  private known: Size | undefined;
  private chosen = false;

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly onResize: (wasHidden: boolean) => void,
  ) {
    canvas.append(this.layer);
    followGestures(canvas, this);
    this.observer.observe(canvas);
  }

  get isHidden(): boolean {
    return !this.room();
  }

  show(content: SVGGElement, bounds: Rect, reset: boolean): void {
    this.layer.replaceChildren(svg('g', { transform: `translate(${-bounds.x} ${-bounds.y})` }, content));
    this.bounds = bounds;
    if (reset) {
      this.chosen = false;
      this.origin = { x: 0, y: MARGIN };
      this.refit();
    }
  }

  clear(): void {
    this.layer.replaceChildren();
  }

  /** Frames the drawing again, unless the user has chosen a view. */
  refit(): void {
    if (!this.chosen) {
      this.frame(
        Number(getComputedStyle(this.canvas).getPropertyValue('--readable-scale')) || READABLE_SCALE,
      );
    }
  }

  fit(): void {
    this.chosen = true;
    this.frame(MIN_SCALE);
  }

  pan(dx: number, dy: number): void {
    this.chosen = true;
    this.shift(dx, dy);
  }

  zoom(factor: number, about?: Point): void {
    this.chosen = true;
    this.rescale(clamp(this.scale * factor, MIN_SCALE, MAX_SCALE), about);
  }

  /** Pans as little as brings `rect` into view. */
  reveal(rect: Rect): void {
    const room = this.room();
    if (room) {
      const left = this.origin.x + (rect.x - this.bounds.x) * this.scale;
      const top = this.origin.y + (rect.y - this.bounds.y) * this.scale;
      this.shift(
        shortfall(left, rect.width * this.scale, room.width),
        shortfall(top, rect.height * this.scale, room.height),
      );
    }
  }

  /** Also zooms, if that is the only way to show all of the spot or to let it be read. */
  present({ rect, core }: Spot): void {
    const room = this.room();
    if (room) {
      const fitting = scaleToFit(rect, room, MARGIN / 4);
      const wanted = this.scale < LEGIBLE_SCALE ? READABLE_SCALE : this.scale;
      this.rescale(Math.min(wanted, fitting < LEGIBLE_SCALE ? READABLE_SCALE : fitting));
      this.reveal(rect);
      this.reveal(core);
    }
  }

  /** The part of the canvas that no button covers. */
  private room(): Size | undefined {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth > 0 && clientHeight > 0) {
      return { width: clientWidth - this.buttons.offsetWidth, height: clientHeight };
    }
    if (this.known) {
      // A frame may be hidden and shown again without a word to its observers. One that starts anew is told.
      this.known = undefined;
      this.observer.unobserve(this.canvas);
      this.observer.observe(this.canvas);
    }
    return undefined;
  }

  private resized(): void {
    const [before, room] = [this.known, this.room()];
    if (room && (room.width !== before?.width || room.height !== before.height)) {
      this.known = room;
      this.refit();
      this.onResize(!before);
    }
  }

  private frame(minimum: number): void {
    const room = this.room();
    if (room) {
      const largest = Math.max(NATURAL_SCALE, scaleToFit(USUAL_ROOM, room, 0));
      const scale = clamp(scaleToFit(this.bounds, room, MARGIN), minimum, largest);
      const spare = room.height - this.bounds.height * scale;
      // A graph that is too tall stays at the part that was on show.
      const top = clamp((this.origin.y * scale) / this.scale, spare - MARGIN, MARGIN);
      this.scale = scale;
      this.origin = { x: (room.width - this.bounds.width * scale) / 2, y: spare >= 0 ? spare / 2 : top };
      this.apply();
    }
  }

  private rescale(
    scale: number,
    about: Point = { x: this.canvas.clientWidth / 2, y: this.canvas.clientHeight / 2 },
  ): void {
    const growth = scale / this.scale - 1;
    this.scale = scale;
    this.shift((this.origin.x - about.x) * growth, (this.origin.y - about.y) * growth);
  }

  private shift(dx: number, dy: number): void {
    this.origin = { x: this.origin.x + dx, y: this.origin.y + dy };
    this.apply();
  }

  private apply(): void {
    const { origin, scale } = this;
    this.layer.setAttribute('transform', `translate(${origin.x} ${origin.y}) scale(${scale})`);
  }
}

function scaleToFit({ width, height }: Size, room: Size, margin: number): number {
  return Math.min((room.width - 2 * margin) / width, (room.height - 2 * margin) / height);
}

/** How far to move an extent so that it lies within `room`. If it cannot, its start is shown. */
function shortfall(start: number, size: number, room: number): number {
  const margin = clamp((room - size) / 2, 0, MARGIN);
  return start >= 0 && start + size <= room
    ? 0
    : Math.max(margin - start, Math.min(0, room - margin - start - size));
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

// Pans and zooms the drawing. It outlives each drawing, which is how edits keep the user's place.
import { svg } from './dom';
import type { Point, Rect } from './geometry';

const MARGIN = 12;
const MIN_SCALE = 0.02;
const MAX_SCALE = 4;
/** A new graph is fitted only within these scales: below the first its text cannot be read. */
const READABLE_SCALE = 0.65;
const NATURAL_SCALE = 1.15;
const DRAG_THRESHOLD = 4;

export class Viewport {
  private readonly layer = svg('g', { id: 'viewport' });
  /** Where the drawing's top left corner is on the screen. */
  private origin = { x: 0, y: 0 };
  private scale = 1;
  private bounds: Rect = { x: 0, y: 0, width: 1, height: 1 };
  private framed = { clientWidth: 0, clientHeight: 0 };
  private chosen = false;
  private dragged = false;

  constructor(private readonly canvas: SVGSVGElement) {
    canvas.append(this.layer);
    canvas.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    canvas.addEventListener('pointerdown', (event) => this.drag(event));
    // The end of a drag is not a click on the block under it.
    canvas.addEventListener('click', (event) => this.dragged && event.stopImmediatePropagation(), true);
    new ResizeObserver(() => this.resized()).observe(canvas);
  }

  show(content: SVGGElement, bounds: Rect, reset: boolean): void {
    this.layer.replaceChildren(svg('g', { transform: `translate(${-bounds.x} ${-bounds.y})` }, content));
    this.bounds = bounds;
    this.chosen &&= !reset;
    if (reset) {
      this.frame(READABLE_SCALE);
    }
  }

  clear(): void {
    this.layer.replaceChildren();
  }

  /** Frames the drawing again, unless the user has chosen a view. */
  refit(): void {
    if (!this.chosen) {
      this.frame(READABLE_SCALE);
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

  zoom(
    factor: number,
    about: Point = { x: this.canvas.clientWidth / 2, y: this.canvas.clientHeight / 2 },
  ): void {
    const scale = clamp(this.scale * factor, MIN_SCALE, MAX_SCALE);
    const growth = scale / this.scale - 1;
    this.scale = scale;
    this.pan((this.origin.x - about.x) * growth, (this.origin.y - about.y) * growth);
  }

  /** Pans as little as brings `rect` into view. */
  reveal(rect: Rect): void {
    const left = this.origin.x + (rect.x - this.bounds.x) * this.scale;
    const top = this.origin.y + (rect.y - this.bounds.y) * this.scale;
    this.shift(
      shortfall(left, rect.width * this.scale, this.canvas.clientWidth),
      shortfall(top, rect.height * this.scale, this.canvas.clientHeight),
    );
  }

  /** Ignores the size that was already framed, and the zero size of a hidden panel. */
  private resized(): void {
    const { clientWidth, clientHeight } = this.canvas;
    if (
      clientWidth > 0 &&
      (clientWidth !== this.framed.clientWidth || clientHeight !== this.framed.clientHeight)
    ) {
      this.refit();
    }
  }

  private frame(minimum: number): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.framed = { clientWidth, clientHeight };
    const { width, height } = this.bounds;
    const fitting = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
    this.scale = clamp(fitting, minimum, NATURAL_SCALE);
    this.origin = {
      x: (clientWidth - width * this.scale) / 2,
      y: Math.max(MARGIN, (clientHeight - height * this.scale) / 2),
    };
    this.apply();
  }

  private shift(dx: number, dy: number): void {
    this.origin = { x: this.origin.x + dx, y: this.origin.y + dy };
    this.apply();
  }

  private apply(): void {
    const { origin, scale } = this;
    this.layer.setAttribute('transform', `translate(${origin.x} ${origin.y}) scale(${scale})`);
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    // A pinch on a touchpad arrives as a wheel event with Ctrl held.
    if (event.ctrlKey || event.metaKey) {
      const { left, top } = this.canvas.getBoundingClientRect();
      this.zoom(Math.exp(-clamp(event.deltaY, -25, 25) / 100), {
        x: event.clientX - left,
        y: event.clientY - top,
      });
    } else {
      this.pan(-event.deltaX, -event.deltaY);
    }
  }

  private drag(start: PointerEvent): void {
    this.dragged = false;
    let last = start;
    this.canvas.onpointermove = (event) => {
      if (event.buttons === 0) {
        this.canvas.onpointermove = null;
        return;
      }
      const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
      this.dragged ||= Math.hypot(dx, dy) > DRAG_THRESHOLD;
      if (this.dragged) {
        this.canvas.setPointerCapture(event.pointerId);
        this.pan(dx, dy);
        last = event;
      }
    };
  }
}

/** How far to move an extent so that it lies within `room`. If it cannot, its start is shown. */
function shortfall(start: number, size: number, room: number): number {
  return start >= 0 && start + size <= room
    ? 0
    : Math.max(MARGIN - start, Math.min(0, room - MARGIN - start - size));
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

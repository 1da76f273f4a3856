// Turns the wheel, a drag and a pinch into moves of the drawing.
import type { Point } from './geometry';

const DRAG_THRESHOLD = 4;

interface Movable {
  pan(dx: number, dy: number): void;
  zoom(factor: number, about: Point): void;
}

export function followGestures(canvas: SVGSVGElement, drawing: Movable): void {
  /** Where each pointer that is down was when it last moved the drawing. */
  const pointers = new Map<number, Point>();
  let hasMoved = false;

  function pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    // A pinch on a touchpad arrives as a wheel event with Ctrl held.
    if (event.ctrlKey || event.metaKey) {
      drawing.zoom(Math.exp(-Math.max(-25, Math.min(event.deltaY, 25)) / 100), pointOf(event));
    } else {
      drawing.pan(-event.deltaX, -event.deltaY);
    }
  }

  function press(event: PointerEvent): void {
    if (event.isPrimary) {
      pointers.clear();
    }
    pointers.set(event.pointerId, pointOf(event));
    hasMoved = pointers.size > 1;
  }

  function move(event: PointerEvent): void {
    const [last, now] = [pointers.get(event.pointerId), pointOf(event)];
    if (!last || event.buttons === 0) {
      return;
    }
    hasMoved ||= distance(last, now) > DRAG_THRESHOLD;
    if (hasMoved) {
      canvas.setPointerCapture(event.pointerId);
      const before = grip([...pointers.values()]);
      const after = grip([...pointers.set(event.pointerId, now).values()]);
      drawing.pan(after.centre.x - before.centre.x, after.centre.y - before.centre.y);
      drawing.zoom(after.spread / before.spread, after.centre);
    }
  }

  canvas.addEventListener('wheel', wheel, { passive: false });
  canvas.addEventListener('pointerdown', press);
  canvas.addEventListener('pointermove', move);
  window.addEventListener('pointerup', ({ pointerId }) => pointers.delete(pointerId));
  window.addEventListener('pointercancel', ({ pointerId }) => pointers.delete(pointerId));
  // The end of a drag is not a click on the block under it.
  canvas.addEventListener('click', (event) => hasMoved && event.stopImmediatePropagation(), true);
}

/** The point between the first two fingers, and how far apart they are. One finger always has the same spread. */
function grip([first = { x: 0, y: 0 }, second = first]: Point[]): { centre: Point; spread: number } {
  return {
    centre: { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2 },
    spread: Math.max(1, distance(first, second)),
  };
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

// What a view gives to the canvas and the stepper, which know nothing else about it.
import type { Rect } from './geometry';
import type { Layout } from './layout';
import type { Measure } from './measure';
import type { Run } from './text';

export interface Picture {
  title: string;
  warning: string | null;
  /** Names the file, its program and the function. Another subject, or another view, is framed afresh. */
  subject: string;
  view: string;
  /** What the steps work out. Another question starts them again. */
  question: string;
  /** Whether to frame it again after an edit, which can move all of a diagram but little of a flow graph. */
  refits: boolean;
  /** Whether the user has asked for long sets and code in full. */
  whole: boolean;
  /** Null unless the user is stepping. */
  script: Script | null;
  draw(layout: Layout, measure: Measure, whole: boolean): Promise<Drawing>;
}

export interface Script {
  /** Why there are no steps. */
  unavailable: string | null;
  length: number;
  describe(taken: number): Telling;
}

export interface Telling {
  progress: string;
  outcome: Run[];
  equations: Run[][];
}

/** What a step is about. If there is no room for all of `rect`, its `core` is shown. */
export interface Spot {
  rect: Rect;
  core: Rect;
}

export interface Shape {
  readonly element: SVGGElement;
  readonly rect: Rect;
}

export interface Drawing {
  readonly element: SVGGElement;
  readonly bounds: Rect;
  /** By id, in the order in which the arrow keys visit them. */
  readonly shapes: ReadonlyMap<number, Shape>;
  /** Shows the state after `taken` steps, and returns what to keep in view. */
  showStep(taken: number): Spot | undefined;
}

/** Gives `className` to the shapes with these ids, and takes it from the others. */
export function markOnly(
  shapes: Drawing['shapes'],
  className: 'current' | 'visited',
  ...ids: (number | undefined)[]
): void {
  for (const [id, { element }] of shapes) {
    element.classList.toggle(className, ids.includes(id));
  }
}

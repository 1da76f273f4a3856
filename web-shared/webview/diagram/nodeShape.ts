// One node of a diagram as SVG.
import type { Look } from '../../src/protocol';
import { svg } from '../dom';
import type { Rect } from '../geometry';
import { drawnRuns } from '../runs';
import type { Run } from '../text';
import { registerFill } from './looks';
import { type PlannedNode, ROW } from './plan';

const CORNER = 4;
/** From the middle of a row of text to its baseline. */
const BASELINE = 4;
const RING_INSET = 3;
const NOTE_GAP = 6;
const STATES = ['faded', 'hidden', 'marked'] as const;

export class NodeShape {
  readonly element: SVGGElement;
  private readonly tint: SVGRectElement;
  private readonly label: SVGTextElement;
  private readonly note: SVGTextElement;

  constructor(
    private readonly planned: PlannedNode,
    readonly rect: Rect,
  ) {
    const { node, notePlace, width, height } = planned;
    const outline = (className: string, inset = 0) =>
      svg('rect', {
        class: className,
        x: inset - width / 2,
        y: inset - height / 2,
        width: width - 2 * inset,
        height: height - 2 * inset,
        ...(node.shape === 'round'
          ? { rx: width / 2 - inset, ry: height / 2 - inset }
          : { rx: CORNER - inset }),
      });
    this.tint = outline('tint');
    this.label = svg('text', { class: 'label' });
    this.note = svg('text', { class: `tag ${notePlace}` });
    this.element = svg(
      'g',
      {
        class: 'node',
        transform: `translate(${rect.x + width / 2} ${rect.y + height / 2})`,
        tabindex: -1,
        role: 'button',
        'data-id': node.id,
      },
      svg('desc', {}, node.why),
      outline('body'),
      this.tint,
      outline('ring', RING_INSET),
      outline('outline'),
      this.label,
      this.note,
    );
  }

  show({ note, color, state }: Look): void {
    const { node, label, notePlace, wrapNote, width } = this.planned;
    STATES.forEach((each) => this.element.classList.toggle(each, each === state));
    this.tint.setAttribute('fill', color === null ? 'none' : registerFill(color));
    const noteRows = wrapNote(note);
    const top = -(ROW * (label.length + (notePlace === 'inside' ? noteRows.length : 0))) / 2;
    write(this.label, label, 0, top);
    if (notePlace === 'inside') {
      write(this.note, noteRows, 0, top + ROW * label.length);
    } else {
      write(this.note, noteRows, width / 2 + NOTE_GAP, -(ROW * noteRows.length) / 2 - 2);
    }
    this.element.setAttribute('aria-label', [node.label, note].filter(Boolean).join(': '));
  }
}

function write(text: SVGTextElement, [first = [], ...others]: Run[][], x: number, top: number): void {
  text.setAttribute('x', String(x));
  text.setAttribute('y', String(top + ROW / 2 + BASELINE));
  text.replaceChildren(
    ...drawnRuns(first),
    ...others.map((row) => svg('tspan', { x, dy: ROW }, ...drawnRuns(row))),
  );
}

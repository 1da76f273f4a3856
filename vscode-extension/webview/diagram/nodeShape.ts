// One node of a diagram as SVG.
import type { Look } from '../../src/protocol';
import { svg } from '../dom';
import type { Rect } from '../geometry';
import { shorten } from '../text';
import { registerFill } from './looks';
import { noteText, type PlannedNode, ROW } from './plan';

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
  private readonly why = svg('desc');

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
    this.label = svg('text', { class: 'label' }, shorten(node.label));
    this.note = svg('text', {
      class: `tag ${notePlace}`,
      ...(notePlace === 'beside' ? { x: width / 2 + NOTE_GAP, y: BASELINE - 2 } : { y: BASELINE + ROW / 2 }),
    });
    this.element = svg(
      'g',
      {
        class: 'node',
        transform: `translate(${rect.x + width / 2} ${rect.y + height / 2})`,
        tabindex: -1,
        role: 'button',
        'data-id': node.id,
      },
      this.why,
      outline('body'),
      this.tint,
      outline('ring', RING_INSET),
      outline('outline'),
      this.label,
      this.note,
    );
  }

  show({ note, color, state }: Look): void {
    const { node, notePlace } = this.planned;
    STATES.forEach((each) => this.element.classList.toggle(each, each === state));
    this.tint.setAttribute('fill', color === null ? 'none' : registerFill(color));
    this.label.setAttribute('y', String(BASELINE - (note && notePlace === 'inside' ? ROW / 2 : 0)));
    this.note.textContent = noteText(note);
    const name = [node.label, note].filter(Boolean).join(': ');
    const isCut = this.label.textContent !== node.label || this.note.textContent !== note;
    this.why.textContent = isCut ? `${name}\n${node.why}` : node.why;
    this.element.setAttribute('aria-label', name);
  }
}

// One basic block as SVG: its name, IN, its code and OUT, from top to bottom.
import type { Sets } from '../../src/protocol';
import { bandHeight, type BlockContent, GUTTER, PADDING, ROW } from './plan';
import { svg } from '../dom';
import type { Rect } from '../geometry';
import type { Spot } from '../picture';
import { drawnRuns } from '../runs';

const CORNER = 4;
const BASELINE = 14;

/** The facts that a solver step has just added. */
export interface Additions {
  side: keyof Sets;
  facts: string[];
}

export class BlockShape {
  readonly element: SVGGElement;
  private readonly bands: Partial<Record<keyof Sets, SVGGElement>> = {};
  private shown: { sets: Sets; additions?: Additions } | undefined;

  constructor(
    private readonly content: BlockContent,
    readonly rect: Rect,
  ) {
    const { block, name, note, code, rows } = content;
    const { x, y, width, height } = rect;
    this.element = svg(
      'g',
      {
        class: block.reachable ? 'block' : 'block unreachable',
        transform: `translate(${x} ${y})`,
        tabindex: -1,
        role: 'button',
        'data-id': block.id,
      },
      svg('rect', { class: 'body', width, height, rx: CORNER }),
      svg('rect', { class: 'heading', width, height: bandHeight(1), rx: CORNER }),
      svg('text', { class: 'name', x: PADDING, y: BASELINE }, name),
      svg('text', { class: 'note', x: width - PADDING, y: BASELINE }, note),
    );
    const codeTop = bandHeight(1) + bandHeight(rows.in);
    const lines = code.map((line, index) =>
      svg('text', { x: PADDING, y: codeTop + BASELINE + index * ROW }, ...drawnRuns(line)),
    );
    this.element.append(svg('g', { class: 'code' }, ...lines));
    if (rows.in > 0) {
      const outTop = height - bandHeight(rows.out);
      this.bands.in = svg('g', { class: 'set in', transform: `translate(0 ${bandHeight(1)})` });
      this.bands.out = svg('g', { class: 'set out', transform: `translate(0 ${outTop})` });
      const rules = svg('path', { class: 'rule', d: `M0 ${codeTop}h${width}M0 ${outTop}h${width}` });
      this.element.append(rules, this.bands.in, this.bands.out);
    }
    this.element.append(svg('rect', { class: 'outline', width, height, rx: CORNER }));
    this.showSets(block);
  }

  /** The block, with the set that a visit computes as its core. */
  spot(side: keyof Sets): Spot {
    const { rect } = this;
    const height = bandHeight(this.content.rows[side]) + (side === 'in' ? bandHeight(1) : 0);
    return { rect, core: { ...rect, y: side === 'in' ? rect.y : rect.y + rect.height - height, height } };
  }

  showSets(sets: Sets, additions?: Additions): void {
    if (this.shown?.sets === sets && this.shown.additions === additions) {
      return;
    }
    this.shown = { sets, additions };
    for (const side of ['in', 'out'] as const) {
      const added = new Set(additions?.side === side ? additions.facts : []);
      this.bands[side]?.replaceChildren(
        svg('text', { class: 'side', x: PADDING, y: BASELINE }, side.toUpperCase()),
        ...this.content
          .wrap(sets[side])
          .map((row, index) =>
            svg(
              'text',
              { class: 'facts', x: PADDING + GUTTER, y: BASELINE + index * ROW },
              ...drawnRuns(
                row.map((run) => (run.fact && added.has(run.fact) ? { mark: 'added', ...run } : run)),
              ),
            ),
          ),
      );
    }
    const words = [...this.element.querySelectorAll('text')].map((text) => text.textContent);
    this.element.setAttribute('aria-label', words.filter(Boolean).join('; '));
  }
}

// Any of the catalog's diagrams: an interference graph, the DAGs of blocks, and so on.
import { type DiagramScene, type DrawnDiagram, SLICE_VIEW, titled } from '../../src/panel/messages';
import type { Picture, Script } from '../picture';
import { toDot } from './dot';
import { DiagramDrawing } from './drawing';
import { planOf } from './plan';

export function diagramPicture({ uri, query, diagram }: DiagramScene, program: number): Picture {
  // A function has many slices, and the summary says which this is.
  const slice = query.view === SLICE_VIEW ? diagram.summary.join() : '';
  return {
    title: titled(diagram.title, diagram.function),
    warning: diagram.warning,
    subject: `${uri} ${program} ${diagram.function} ${slice}`,
    view: query.view,
    question: JSON.stringify([query.view, query.options]),
    refits: true,
    whole: query.whole ?? false,
    script: query.stepping ? scriptOf(diagram) : null,
    async draw(layout, measure, whole) {
      const plan = planOf(diagram, measure, whole);
      return new DiagramDrawing(
        diagram,
        plan,
        await layout.place(toDot(plan, true), () => toDot(plan, false)),
      );
    },
  };
}

function scriptOf({ steps }: DrawnDiagram): Script {
  return {
    unavailable: steps.length > 0 ? null : 'There are no steps to show here.',
    length: steps.length,
    describe: (taken) => ({
      progress: taken > 0 ? `Step ${taken} of ${steps.length}` : 'Before the first step',
      equations: [],
      outcome: [{ text: steps[taken - 1]?.text ?? 'Step forward to begin.' }],
    }),
  };
}

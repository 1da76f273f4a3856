// The flow graph, or the dominator tree of the same blocks.
import { DOMINATOR_VIEW, type FlowScene } from '../../src/panel/messages';
import type { Picture } from '../picture';
import { toDot } from './dot';
import { FlowDrawing } from './drawing';
import { dominatorPlan, flowPlan } from './plan';
import { momentAt } from './replay';
import { solverScript } from './script';

export function flowPicture({ uri, query, graph, steps }: FlowScene, program: number): Picture {
  const dominators = query.view === DOMINATOR_VIEW;
  const { whole = false } = query;
  return {
    title: graph.function,
    warning: graph.warning,
    subject: `${uri} ${program} ${graph.function}`,
    view: query.view,
    question: graph.analysis,
    refits: false,
    whole,
    script: steps && solverScript(steps, graph, whole),
    async draw(layout, measure, uncut) {
      const plan = (dominators ? dominatorPlan : flowPlan)(graph, steps, measure, uncut);
      // Without their frames, loops are still marked by their headers and back edges.
      const geometry = await layout.place(toDot(plan, true), () => toDot(plan, false));
      const drawing = new FlowDrawing(plan, geometry);
      return {
        element: drawing.element,
        bounds: geometry.bounds,
        shapes: drawing.shapes,
        showStep(taken) {
          const moment = steps && momentAt(steps, taken);
          if (moment) {
            drawing.showMoment(moment, graph.forward, !dominators);
          }
          return moment?.step && drawing.shapes.get(moment.step.block)?.spot(graph.forward ? 'out' : 'in');
        },
      };
    },
  };
}

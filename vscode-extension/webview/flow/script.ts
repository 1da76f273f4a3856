// The solver's steps, as the stepper tells them.
import type { DrawnGraph } from '../../src/panel/messages';
import type { SolverStep, SolverSteps } from '../../src/protocol';
import { html } from '../dom';
import type { Script } from '../picture';
import { closingText, progressText } from './replay';

export function solverScript(run: SolverSteps, graph: DrawnGraph): Script {
  const opening = `Facts flow ${graph.forward ? 'forward' : 'backward'}. Step to visit the first block.`;
  return {
    unavailable: run.unavailable,
    length: run.steps.length,
    describe(taken) {
      const step = run.steps[taken - 1];
      return {
        progress: progressText(run, taken),
        equations: step?.equations ?? [],
        outcome: step ? change(step, graph) : [opening],
        closing: closingText(run),
      };
    },
  };
}

function change(step: SolverStep, graph: DrawnGraph): (Node | string)[] {
  const name = graph.blocks.find((block) => block.id === step.block)?.name ?? '';
  const gains = step.added.length > 0 ? [' gains ', html('span', 'added', step.added.join(', '))] : [];
  const loses = step.removed.length > 0 ? [' loses ', html('span', 'removed', step.removed.join(', '))] : [];
  const words = [...gains, ...(gains.length > 0 && loses.length > 0 ? [' and'] : []), ...loses];
  const otherwise = step.changed ? ' has changed' : ' is unchanged';
  return [`${graph.forward ? 'OUT' : 'IN'}[${name}]`, ...(words.length > 0 ? words : [otherwise]), '.'];
}

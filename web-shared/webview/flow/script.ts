// The solver's steps, as the stepper tells them.
import type { DrawnGraph } from '../../src/panel/messages';
import type { SolverStep, SolverSteps } from '../../src/protocol';
import type { Script } from '../picture';
import { type Run, runsOfEquation, shownFacts } from '../text';
import { closingText, progressText } from './replay';

export function solverScript(run: SolverSteps, graph: DrawnGraph, whole: boolean): Script {
  const opening = `Facts flow ${graph.forward ? 'forward' : 'backward'}. Step to visit the first block.`;
  const closing: Run = { text: ` ${closingText(run)}`, mark: 'closing' };
  return {
    unavailable: run.unavailable,
    length: run.steps.length,
    describe(taken) {
      const step = run.steps[taken - 1];
      const outcome = step ? change(step, graph, whole) : [{ text: opening }];
      return {
        progress: progressText(run, taken),
        equations: step?.equations.map(runsOfEquation) ?? [],
        outcome: taken === run.steps.length ? [...outcome, closing] : outcome,
      };
    },
  };
}

function change({ block, added, removed, changed }: SolverStep, graph: DrawnGraph, whole: boolean): Run[] {
  const name = graph.blocks.find(({ id }) => id === block)?.name ?? '';
  const listed = (verb: string, facts: string[], mark: Run['mark']): Run[] =>
    shownFacts(facts, whole).flatMap((run, index) => [{ text: index > 0 ? ', ' : verb }, { mark, ...run }]);
  const words = [
    ...listed(' gains ', added, 'added'),
    ...listed(added.length > 0 ? ' and loses ' : ' loses ', removed, 'removed'),
  ];
  const otherwise = { text: changed ? ' has changed' : ' is unchanged' };
  const set = { text: `${graph.forward ? 'OUT' : 'IN'}[${name}]` };
  return [set, ...(words.length > 0 ? words : [otherwise]), { text: '.' }];
}

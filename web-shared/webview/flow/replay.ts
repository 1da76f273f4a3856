// The solver's state after any number of its steps, and that moment in words.
import type { Sets, SolverStep, SolverSteps } from '../../src/protocol';

export interface Moment {
  sets: Map<number, Sets>;
  /** The step just taken; none at the start. */
  step: SolverStep | undefined;
}

export function momentAt(run: SolverSteps, taken: number): Moment {
  const history = [...run.initial, ...run.steps.slice(0, taken)];
  return { sets: new Map(history.map((sets) => [sets.block, sets])), step: run.steps[taken - 1] };
}

export function progressText(run: SolverSteps, taken: number): string {
  const step = run.steps[taken - 1];
  return step
    ? `Pass ${step.pass} of ${run.passes} · step ${taken} of ${run.steps.length}`
    : 'Initial values';
}

/** What to add once the last step has been taken. */
export function closingText(run: SolverSteps): string {
  return run.truncated
    ? 'The solver goes on, but its later steps were not recorded.'
    : `Fixed point after ${run.passes} ${run.passes === 1 ? 'pass' : 'passes'}.`;
}

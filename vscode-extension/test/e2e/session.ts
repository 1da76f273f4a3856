import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import type { Profile } from '../harness/codeServer';
import { withPictureOfFailure } from '../../../web-shared/test/harness/failure';
import { Workbench } from '../harness/workbench';

export type Scenario = (name: string, body: (code: Workbench) => Promise<void>) => void;

/** Starts one VS Code for the enclosing `describe`. Each scenario begins with no editor open. */
export function session(profile: Profile): Scenario {
  let code: Workbench | undefined;
  before(async () => {
    code = await Workbench.launch(profile);
  });
  after(() => code?.close());
  return (name, body) => {
    test(name, async (t) => {
      const started = code ?? assert.fail('VS Code did not start');
      await withPictureOfFailure(t, started.page, async () => {
        await started.reset();
        await body(started);
      });
    });
  };
}

/** Of the scenarios that `groups` define, runs those whose names contain one of `phrases`. */
export function someOf(
  scenario: Scenario,
  groups: ((scenario: Scenario) => void)[],
  phrases: string[],
): void {
  const all = new Map<string, Parameters<Scenario>[1]>();
  groups.forEach((group) => group((name, body) => all.set(name, body)));
  for (const phrase of phrases) {
    const found = [...all].filter(([name]) => name.includes(phrase));
    if (found.length === 0) {
      throw new Error(`No scenario is about "${phrase}"`);
    }
    found.forEach(([name, body]) => scenario(name, body));
  }
}

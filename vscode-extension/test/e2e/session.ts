import * as os from 'node:os';
import * as path from 'node:path';
import { after, before, test } from 'node:test';
import type { Profile } from '../harness/codeServer';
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
      if (!code) {
        throw new Error('VS Code did not start');
      }
      try {
        await code.reset();
        await body(code);
      } catch (error) {
        const picture = path.join(os.tmpdir(), `tacls-failed-${name.replace(/\W+/g, '-')}.png`);
        await code.page.screenshot({ path: picture });
        t.diagnostic(`The window at the failure: ${picture}`);
        throw error;
      }
    });
  };
}

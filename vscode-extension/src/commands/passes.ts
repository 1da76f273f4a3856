// Asks which optimisation passes to run.
import * as vscode from 'vscode';
import type { Catalog } from '../../../web-shared/src/protocol';

export interface PassChoice {
  /** Absent for the default pipeline. */
  passes?: string[];
  assumeNoOverflow: boolean;
}

export async function pickPasses(passes: Catalog['passes']): Promise<PassChoice | undefined> {
  const pipeline = { label: 'Default pipeline', description: 'every default pass, until nothing changes' };
  const several = { label: 'Several passes…' };
  const choice = await vscode.window.showQuickPick<vscode.QuickPickItem>(
    [pipeline, several, separator('One pass'), ...passes.map(passItem)],
    { placeHolder: 'The passes to preview' },
  );
  if (choice === several) {
    return pickSeveral(passes);
  }
  return choice && { passes: choice === pipeline ? undefined : [choice.label], assumeNoOverflow: false };
}

async function pickSeveral(passes: Catalog['passes']): Promise<PassChoice | undefined> {
  const items = passes.map(passItem);
  const unsafe = {
    label: 'Assume no overflow',
    description: 'allows rewrites that are wrong if an integer wraps',
  };
  const chosen = await vscode.window.showQuickPick<vscode.QuickPickItem>(
    [...items, separator('Unsafe'), unsafe],
    {
      placeHolder: 'The passes to preview',
      canPickMany: true,
    },
  );
  const names = items.filter((item) => chosen?.includes(item)).map((item) => item.label);
  return chosen && names.length > 0
    ? { passes: names, assumeNoOverflow: chosen.includes(unsafe) }
    : undefined;
}

function passItem(pass: Catalog['passes'][number]): vscode.QuickPickItem {
  return { label: pass.name, description: pass.summary, picked: pass.default };
}

function separator(label: string): vscode.QuickPickItem {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

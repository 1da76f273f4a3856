// A file's three-address code, plain or in SSA form, kept up to date beside it.
import * as vscode from 'vscode';
import { baseName, identify, LOWERED_SCHEME, targetEditor } from '../documents';
import { Previews } from '../previews';
import type { SsaForm } from '../../../web-shared/src/protocol';
import type { Server } from '../server/server';
import { SSA_FORMS } from '../../../web-shared/src/ssaForms';
import { registerCommands } from './register';

export function registerLowering(context: vscode.ExtensionContext, server: Server): void {
  const previews = new Previews(LOWERED_SCHEME, context, server);

  async function show(uri: vscode.Uri | undefined, form?: SsaForm): Promise<void> {
    const source = targetEditor(uri).document;
    const lowered = await previews.create({
      source,
      name: `${baseName(source.uri)}${suffix(form)}.tac`,
      live: true,
      make: () => server.request('tacls/lower', { ...identify(source), ssa: form !== undefined, form }),
    });
    await vscode.window.showTextDocument(lowered, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  async function choose(uri?: vscode.Uri): Promise<void> {
    const source = targetEditor(uri).document;
    const choice = await vscode.window.showQuickPick(SSA_FORMS, { placeHolder: 'The form of SSA to show' });
    if (choice) {
      await show(source.uri, choice.form);
    }
  }

  registerCommands(context, {
    'tacls.showTac': (uri?: vscode.Uri) => show(uri),
    'tacls.showSsa': (uri?: vscode.Uri) => show(uri, 'pruned'),
    'tacls.chooseSsa': choose,
  });
}

/** Each form has a name of its own, so that two can be open at once. */
function suffix(form: SsaForm | undefined): string {
  if (!form) {
    return '';
  }
  return form === 'pruned' ? '.ssa' : `.${form}.ssa`;
}

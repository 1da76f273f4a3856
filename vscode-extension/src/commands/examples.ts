// Opens an example as a new buffer, so that editing it never changes the installed copy.
import * as vscode from 'vscode';
import { openUntitled } from '../documents';
import { type Example, EXAMPLES } from '../../../web-shared/src/examples';
import { registerCommands } from './register';

function pickExample(): Thenable<Example | undefined> {
  // The playground opens one file with several views, but here they would be the same.
  const examples = EXAMPLES.filter((each) => each === EXAMPLES.find(({ file }) => file === each.file));
  const items = examples.flatMap((example, index) => [
    ...(example.topic === examples[index - 1]?.topic
      ? []
      : [{ ...example, label: example.topic, kind: vscode.QuickPickItemKind.Separator }]),
    example,
  ]);
  return vscode.window.showQuickPick(items, { placeHolder: 'The example to open' });
}

export function registerExamples(context: vscode.ExtensionContext): void {
  async function open(language?: string): Promise<void> {
    const example =
      EXAMPLES.find((each) => each.language === language && each.file.startsWith('tour.')) ??
      (await pickExample());
    if (!example) {
      return;
    }
    const file = vscode.Uri.joinPath(context.extensionUri, 'dist', 'examples', example.file);
    const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
    const document = await openUntitled(example.language, content);
    // The walkthrough names the language, and should stay in view.
    await vscode.window.showTextDocument(
      document,
      language ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active,
    );
  }

  registerCommands(context, { 'tacls.openExample': open });
}

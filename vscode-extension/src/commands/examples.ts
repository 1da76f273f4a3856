// Opens an example as a new buffer, so that editing it never changes the installed copy.
import * as vscode from 'vscode';
import { openUntitled } from '../documents';
import { registerCommands } from './register';

const EXAMPLES = [
  {
    file: 'tour.tac',
    language: 'tac',
    label: 'Three-address code',
    description: 'a dot product with room for improvement',
  },
  { file: 'tour.toy', language: 'toy', label: 'Toy C', description: 'the same findings in source terms' },
  { file: 'tour.bril', language: 'bril', label: 'Bril', description: "a loop in Cornell's teaching IR" },
  {
    file: 'registers.tac',
    language: 'tac',
    label: 'Register allocation',
    description: 'a loop whose variables must share registers',
  },
  {
    file: 'dag.tac',
    language: 'tac',
    label: 'The DAG of a block',
    description: 'a block that computes one value twice',
  },
  {
    file: 'exercise.tac',
    language: 'tac',
    label: 'An exercise',
    description: 'fill in the live variables, and have them checked',
  },
];

export function registerExamples(context: vscode.ExtensionContext): void {
  async function open(language?: string): Promise<void> {
    const example =
      EXAMPLES.find((each) => each.language === language) ??
      (await vscode.window.showQuickPick(EXAMPLES, { placeHolder: 'The example to open' }));
    if (!example) {
      return;
    }
    const file = vscode.Uri.joinPath(context.extensionUri, 'examples', example.file);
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

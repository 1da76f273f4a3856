import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Workbench } from '../harness/workbench';
import type { Scenario } from './session';

const C =
  'int main() {\n    int x = input();\n    int spare = 2;\n    while (x < 5) { x++; }\n    return x;\n}\n';
const LLVM = 'define i32 @f() {\n  %spare = add i32 1, 2\n  ret i32 0\n}\n';

export const RECOGNITION_FILES = {
  'really-c.tac': C,
  'program.cpp': C,
  'output.ir': LLVM,
  'llvm_ir.txt': LLVM,
  'output.koopa': 'fun @main(): i32 {\n%entry:\n  ret 0\n}\n',
  'figure.dot': 'digraph { S -> P; S -> Q; P -> Q; Q -> P }\n',
  'unread.tac': 'read a\nb = a +\nif b goto L\nprint a\nL: print b\n',
};

async function expectLanguage(code: Workbench, title: string): Promise<void> {
  await expectText(code.page.locator('[id="status.editor.mode"]'), new RegExp(title));
  await expectCount(code.editor().locator('.squiggly-warning'), 1);
}

export function recognitionScenarios(scenario: Scenario): void {
  scenario('C in a .tac file says so, and one click switches it', async (code) => {
    await code.open('really-c.tac');
    await code.hover('^while', /This is toy C, not three-address code/);
    await code.offer('^while', 'Read it as toy C');
    await code.accept('Read it as toy C');
    await expectLanguage(code, 'Toy C');
  });

  scenario('the text tells the language where the extension does not', async (code) => {
    for (const name of ['output.ir', 'llvm_ir.txt']) {
      await code.open(name);
      await expectLanguage(code, 'LLVM IR');
    }
    await code.open('program.cpp');
    await code.command('tacls: Analyse This File');
    await expectLanguage(code, 'Toy C');
    await code.open('output.koopa');
    await code.command('tacls: Analyse This File');
    await code.hover('^fun', /This is Koopa IR, which tacls does not read yet/);
  });

  scenario('pseudo-code in a new buffer and a drawn graph in a file need only be analysed', async (code) => {
    await code.command('File: New Untitled Text File');
    await code.page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
    await code.page.keyboard.insertText('[a := 1]7; [a := 2]8; while [a > 0]9 do [a := a - 1]10 od');
    await code.command('tacls: Analyse This File');
    await expectLanguage(code, 'Three-Address Code');
    await code.hover('[^a > 0]', /a@8, a@10/);

    await code.open('figure.dot');
    await code.command('tacls: Analyse This File');
    await code.hover('{ ^S', /Successors: P, Q/);
    await code.press('Escape');
    await code.command('tacls: Show Flow Graph');
    await expectCount(code.webview.locator('.block'), 3);
  });

  scenario('the hover and the graph of a function with an error say so first', async (code) => {
    await code.open('unread.tac');
    await code.hover('^read a', /^Warning: line 2 has an error/);
    await code.press('Escape');
    await code.command('tacls: Show Flow Graph');
    await expectText(code.webview.locator('#warning'), /^Warning: line 2 has an error/);
    await expectCount(code.webview.locator('.block .name', { hasText: '?' }), 1);
  });
}

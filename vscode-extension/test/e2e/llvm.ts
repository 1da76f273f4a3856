import type { Files } from '../harness/codeServer';
import { expectCount, expectText } from '../../../web-shared/test/harness/eventually';
import type { Scenario } from './session';

const TWICE = `define i32 @twice(i32 %0) {
  %x = alloca i32
  store i32 1, ptr %x
  store i32 %0, ptr %x
  %2 = load i32, ptr %x
  %3 = add i32 %2, %2
  ret i32 %3
}
`;

/** Another extension for LLVM IR. It has our name for the language, and one of its own for some files. */
const NEIGHBOUR = {
  name: 'neighbour',
  publisher: 'test',
  version: '1.0.0',
  engines: { vscode: '*' },
  contributes: {
    languages: [
      { id: 'llvm', extensions: ['.ll'] },
      { id: 'llvm-ir', aliases: ['Neighbour'], extensions: ['.other.ll'] },
    ],
  },
};

export const LLVM_FILES: Files = {
  'twice.ll': TWICE,
  'claimed.other.ll': TWICE,
  '../extensions/test.neighbour-1.0.0/package.json': JSON.stringify(NEIGHBOUR),
};

export function llvmScenarios(scenario: Scenario): void {
  scenario('LLVM IR has findings, a fix that renumbers, a rename and a flow graph', async (code) => {
    await code.open('twice.ll');
    await expectCount(code.editor().locator('.squiggly-warning'), 1);
    await code.offer('load i32, ptr ^%x', 'Reuse %0');
    await code.accept('Reuse %0');
    await code.expectEditor(/%2 = add i32 %0, %0\n {2}ret i32 %2/);
    await code.click('ret i32 %^2');
    await code.press('F2');
    await code.page.locator('.rename-input:focus').fill('sum');
    await code.press('Enter');
    await code.expectEditor(/%sum = add.*ret i32 %sum/s);
    await code.command('tacls: Show TAC Beside');
    await expectText(code.notifications, /LLVM IR/);
    await code.command('tacls: Show Flow Graph');
    await expectText(code.webview.locator('.code'), /%sum = add/);
  });

  scenario('a .ll file that another extension has claimed is analysed too', async (code) => {
    await code.open('claimed.other.ll');
    await expectText(code.page.locator('[id="status.editor.mode"]'), /Neighbour/);
    await code.hover('store i32 1, ptr ^%x', /%x is never used/);
  });
}

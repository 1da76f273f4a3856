// The program as plain TAC or in SSA form, or how its notation was read.
import { editor as monaco } from 'monaco-editor/editor';
import { SSA_FORMS } from '../../src/ssaForms';
import { byId } from '../../webview/dom';
import { commonOptions } from '../editor/options';
import { bindMenu } from '../page/controls';
import { keepCurrent, type Parts } from './live';

const NOTATION = 'notation';

export function setUpLowered({ session, editor, server }: Parts): void {
  const model = monaco.createModel('');
  let view: monaco.IStandaloneCodeEditor | undefined;
  bindMenu(session, 'lowered-form', 'lowered', [
    { name: 'tac', title: 'Plain three-address code' },
    ...SSA_FORMS.map(({ form, label }) => ({ name: form, title: `${label} SSA form` })),
    { name: NOTATION, title: 'How the notation was read' },
  ]);

  keepCurrent(session, 'lowered', ['lowered'], async () => {
    const [{ lowered }, textDocument] = [session.work, editor.identity()];
    const form = SSA_FORMS.find((each) => each.form === lowered)?.form;
    const { text } = await (lowered === NOTATION
      ? server.request('tacls/notation', { textDocument })
      : server.request('tacls/lower', { textDocument, ssa: form !== undefined, form }));
    monaco.setModelLanguage(model, lowered === NOTATION ? 'plaintext' : 'tac');
    model.setValue(text);
    view ??= monaco.create(byId('lowered-result', HTMLElement), {
      ...commonOptions(),
      model,
      readOnly: true,
      tabFocusMode: true,
      wordWrap: 'on',
      ariaLabel: 'The program in another form',
    });
  });
}

// The program as plain TAC or in SSA form.
import { editor as monaco } from 'monaco-editor/editor';
import { SSA_FORMS } from '../../../web-shared/src/ssaForms';
import { byId } from '../../../web-shared/webview/dom';
import { commonOptions } from '../editor/options';
import { bindMenu } from '../page/controls';
import { keepCurrent, type Parts } from './live';

export function setUpLowered({ session, editor, server }: Parts): void {
  const model = monaco.createModel('', 'tac');
  let view: monaco.IStandaloneCodeEditor | undefined;
  bindMenu(session, 'lowered-form', 'lowered', [
    { name: 'tac', title: 'Plain three-address code' },
    ...SSA_FORMS.map(({ form, label }) => ({ name: form, title: `${label} SSA form` })),
  ]);

  keepCurrent(session, 'lowered', ['lowered'], async () => {
    const [{ lowered }, textDocument] = [session.work, editor.identity()];
    const form = SSA_FORMS.find((each) => each.form === lowered)?.form;
    const { text } = await server.request('tacls/lower', { textDocument, ssa: form !== undefined, form });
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

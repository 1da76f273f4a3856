// Soon after the cursor moves or findings arrive, Monaco asks for the lightbulb's fixes. That cancels a request for
// the menu of fixes which the server has not yet answered, and the menu would never open.
import * as monaco from 'monaco-editor/editor';

/** Asks again for a menu whose request was cancelled, unless the user has gone on. */
export function keepAskingForFixes(view: monaco.editor.IStandaloneCodeEditor): void {
  const place = () =>
    JSON.stringify([view.getModel()?.id, view.getModel()?.getVersionId(), view.getSelection()]);
  let latest: monaco.CancellationToken | undefined;

  // Only a provider is told of a cancellation. This one offers nothing.
  monaco.languages.registerCodeActionProvider('*', {
    provideCodeActions(model, _range, { trigger, only }, token) {
      if (model === view.getModel() && trigger === monaco.languages.CodeActionTriggerType.Invoke && !only) {
        const asked = place();
        latest = token;
        token.onCancellationRequested(() =>
          queueMicrotask(() => {
            if (token === latest && place() === asked && view.hasTextFocus()) {
              view.trigger('playground', 'editor.action.quickFix', undefined);
            }
          }),
        );
      }
      return { actions: [], dispose: () => undefined };
    },
  });
}

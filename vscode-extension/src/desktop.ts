// The extension's entry where it has Node: on the desktop, or on a remote machine.
import type * as vscode from 'vscode';
import { BUILT_IN } from './engines/engine';
import { inNode } from './engines/inNode';
import { installedPython } from './engines/installedPython';
import { messageOf } from '../../web-shared/src/errors';
import { activateWith } from './extension';
import { findPython } from './python/find';

export { deactivate } from './extension';

export function activate(context: vscode.ExtensionContext): void {
  activateWith(context, async (warn) => {
    const python = await findPython().catch((error: unknown) => {
      warn(`${messageOf(error)} Meanwhile tacls uses its ${BUILT_IN}.`);
      return undefined;
    });
    return [...(python ? [installedPython(context, python)] : []), inNode(context)];
  });
}

// Finds Python: the setting, else the Python extension's interpreter, else PATH.
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { configuredCandidates, defaultCandidates, type Host } from './candidates';
import { firstUsable } from './probe';

const EXTENSION_TIMEOUT_MS = 5000;

interface PythonExtensionApi {
  environments: {
    getActiveEnvironmentPath(): unknown;
    resolveEnvironment(environment: unknown): Promise<{ executable: { uri?: vscode.Uri } } | undefined>;
  };
}

/** Throws an error that tells the user what to do, if the setting is wrong. */
export async function findPython(): Promise<string | undefined> {
  const host: Host = {
    platform: process.platform,
    searchPath: process.env.PATH ?? '',
    home: os.homedir(),
    workspaceFolder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
    trusted: vscode.workspace.isTrusted,
  };
  // The manifest restricts this setting, so VS Code hides the value of a workspace that is not trusted.
  const value = vscode.workspace.getConfiguration('tacls').get('python') ?? '';
  if (typeof value !== 'string') {
    throw new Error('The setting tacls.python must be a path to Python 3.11 or later.');
  }
  const setting = value.trim();
  const { python, rejected } = await firstUsable(
    setting ? configuredCandidates(setting, host) : defaultCandidates(host, await fromPythonExtension()),
  );
  if (setting && !python) {
    const reason = rejected[0] ?? `${setting} was not found`;
    throw new Error(
      `The setting tacls.python must name Python 3.11 or later, but ${reason}. Correct it, or clear it.`,
    );
  }
  return python;
}

async function fromPythonExtension(): Promise<string[]> {
  const extension = vscode.extensions.getExtension<PythonExtensionApi>('ms-python.python');
  // Its choice may be an environment that came with the workspace.
  if (!extension || !vscode.workspace.isTrusted) {
    return [];
  }
  const ask = async () => {
    const { environments } = await extension.activate();
    const environment = await environments.resolveEnvironment(environments.getActiveEnvironmentPath());
    const program = environment?.executable.uri?.fsPath;
    return program && path.isAbsolute(program) ? [program] : [];
  };
  const giveUp = new Promise<string[]>((resolve) => setTimeout(resolve, EXTENSION_TIMEOUT_MS, []));
  return Promise.race([ask().catch(() => []), giveUp]);
}

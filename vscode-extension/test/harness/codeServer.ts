// A code-server with a new profile that holds nothing but the packaged extension.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { exec } from '../../../web-shared/scripts/exec';
import { VSIX } from '../../scripts/paths';
import { eventually } from '../../../web-shared/test/harness/eventually';
import { Host } from '../../../web-shared/test/harness/host';
import { CODE_SERVER, NODE } from './install';

export type Files = Record<string, string>;

export interface Profile {
  files: Files;
  settings?: Record<string, unknown>;
  /** Whether to open the folder in Restricted Mode. */
  untrusted?: boolean;
  /** Without Node, the extension comes from a web host and runs in the browser, as in VS Code for the Web. */
  without?: 'Python' | 'Node';
}

const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  // With no graphics card, every frame of an animation costs processor time.
  'editor.cursorBlinking': 'solid',
  'workbench.reduceMotion': 'on',
  'workbench.reduceTransparency': 'on',
  'workbench.shadows': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  // Text drawn on a canvas cannot be read by a test.
  'terminal.integrated.gpuAcceleration': 'off',
  'workbench.enableExperiments': false,
  // A webview or a terminal takes the focus late, which would close a palette that has opened since.
  'workbench.quickOpen.closeOnFocusLost': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

export class CodeServer {
  private readonly root = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-e2e-'));
  readonly folder = path.join(this.root, 'project');
  private child: ChildProcess | undefined;
  private webHost: Host | undefined;

  /** Returns the address of the workbench. */
  async start({ files, settings, untrusted, without }: Profile): Promise<string> {
    Object.entries(files).forEach(([name, text]) => this.write(name, text));
    this.write('../data/User/settings.json', JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
    const home = path.join(this.root, 'home');
    fs.mkdirSync(home);
    const env = {
      PATH: without ? this.pathWithoutPython() : [pythonFolder(), process.env.PATH].join(path.delimiter),
      // Or VS Code would ask a login shell for its PATH.
      VSCODE_CLI: '1',
      HOME: home,
      LANG: 'C.UTF-8',
      EXTENSIONS_GALLERY: '{}',
      // The server must ignore this, and so any package that a test puts in the folder.
      PYTHONPATH: this.folder,
    };
    const command = [
      CODE_SERVER,
      '--user-data-dir',
      path.join(this.root, 'data'),
      '--extensions-dir',
      path.join(this.root, 'extensions'),
    ];
    exec(NODE, [...command, '--install-extension', VSIX], { env });

    this.webHost = without === 'Node' ? await this.moveExtensionToTheWeb() : undefined;

    const disabled = [
      'telemetry',
      'update-check',
      ...(this.webHost ? [] : ['proxy']),
      ...(untrusted ? [] : ['workspace-trust']),
    ];
    const flags = [
      '--bind-addr',
      '127.0.0.1:0',
      '--auth',
      'none',
      ...disabled.map((name) => `--disable-${name}`),
    ];
    const child = (this.child = spawn(NODE, [...command, ...flags], { env }));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk: Buffer) => (output += chunk.toString()));
    }
    return eventually(() => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (!address) {
        throw new Error(`code-server did not start:\n${output}`);
      }
      return `${address}/?folder=${encodeURIComponent(this.folder)}`;
    });
  }

  /** Where on the web the extension is, if it is. The workbench loads only from its own origin, which has a proxy. */
  get extensionRoute(): string | undefined {
    return this.webHost && `/proxy/${this.webHost.port}/`;
  }

  write(name: string, text: string): void {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }

  read(name: string): string {
    return fs.readFileSync(path.join(this.folder, name), 'utf8');
  }

  /** The process ids of the tacls servers that this code-server, and no other, has started. */
  languageServers(): number[] {
    return this.processes()
      .filter(({ command }) => /(launcher\.py serve|wasm-server\.js --stdio)$/.test(command))
      .map(({ pid }) => pid);
  }

  async stop(): Promise<void> {
    this.webHost?.stop();
    if (this.child?.exitCode === null) {
      const exited = once(this.child, 'exit');
      for (const { pid } of this.processes()) {
        try {
          process.kill(pid, 'SIGKILL');
        } catch {
          // It has ended with its parent.
        }
      }
      await exited;
    }
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  private pathWithoutPython(): string {
    const folder = path.join(this.root, 'bin');
    fs.mkdirSync(folder);
    for (const name of fs.readdirSync('/usr/bin').filter((each) => !each.startsWith('py'))) {
      fs.symlinkSync(path.join('/usr/bin', name), path.join(folder, name));
    }
    return folder;
  }

  private moveExtensionToTheWeb(): Promise<Host> {
    const [installed, site] = [path.join(this.root, 'extensions'), path.join(this.root, 'site')];
    const name = fs.readdirSync(installed).find((each) => each.startsWith('tacls.')) ?? '';
    fs.renameSync(path.join(installed, name), site);
    fs.rmSync(installed, { recursive: true });
    return new Host(site, '/').start();
  }

  /** code-server and its descendants. */
  private processes(): { pid: number; command: string }[] {
    const table = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
    const all = [...table.matchAll(/^\s*(\d+)\s+(\d+)\s+(.*)$/gm)].map(([, pid, parent, command = '']) => ({
      pid: Number(pid),
      parent: Number(parent),
      command,
    }));
    const family = all.filter(({ pid }) => pid === this.child?.pid);
    for (const member of family) {
      family.push(...all.filter(({ parent }) => parent === member.pid));
    }
    return family;
  }
}

/** Where Python really is: a shim such as pyenv's may not work with another HOME. */
function pythonFolder(): string {
  const script = 'import os, sys; print(os.path.dirname(sys.executable))';
  return execFileSync(process.env.PYTHON ?? 'python3', ['-c', script], { encoding: 'utf8' }).trim();
}

// Runs tacls in web workers, for VS Code for the Web.
import * as vscode from 'vscode';
import {
  AbstractMessageReader,
  BrowserMessageWriter,
  type DataCallback,
  type Disposable,
  LanguageClient,
  type Message,
  type MessageTransports,
} from 'vscode-languageclient/browser';
import type { FromWorker, Start } from '../../../wasm/src/messages';
import { runArguments } from '../../../web-shared/src/runArguments';
import { baseName, languageOf } from '../documents';
import { nearestSettingsFile, SETTINGS_FILE } from '../server/settingsFiles';
import { programTerminal } from '../terminal/programTerminal';
import { workerProgram } from '../terminal/workerProgram';
import { BUILT_IN, type Engine } from './engine';

export function inWorker({ extensionUri }: vscode.ExtensionContext): Engine {
  const base = `${vscode.Uri.joinPath(extensionUri, 'dist', 'wasm').toString(true)}/`;
  function startWorker(job: Start['job']): Worker {
    const worker = new Worker(`${base}worker.js`, { name: `tacls ${job}` });
    worker.postMessage({ type: 'start', job, base } satisfies Start);
    return worker;
  }
  return {
    name: BUILT_IN,
    seesDisk: false,
    createClient(options) {
      const client: LanguageClient = new LanguageClient(
        'tacls',
        'tacls',
        () => connect(startWorker('serve'), (reason) => client.error(reason, undefined, false)),
        options,
      );
      return client;
    },
    async run(document, typed) {
      // The name is only for messages. One that starts with a dash would be read as an option.
      const name = baseName(document.uri).replace(/^-/, '_');
      const settings = (await nearestSettingsFile(document.uri))?.text ?? '';
      const files = { [SETTINGS_FILE]: settings, [name]: document.getText() };
      const args = runArguments(name, languageOf(document), typed);
      return { pty: programTerminal(workerProgram(() => startWorker('commands'), args, files)) };
    },
  };
}

/** Fails with the reason if the worker does not get ready. */
function connect(worker: Worker, logDeath: (reason: string) => void): Promise<MessageTransports> {
  return new Promise((resolve, reject) => {
    const reader = new WorkerReader(worker);
    const died = (reason: string) => {
      logDeath(reason);
      reject(new Error(reason));
      reader.close();
    };
    worker.onerror = () => died('The worker of the built-in Python could not be loaded.');
    worker.onmessage = ({ data }: MessageEvent<FromWorker | Message>) => {
      if ('jsonrpc' in data) {
        reader.callback?.(data);
      } else if (data.type === 'ready') {
        resolve({ reader, writer: new WorkerWriter(worker) });
      } else if (data.type === 'died') {
        died(data.reason);
      }
    };
  });
}

/** VS Code's settings are proxies, which cannot be posted as they are. */
class WorkerWriter extends BrowserMessageWriter {
  override write(message: Message): Promise<void> {
    return super.write(JSON.parse(JSON.stringify(message)) as Message);
  }
}

/** The library's own reader takes every message for JSON-RPC, and never closes. */
class WorkerReader extends AbstractMessageReader {
  callback: DataCallback | undefined;

  constructor(private readonly worker: Worker) {
    super();
  }

  listen(callback: DataCallback): Disposable {
    this.callback = callback;
    return this;
  }

  close(): void {
    this.fireClose();
    this.dispose();
  }

  override dispose(): void {
    super.dispose();
    this.worker.terminate();
  }
}

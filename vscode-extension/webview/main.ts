// The panel in a webview of VS Code.
import type { FromWebview, ToWebview } from '../../web-shared/src/panel/messages';
import { startPanel } from '../../web-shared/webview/panel';

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

const vscode = acquireVsCodeApi();
const receive = startPanel((message) => vscode.postMessage(message));
window.addEventListener('message', ({ data }: MessageEvent<ToWebview>) => receive(data));

// The build under test. `npm run test:wasm` names the one in the packaged extension.
import assert from 'node:assert/strict';
import * as path from 'node:path';

assert.ok(process.env.TACLS_WASM_SERVER, 'Set TACLS_WASM_SERVER to the path of a wasm-server.js.');

export const SCRIPT = path.resolve(process.env.TACLS_WASM_SERVER);
export const RUNTIME = path.join(path.dirname(SCRIPT), 'wasm');

import * as path from 'node:path';

export const EXTENSION_ROOT = path.resolve(__dirname, '..');
export const DIST = path.join(EXTENSION_ROOT, 'dist');
export const VSIX = path.join(EXTENSION_ROOT, 'tacls.vsix');

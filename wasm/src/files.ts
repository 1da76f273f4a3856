// The files of the runtime, beside worker.js.

/** Pyodide asks for this one by name. */
export const PYTHON = 'pyodide.asm.wasm';
export const STANDARD_LIBRARY = 'python_stdlib.zip';
export const TACLS = 'tacls.zip';

/** lark's tables are in TACLS under this path, and are unpacked to it. */
export const CACHE = '/lib/cache';

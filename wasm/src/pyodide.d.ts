// Pyodide's types for its file system rest on these.
/// <reference types="emscripten" />

// It publishes none for the JavaScript half of its interpreter.
declare module 'pyodide/pyodide.asm.mjs' {
  import type { loadPyodide } from 'pyodide';

  const create: NonNullable<Parameters<typeof loadPyodide>[0]>['createPyodideModule'];
  export default create;
}

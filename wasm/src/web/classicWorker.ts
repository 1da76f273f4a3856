// Pyodide refuses a classic worker, where it could not import its other half. Here that half is bundled in,
// and VS Code for the Web has only classic workers. Pyodide knows one by this function.
Object.assign(globalThis, { importScripts: undefined });

// Pyodide publishes no types for the JavaScript half of its interpreter.
declare module 'pyodide/pyodide.asm.mjs' {
  const create: NonNullable<import('pyodide').PyodideConfig['createPyodideModule']>;
  export default create;
}

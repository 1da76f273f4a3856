// Bundles the worker in which the panel runs Graphviz.
import { build, type BuildOptions } from 'esbuild';

/** The panel holds its worker's script as text, under the name in `define`. */
export async function layoutWorker(
  options: BuildOptions,
): Promise<{ define: Record<string, string>; inputs: object }> {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: ['web-shared/webview/worker.ts'],
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  return { define: { WORKER_SOURCE: JSON.stringify(outputFiles[0]?.text) }, inputs: metafile.inputs };
}

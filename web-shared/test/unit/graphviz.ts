import { type Geometry, type GraphvizOutput, readGeometry } from '../../webview/geometry';

/** What the webview's worker does. */
export async function runGraphviz(dot: string): Promise<Geometry> {
  const viz = await (await import('@viz-js/viz')).instance();
  return readGeometry(JSON.parse(viz.renderString(dot, { format: 'json0' })) as GraphvizOutput);
}

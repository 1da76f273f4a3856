// Runs Graphviz off the main thread. Answers DOT with its JSON, or with null if it could not be laid out.
import { instance } from '@viz-js/viz';

const graphviz = instance();

addEventListener('message', (event: MessageEvent<string>) => {
  void graphviz
    .then((viz) => viz.renderString(event.data, { format: 'json0' }))
    .catch(() => null)
    .then((output) => postMessage(output));
});

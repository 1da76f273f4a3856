// The panel's HTML. It holds no program text: that arrives in messages and is only ever set as text.

/** A nonce is for a page that is made anew each time. Without one, any script from `cspSource` may run. */
export function page(
  cspSource: string,
  script: string,
  style: string,
  nonce: string | null = crypto.randomUUID(),
): string {
  const policy = [
    "default-src 'none'",
    `style-src ${cspSource}`,
    // Graphviz is WebAssembly, and runs in a worker that the script makes from its own text.
    `script-src ${nonce ? `'nonce-${nonce}'` : cspSource} 'wasm-unsafe-eval'`,
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" href="${style}">
  <title>Flow graph</title>
</head>
<body>
  <header>
    <select id="view" aria-label="View" title="View (V)"></select>
    <select id="analysis" aria-label="Analysis" title="Analysis (A)"></select>
    <select id="registers" aria-label="Registers" title="How many registers there are (A)" hidden></select>
    <select id="simplify" aria-label="Algebra" title="Whether to use laws such as x + 0 = x (A)" hidden></select>
    <select id="form" aria-label="Form of SSA" title="Form of SSA (A)" hidden></select>
    <button id="stepping" aria-pressed="false" title="Go through it step by step (S)">Step</button>
    <span class="group end">
      <button id="shorten" title="Shorten long sets and code again (W)" hidden>Less</button>
      <button id="export" title="Export as SVG (E)">Export</button>
    </span>
  </header>
  <p id="warning" role="status" hidden></p>
  <main>
    <div id="stage">
      <svg id="canvas" tabindex="0" role="group"
           aria-label="Graph. Up and Down move between nodes, and Enter selects a node's source."></svg>
      <p id="notice" role="status">Loading…</p>
      <div id="zoom">
        <button id="zoom-in" aria-label="Zoom in" title="Zoom in (+)">+</button>
        <button id="zoom-out" aria-label="Zoom out" title="Zoom out (-)">−</button>
        <button id="fit" title="Fit the whole graph (0)">Fit</button>
      </div>
      <p id="why" aria-hidden="true"></p>
    </div>
    <div id="words">
      <p id="summary" tabindex="0" data-scrolls hidden></p>
      <aside id="tables" hidden>
        <div class="group">
          <button id="fold" aria-controls="sheets" title="Show or hide the tables (T)">Tables</button>
        </div>
        <div id="sheets" role="region" aria-label="Tables" tabindex="0" data-scrolls></div>
      </aside>
      <footer id="stepper" hidden>
        <div id="transport" class="group">
          ${iconButton('first', 'First step', 'Home', 'M3 3h2v10H3zM13 3v10L6 8z')}
          ${iconButton('back', 'Step back', 'Left', 'M10.5 2.5 12 4 8 8l4 4-1.5 1.5L5 8z')}
          ${iconButton('play', 'Play or pause', 'Space', 'M4.5 2.5v11L13 8z', 'M4 3h3v10H4zM9 3h3v10H9z')}
          ${iconButton('forward', 'Step forward', 'Right', 'M5.5 2.5 4 4l4 4-4 4 1.5 1.5L11 8z')}
          ${iconButton('last', 'Last step', 'End', 'M11 3h2v10h-2zM3 3v10l7-5z')}
          <span id="place">
            <input id="position" type="range" min="0" value="0" aria-label="Step">
            <span id="progress"></span>
          </span>
        </div>
        <div id="explanation">
          <div id="longest"></div>
          <div id="told" aria-live="polite" tabindex="0" data-scrolls="by-line">
            <div id="outcome"></div>
            <div id="equations"></div>
          </div>
        </div>
      </footer>
    </div>
  </main>
  <script${nonce ? ` nonce="${nonce}"` : ''} src="${script}"></script>
</body>
</html>`;
}

function iconButton(id: string, label: string, key: string, ...shapes: string[]): string {
  const icon = `<svg viewBox="0 0 16 16" aria-hidden="true">${shapes.map((d) => `<path d="${d}"/>`).join('')}</svg>`;
  return `<button id="${id}" aria-label="${label}" title="${label} (${key})">${icon}</button>`;
}

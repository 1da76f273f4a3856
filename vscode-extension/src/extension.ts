import type * as vscode from 'vscode';
import { registerAnalyseAs } from './commands/analyseAs';
import { registerComparison } from './commands/compare';
import { registerDoubts } from './commands/doubts';
import { registerExamples } from './commands/examples';
import { registerFlowGraph } from './commands/flowGraph';
import { registerInlayHints } from './commands/inlayHints';
import { registerIterationTable } from './commands/iterationTable';
import { registerLowering } from './commands/lower';
import { registerNotation } from './commands/notation';
import { registerOptimizer } from './commands/optimize';
import { registerPractice } from './commands/practice';
import { registerCommands } from './commands/register';
import { registerRunning } from './commands/run';
import { registerSets } from './commands/sets';
import { registerSlice } from './commands/slice';
import type { FindEngines } from './engines/engine';
import { Server } from './server/server';

let server: Server | undefined;

export function activateWith(context: vscode.ExtensionContext, findEngines: FindEngines): void {
  server = new Server(context, findEngines);
  server.restart();
  registerCommands(context, {
    'tacls.restartServer': () => server?.restart(),
    'tacls.showLog': () => server?.showLog(),
  });
  registerAnalyseAs(context, server);
  registerComparison(context, server);
  registerDoubts(context, server);
  registerExamples(context);
  registerFlowGraph(context, server);
  registerInlayHints(context, server);
  registerIterationTable(context, server);
  registerLowering(context, server);
  registerNotation(context, server);
  registerOptimizer(context, server);
  registerPractice(context, server);
  registerRunning(context, server);
  registerSets(context, server);
  registerSlice(context, server);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

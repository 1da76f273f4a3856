// The packaged extension in real VS Code. One program, so that most scenarios share one window.
import { describe } from 'node:test';
import { BUILT_IN_FILES, builtInScenarios, deadWorkerScenario } from './builtIn';
import { cScenarios } from './c';
import { checkingScenarios } from './checking';
import { commandScenarios } from './commands';
import { diagramScenarios } from './diagrams';
import { editingScenarios } from './editing';
import { FILES } from './files';
import { LLVM_FILES, llvmScenarios } from './llvm';
import { notationScenarios } from './notation';
import { panelScenarios } from './panel';
import { RECOGNITION_FILES, recognitionScenarios } from './recognition';
import { recoveryScenarios, UNTRUSTED, untrustedScenarios } from './server';
import { session, someOf } from './session';
import { settingsScenarios } from './settings';
import { sliceScenarios } from './slice';

const FEATURES = [
  editingScenarios,
  panelScenarios,
  diagramScenarios,
  sliceScenarios,
  checkingScenarios,
  settingsScenarios,
  commandScenarios,
  notationScenarios,
  cScenarios,
];
/** One for each way in which the extension reaches the server, a file or a terminal. */
const MAIN = [
  'a dead store has a squiggle',
  'quick fixes reuse',
  'a new tacls.toml',
  'the flow graph of loop.toy',
  'in the exported SVG',
  'the optimised loop.bril',
  "a toy file's TAC",
  'comparing with a wrong optimisation',
  'a file with an odd name',
  'main gets the arguments',
];
const settings = {
  // Suggestions would take the keys that the tests type.
  'editor.quickSuggestions': { other: 'off' },
  // A lens that arrives late would take a click that was aimed at the text. Its own scenario turns lenses on.
  'editor.codeLens': false,
};

describe('in a trusted folder', () => {
  const scenario = session({ files: { ...FILES, ...LLVM_FILES, ...RECOGNITION_FILES }, settings });
  FEATURES.forEach((group) => group(scenario));
  llvmScenarios(scenario);
  recognitionScenarios(scenario);
  recoveryScenarios(scenario);
});

describe('with no Python on PATH', () => {
  const scenario = session({ files: BUILT_IN_FILES, settings, without: 'Python' });
  builtInScenarios(scenario, 1);
  someOf(scenario, [...FEATURES, recoveryScenarios], [...MAIN, 'a killed server']);
});

describe('in the web worker extension host', () => {
  const scenario = session({ files: BUILT_IN_FILES, settings, without: 'Node' });
  builtInScenarios(scenario, 0);
  deadWorkerScenario(scenario);
  someOf(scenario, FEATURES, MAIN);
});

describe('in Restricted Mode', () => {
  untrustedScenarios(session(UNTRUSTED));
});

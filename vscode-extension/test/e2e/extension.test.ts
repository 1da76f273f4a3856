// The packaged extension in real VS Code. One program, so that most scenarios share one window.
import { describe } from 'node:test';
import { cScenarios } from './c';
import { checkingScenarios } from './checking';
import { commandScenarios } from './commands';
import { diagramScenarios } from './diagrams';
import { editingScenarios } from './editing';
import { FILES } from './files';
import { notationScenarios } from './notation';
import { panelScenarios } from './panel';
import { recoveryScenarios, UNTRUSTED, untrustedScenarios } from './server';
import { session } from './session';
import { settingsScenarios } from './settings';
import { sliceScenarios } from './slice';

describe('in a trusted folder', () => {
  // Suggestions would take the keys that the tests type.
  const scenario = session({ files: FILES, settings: { 'editor.quickSuggestions': { other: 'off' } } });
  editingScenarios(scenario);
  panelScenarios(scenario);
  diagramScenarios(scenario);
  sliceScenarios(scenario);
  checkingScenarios(scenario);
  settingsScenarios(scenario);
  commandScenarios(scenario);
  notationScenarios(scenario);
  cScenarios(scenario);
  recoveryScenarios(scenario);
});

describe('in Restricted Mode', () => {
  untrustedScenarios(session(UNTRUSTED));
});

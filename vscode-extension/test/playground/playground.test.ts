// The built playground in Chromium, from a plain host.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { LIBRARIES, noticedLibraries } from '../harness/notices';
import { currentScenarios } from './current';
import { editingScenarios } from './editing';
import { keepingScenarios, replacingScenarios } from './keeping';
import { linkScenarios } from './links';
import { comfortScenarios } from './comfort';
import { loadingScenarios } from './loading';
import { recognitionScenarios } from './recognition';
import { runningScenarios } from './running';
import { phoneScenarios, projectorScenarios, tabletScenarios } from './screens';
import { followTutorial } from './tutorial';
import { viewScenarios } from './views';
import { DESKTOP, folder, PHONE, PROJECTOR, TABLET, visits } from './visits';

test('the libraries in the playground have their notices', () => {
  assert.deepEqual(noticedLibraries(folder), Object.keys(LIBRARIES));
});

describe('in one long visit', () => {
  const scenario = visits(DESKTOP, 'one for all');
  editingScenarios(scenario);
  recognitionScenarios(scenario);
  currentScenarios(scenario);
  viewScenarios(scenario);
  runningScenarios(scenario);
  linkScenarios(scenario);
  replacingScenarios(scenario);
  comfortScenarios(scenario);
});

describe('on a first visit', () => {
  const scenario = visits(DESKTOP, 'one for each');
  loadingScenarios(scenario);
  keepingScenarios(scenario);
  scenario('the tutorial can be followed', followTutorial);
});

describe('on a phone', () => {
  phoneScenarios(visits(PHONE, 'one for all'));
});

describe('on a projector', () => {
  projectorScenarios(visits(PROJECTOR, 'one for all'));
});

describe('on a tablet', () => {
  tabletScenarios(visits(TABLET, 'one for each'));
});

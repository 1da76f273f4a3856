// The built playground in Chromium, from a plain host.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { LIBRARIES, noticedLibraries } from '../../../web-shared/test/harness/notices';
import { comparingScenarios } from './comparing';
import { currentScenarios } from './current';
import { editingScenarios } from './editing';
import { hoverScenarios, practiceScenarios } from './hover';
import { keepingScenarios, replacingScenarios } from './keeping';
import { linkScenarios } from './links';
import { comfortScenarios } from './comfort';
import { loadingScenarios } from './loading';
import { panelRoomScenarios, panelScenarios, panelTouchScenarios } from './panel';
import { questionScenarios } from './questions';
import { readingScenarios, readingTouchScenarios } from './reading';
import { recognitionScenarios } from './recognition';
import { releaseScenarios } from './releases';
import { runningScenarios } from './running';
import { phoneScenarios, projectorScenarios, tabletScenarios } from './screens';
import { smallViewScenarios } from './smallViews';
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
  readingScenarios(scenario);
  questionScenarios(scenario);
  currentScenarios(scenario);
  hoverScenarios(scenario);
  practiceScenarios(scenario);
  viewScenarios(scenario);
  panelScenarios(scenario);
  runningScenarios(scenario);
  comparingScenarios(scenario);
  linkScenarios(scenario);
  replacingScenarios(scenario);
  comfortScenarios(scenario);
});

describe('on a first visit', () => {
  const scenario = visits(DESKTOP, 'one for each');
  loadingScenarios(scenario);
  releaseScenarios(scenario);
  keepingScenarios(scenario);
  scenario('the tutorial can be followed', followTutorial);
});

describe('on a phone', () => {
  const scenario = visits(PHONE, 'one for all');
  phoneScenarios(scenario);
  readingTouchScenarios(scenario);
  panelRoomScenarios(scenario);
  smallViewScenarios(scenario);
});

describe('on a projector', () => {
  const scenario = visits(PROJECTOR, 'one for all');
  projectorScenarios(scenario);
  panelRoomScenarios(scenario);
  smallViewScenarios(scenario);
});

describe('on a tablet', () => {
  const scenario = visits(TABLET, 'one for all');
  tabletScenarios(scenario);
  hoverScenarios(scenario);
  panelRoomScenarios(scenario);
  panelTouchScenarios(scenario);
  smallViewScenarios(scenario);
});

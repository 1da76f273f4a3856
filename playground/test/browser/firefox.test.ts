// The main scenarios again, in Firefox.
import { describe } from 'node:test';
import { launchFirefox } from './firefox';
import { comparingScenarios } from './comparing';
import { editingScenarios } from './editing';
import { hoverScenarios } from './hover';
import { keepingScenarios, replacingScenarios } from './keeping';
import { linkScenarios } from './links';
import { panelScenarios } from './panel';
import { releaseScenarios } from './releases';
import { runningScenarios } from './running';
import { followTutorial } from './tutorial';
import { viewScenarios } from './views';
import type { Scenario } from './visit';
import { DESKTOP, visits } from './visits';

const LEFT_OUT = [
  // Playwright cannot reach into a worker of Firefox, and its two clicks there make no double click.
  'the fixes open even if the server is slow to find them',
  'a double click on a block goes to its code',
  // It measures the panel so often that it takes two minutes there.
  'the graph and the step have room in a panel of any shape',
];

function inFirefox(sharing: Parameters<typeof visits>[1]): Scenario {
  const scenario = visits(DESKTOP, sharing, launchFirefox);
  return (name, body) => LEFT_OUT.includes(name) || scenario(name, body);
}

describe('in one long visit', () => {
  const scenario = inFirefox('one for all');
  editingScenarios(scenario);
  hoverScenarios(scenario);
  viewScenarios(scenario);
  panelScenarios(scenario);
  runningScenarios(scenario);
  comparingScenarios(scenario);
  linkScenarios(scenario);
  replacingScenarios(scenario);
});

describe('on a first visit', () => {
  const scenario = inFirefox('one for each');
  releaseScenarios(scenario);
  keepingScenarios(scenario);
  scenario('the tutorial can be followed', followTutorial);
});

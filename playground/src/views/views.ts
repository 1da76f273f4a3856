// Starts the views of views.html.
import type { Catalog } from '../../../web-shared/src/protocol';
import type { Opener } from '../page/opening';
import { Commands } from '../server/commands';
import { setUpAnswers } from './answers';
import { setUpCompare } from './compare';
import { setUpGraphs } from './graphs';
import type { Parts } from './live';
import { setUpLowered } from './lowered';
import { setUpOptimised } from './optimised';
import { setUpReading } from './reading';
import { setUpRun } from './run';
import { setUpTables } from './tables';
import { setUpTabs } from './tabs';

export function setUpViews(
  parts: Parts,
  catalog: Promise<Catalog>,
  opener: Opener,
  onFrameLoad: (frame: Window) => void,
): void {
  const { session } = parts;
  const commands = new Commands();
  const analyses = catalog.then((known) => known.analyses);

  setUpTabs(session);
  setUpGraphs(parts, onFrameLoad);
  setUpTables(parts, analyses);
  setUpOptimised(parts, catalog);
  setUpLowered(parts);
  setUpReading(parts);
  setUpRun(parts, commands);
  setUpCompare(parts, commands);
  setUpAnswers(parts, analyses, commands, opener);

  // The second worker loads while the user reads the tab that needs it, but after the server.
  session.watch(['tab'], () => {
    if (['run', 'compare', 'answers'].includes(session.work.tab)) {
      void analyses.then(() => commands.prepare());
    }
  });
}

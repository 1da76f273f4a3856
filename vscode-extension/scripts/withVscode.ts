// Runs a TypeScript program that drives real VS Code, after installing VS Code if need be.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { installCodeServer } from '../test/harness/install';
import { runScript } from '../../web-shared/scripts/exec';
import { VSIX } from './paths';

/** VS Code and Chromium both try to call home. A namespace with only a loopback device makes that fail at once. */
function offline(): string[] {
  const prefix = ['-n', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];
  return spawnSync('unshare', [...prefix, 'true']).status === 0 ? ['unshare', ...prefix] : [];
}

runScript(() => {
  if (!fs.existsSync(VSIX)) {
    throw new Error('There is no tacls.vsix. Run "npm run package" first.');
  }
  installCodeServer();
  const [program = '', ...args] = [
    ...offline(),
    process.execPath,
    '--import',
    'tsx',
    ...process.argv.slice(2),
  ];
  process.exitCode = spawnSync(program, args, { stdio: 'inherit' }).status ?? 1;
});

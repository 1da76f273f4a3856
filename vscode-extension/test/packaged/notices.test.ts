import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DIST } from '../../scripts/paths';
import { LIBRARIES, noticedLibraries } from '../../../web-shared/test/harness/notices';

const ONLY_IN_THE_PLAYGROUND = ['DOMPurify', 'Codicons', 'Oniguruma'];

test('the libraries in the extension have their notices', () => {
  assert.deepEqual([...noticedLibraries(DIST), ...ONLY_IN_THE_PLAYGROUND], Object.keys(LIBRARIES));
});

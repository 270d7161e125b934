import { test } from 'uvu';
import { testFamilyHost } from '../../src/testing/opencode-family.js';
import { kilocode, program } from './index.js';

testFamilyHost(test, kilocode, program, {
  shell: ['mkdir forbidden', 'touch by-main'].map((command) => ['background_process', { action: 'start', command }]),
  refused: ['edit', 'write'],
});

test.run();

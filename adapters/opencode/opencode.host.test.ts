import { test } from 'uvu';
import { testFamilyHost } from '../../src/testing/opencode-family.js';
import { opencode, program } from './index.js';

testFamilyHost(test, opencode, program);

test.run();

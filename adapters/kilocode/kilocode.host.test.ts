import { test } from 'uvu';
import { testFamilyHost } from '../../src/testing/opencode-family.js';
import { kilocode, program } from './index.js';

testFamilyHost(test, kilocode, program);

test.run();

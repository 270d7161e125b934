import { posix } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { followPath, isAtOrBelow, isBelow, relativePath } from './paths.js';

const CASES = [
  ['a/b', 'a', true],
  ['a/b/c', 'a', true],
  ['ab', 'a', false],
  ['a', 'a/b', false],
  ['a', '', true],
  ['', 'a', false],
  ['/a', '/', true],
  ['/a/b', '/a/', true],
  ['/a-b/c', '/a', false],
];

test('a path is below a folder only at a separator, and below the root of its tree or disk', () => {
  for (const [path, folder, expected] of CASES) {
    assert.is(isBelow(path, folder), expected, `${path} in ${folder}`);
    assert.is(isAtOrBelow(path, folder), expected, `${path} in ${folder}`);
  }
});

test('a folder is at itself, and not below', () => {
  for (const folder of ['', '/', 'a', '/a/b'])
    assert.equal([isAtOrBelow(folder, folder), isBelow(folder, folder)], [true, false], folder);
});

test('a backslash separates on Windows, and is part of a name elsewhere', () => {
  const onWindows = (path, folder) => isBelow(path, folder, '\\');
  assert.ok(onWindows('C:\\a\\b', 'C:\\a') && onWindows('C:\\a', 'C:\\') && onWindows('a/b', 'a'));
  assert.ok(onWindows('\\\\host\\share\\a', '\\\\host\\share\\'));
  assert.not.ok(onWindows('C:\\ab', 'C:\\a') || onWindows('D:\\a', 'C:\\'));
  assert.not.ok(isBelow('a\\b', 'a', '/'));
});

test('the ways between paths are those that Node finds', () => {
  const aPath = (...odd) => fc.array(fc.constantFrom('a', 'ab', 'b', '..c', ...odd)).map((parts) => parts.join('/'));
  const sample = (...paths) => fc.sample(fc.tuple(...paths), { seed: 1, numRuns: 3000 });
  for (const [folder, path] of sample(aPath('..'), aPath('..', '..', '.', '')))
    assert.is(followPath(folder, path), posix.join(folder, path).replace(/\/$/, ''), `${path} from ${folder}`);
  for (const [folder, path] of sample(aPath(), aPath()))
    assert.is(relativePath(folder, path), posix.relative(`/${folder}`, `/${path}`) || '.', `${path} from ${folder}`);
});

test.run();

import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { REPO, tempDir } from '../testing/files.js';

test("V8 takes the launcher's flags without a word, and a run without them leaves its caches alone", () => {
  const install = tempDir({ 'package.json': '{ "type": "module" }' });
  const filter = (path) => !/^(cache|browser|types)$/.test(basename(path));
  for (const path of ['bin/agloom.cjs', 'lib'])
    cpSync(join(REPO, path), join(install, path), { recursive: true, filter });
  const cwd = tempDir({ '.agloom/config.yml': 'targets: [claude]', 'AGLOOM.md': 'One' });
  const run = (...words) => spawnSync(process.execPath, [join(install, 'bin/agloom.cjs'), ...words], { cwd });
  const cache = join(install, 'lib/cache');
  const inodesOf = (names) => names.map((name) => statSync(join(cache, name)).ino);

  const { status, stderr } = run('build');
  assert.equal([status, String(stderr)], [0, '']);
  const names = readdirSync(cache).filter((name) => name.startsWith('build-agloom'));
  const first = inodesOf(names);
  assert.is(names.length, 1);
  // It is refused, and so ends at once.
  assert.is.not(run('build', '--watch', '--check').status, 0);
  assert.is(run('build').status, 0);
  assert.equal(inodesOf(names), first);
});

const buildWith = (config) => {
  const cwd = tempDir({ 'agloom.config.js': config, 'AGLOOM.md': 'One' });
  const env = { ...process.env, UV_THREADPOOL_SIZE: undefined };
  return spawnSync(process.execPath, [join(REPO, 'bin/agloom.js'), 'build'], { cwd, env, encoding: 'utf8' });
};

test('it also starts as bin/agloom.js, and leaves the environment as it was', () => {
  const config = "console.log('Size:', process.env.UV_THREADPOOL_SIZE); export default { targets: ['claude'] };";
  const { status, stdout, stderr } = buildWith(config);
  assert.is(status, 0, stderr);
  assert.match(stdout + stderr, 'Size: undefined');
});

test('a run that waits for what never comes is no success', () => {
  assert.is(buildWith('export default await new Promise(() => {});').status, 13);
});

test.run();

import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { REPO, readTree, tempDir } from '../../testing/files.js';
import { storeFile, writeFiles } from './files.js';

test('files go above the folder and through its links, and nothing else is left', async () => {
  const [root, elsewhere] = [tempDir({ 'project/old': 'Old' }), tempDir()];
  symlinkSync(elsewhere, join(root, 'project/linked'));
  const fresh = ['../source/a', 'linked/b', 'c'].map((path) => ({ path, content: path }));
  await writeFiles(join(root, 'project'), fresh, [{ path: 'old' }, { path: 'absent' }]);
  assert.equal(readdirSync(join(root, 'project')), ['c', 'linked']);
  assert.equal([readTree(join(root, 'source')), readTree(elsewhere)], [{ a: '../source/a' }, { b: 'linked/b' }]);
});

test('a file, a folder or a dead link in the way of one new file stops them all', async () => {
  const root = tempDir({ file: 'Mine', 'folder/mine': 'Mine' });
  symlinkSync('nowhere', join(root, 'link'));
  for (const path of ['file', 'file/inner', 'folder', 'link']) {
    const files = ['new', path].map((each) => ({ path: each, content: 'Ours' }));
    const failure = await writeFiles(root, files).catch((cause) => cause);
    assert.is(failure?.diagnostic.code, 'file-in-the-way', path);
    assert.equal(readdirSync(root), ['file', 'folder', 'link']);
  }
  assert.is(readFileSync(join(root, 'file'), 'utf8'), 'Mine');
});

test('a stored file is written through its link, and removed without what that leads to', async () => {
  const root = tempDir({ real: 'Old' });
  const link = join(root, 'link');
  symlinkSync('real', link);
  await storeFile(link, 'New');
  assert.ok(lstatSync(link).isSymbolicLink());
  await storeFile(link, undefined);
  assert.equal([existsSync(link), readTree(root)], [false, { real: 'New' }]);
});

const READS = /^(type \w+|access|constants|exists|l?stat|read\w*|realpath|close|watch)(Sync)?$/;
/** The pure layers have no `node:fs` at all. */
const IMPURE = /^(disk\/|project\/|commands\/|cli\/|\w+\.ts$)/;

/** Whether a module takes anything from `node:fs` that can change a file. */
function canWrite(text) {
  const uses = [...text.matchAll(/(?:import \{([^}]*)\} from )?'(?:node:)?fs(?:\/promises)?'/g)];
  return uses.some(([, names = '*']) => names.split(',').some((name) => name.trim() && !READS.test(name.trim())));
}

test("only the writer changes the user's files", () => {
  const paths = readdirSync(join(REPO, 'src'), { recursive: true }).filter(
    (path) => IMPURE.test(path) && /(?<!\.test)\.ts$/.test(path),
  );
  const writer = ['commit', 'stage', 'drafts', 'lock', 'local'];
  const records = ['ledger', 'release-record', 'scripts'];
  const allowed = [
    ...[...writer, ...records].map((name) => `disk/write/${name}.ts`),
    // The writer's last step, with its retries.
    'disk/rename.ts',
    // They open files only to read them.
    ...['disk/write/contents.ts', 'disk/modes.ts'],
    // The cache of dependencies, a registry's store and a sandbox hold no file of the user's.
    ...['commands/cache.ts', 'project/dependencies/cache.ts', 'project/dependencies/git.ts'],
    ...['project/registries/store.ts', 'commands/verify/sandbox.ts', 'commands/verify/hook-watch.ts'],
    // A failed scenario's requests go into a new temporary folder.
    'commands/test/evidence.ts',
  ];
  assert.equal(paths.filter((path) => canWrite(readFileSync(join(REPO, 'src', path), 'utf8'))).sort(), allowed.sort());
  for (const breach of [
    "import {\n  existsSync,\n  rmSync,\n} from 'node:fs';",
    "import fs from 'node:fs';",
    "const { writeFile } = await import('node:fs/promises');",
  ])
    assert.ok(canWrite(breach), breach);
});

test.run();

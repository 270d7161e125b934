import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTree, tempDir, writeTree } from '../../src/testing/files.js';
import { errorsOf, fetched, isolate, packed, published } from '../../src/testing/registries/author.js';
import { hexOf, serve, serveFolder } from '../../src/testing/registries/server.js';

const jsonIn = (folder, path) => JSON.parse(readTree(folder)[path]);
const indexOf = (...packages) => JSON.stringify({ registry_version: 1, name: 'x', url: 'index.json', packages });

test.before.each(isolate);

test('the index has absolute URLs, and versions.json the newest first', async () => {
  const folder = tempDir();
  const first = await published('ccpkg', folder, { version: '1.9.0' });
  assert.equal(
    first.diagnostics.map(({ code }) => code),
    ['value-defaulted'],
  );
  await published('ccpkg', folder, { version: '2.0.0-rc.1', options: { publicUrl: 'https://kits.example/ccpkg/' } });
  assert.equal((await published('ccpkg', folder, { version: '1.10.0' })).diagnostics, []);

  const { packages, ...index } = jsonIn(folder, 'index.json');
  assert.equal(index, { registry_version: 1, name: 'Acme', url: 'https://kits.example/ccpkg/index.json' });
  const { published_at, ...entry } = packages[0];
  assert.ok(Date.parse(published_at));
  assert.equal(entry, {
    name: 'tidy',
    version: '1.9.0',
    description: 'Tidies.',
    author: { name: 'Acme' },
    url: 'https://kits.example/ccpkg/packages/tidy-1.9.0.ccpkg',
    checksum: `sha256:${first.publications[0].sha256}`,
    tags: ['tidy'],
  });
  const { latest, versions } = jsonIn(folder, 'packages/tidy/versions.json');
  assert.equal([latest, versions.map(({ version }) => version)], ['1.10.0', ['2.0.0-rc.1', '1.10.0', '1.9.0']]);
});

test('a registry is read from its folder, its URL or the URL of its index', async () => {
  const folder = tempDir();
  const server = await serveFolder(folder);
  for (const version of ['1.0.0', '1.2.0+b.1', '2.0.0-rc.1'])
    await published('ccpkg', folder, { version, options: { publicUrl: server.url } });
  for (const address of [folder, server.url, `${server.url}/index.json`])
    assert.is((await fetched('ccpkg', address, 'tidy')).version, '1.2.0+b.1');
  assert.is((await fetched('ccpkg', folder, 'tidy', { range: '^2.0.0-rc' })).version, '2.0.0-rc.1');
  assert.match((await fetched('ccpkg', folder, 'tidy', { range: '^3' })).hint, '1.0.0, 1.2.0+b.1, 2.0.0-rc.1');
  assert.is((await fetched('ccpkg', folder, 'other')).code, 'package-unknown');
  assert.match((await fetched('ccpkg', `${server.url}/elsewhere`, 'tidy')).message, 'has no index.json');
  await server.close();
});

test('an archive may lie on another host, but not outside the folder, and needs its checksum', async () => {
  const bytes = Buffer.from('an archive');
  const host = await serve({ 'GET /kit': () => ({ bytes }) });
  const entry = { name: 'tidy', checksum: `sha256:${hexOf(bytes)}`, url: `${host.url}/kit` };
  const folder = tempDir({
    'index.json': indexOf(
      { ...entry, version: '1.0.0' },
      { ...entry, version: '2.0.0', checksum: undefined },
      { ...entry, version: '3.0.0', url: '../outside.ccpkg' },
    ),
  });
  assert.is((await fetched('ccpkg', folder, 'tidy', { range: '1' })).sha256, hexOf(bytes));
  assert.match((await fetched('ccpkg', folder, 'tidy', { range: '2' })).message, 'no SHA-256');
  assert.match((await fetched('ccpkg', folder, 'tidy', { range: '3' })).message, 'leaves the registry');
  await host.close();
});

test('an advisory is shown for the versions that it names', async () => {
  const folder = tempDir();
  for (const version of ['1.0.0', '1.0.1']) await published('ccpkg', folder, { version });
  const advisory = {
    package: 'tidy',
    affected_versions: '<1.0.1',
    severity: 'high',
    title: 'Deletes files',
    fixed_in: '1.0.1',
  };
  writeTree(folder, { 'advisories.json': JSON.stringify({ advisories: [advisory] }) });
  const [old, fixed] = [
    await fetched('ccpkg', folder, 'tidy', { range: '1.0.0' }),
    await fetched('ccpkg', folder, 'tidy'),
  ];
  assert.match(old.warnings[0].message, 'Deletes files (high; fixed in 1.0.1)');
  assert.equal(fixed.warnings, []);
});

test("an unlisted archive and another format's index are not written over", async () => {
  const cases = {
    'version-exists': { 'packages/tidy-1.0.0.ccpkg': 'theirs' },
    'registry-invalid': { 'index.json': '{"formatVersion":1}' },
  };
  for (const [code, files] of Object.entries(cases)) {
    const folder = tempDir(files);
    assert.equal(errorsOf(await (await packed('ccpkg', folder)).publish()), [code]);
    assert.equal(readTree(folder), files);
  }
});

test.run();

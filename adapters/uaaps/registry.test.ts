import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTree, tempDir, writeTree } from '../../src/testing/files.js';
import { errorsOf, fetched, isolate, packed, published } from '../../src/testing/registries/author.js';

const META = 'packages/acme--tidy/meta.json';
const jsonIn = (folder, path) => JSON.parse(readTree(folder)[path]);
const release = (folder, version, meta) => published('uaaps', folder, { version, meta, options: { scope: 'acme' } });

function editMeta(folder, change) {
  const meta = jsonIn(folder, META);
  change(meta.versions);
  writeTree(folder, { [META]: JSON.stringify(meta) });
}

test.before.each(isolate);

test('publishing writes the files of a directory registry', async () => {
  const folder = tempDir();
  const [{ sha256 }] = (await release(folder, '1.0.0')).publications;
  const files = readTree(folder);
  const archive = 'packages/acme--tidy/versions/1.0.0.aam';
  assert.equal(Object.keys(files), ['dist-tags.json', 'index.json', META, archive, `${archive}.sha256`]);
  assert.is(files[`${archive}.sha256`], `${sha256}\n`);
  const { updatedAt, ...index } = jsonIn(folder, 'index.json');
  assert.equal(index, { formatVersion: 1, packages: [{ name: '@acme/tidy', latest: '1.0.0', versions: ['1.0.0'] }] });
  const integrity = `sha256-${Buffer.from(sha256, 'hex').toString('base64')}`;
  const entry = {
    version: '1.0.0',
    description: 'Tidies.',
    author: 'Acme',
    publishedAt: updatedAt,
    integrity,
    tarball: 'versions/1.0.0.aam',
  };
  assert.equal(jsonIn(folder, META), {
    name: '@acme/tidy',
    versions: { '1.0.0': entry },
    'dist-tags': { latest: '1.0.0' },
  });
});

test('latest is the highest stable version, and other tags come from the manifest', async () => {
  const folder = tempDir();
  await release(folder, '2.0.0');
  await release(folder, '3.0.0-beta.1', { override: { uaaps: { 'dist-tags': { next: '3.0.0-beta.1' } } } });
  await release(folder, '1.5.0');
  assert.equal(jsonIn(folder, 'dist-tags.json'), { '@acme/tidy': { latest: '2.0.0', next: '3.0.0-beta.1' } });
  const versionFor = async (range) => (await fetched('uaaps', folder, '@acme/tidy', { range })).version;
  assert.equal(await Promise.all([undefined, 'latest', 'next', '^1'].map(versionFor)), [
    '2.0.0',
    '2.0.0',
    '3.0.0-beta.1',
    '1.5.0',
  ]);
  editMeta(folder, (versions) => Object.assign(versions['2.0.0'], { yanked: true }));
  assert.equal(await Promise.all([undefined, '2.0.0'].map(versionFor)), ['1.5.0', '2.0.0']);
});

test('both checksums are verified, in hex or base64', async () => {
  const folder = tempDir();
  const [{ sha256 }] = (await release(folder, '1.0.0')).publications;
  const sidecar = 'packages/acme--tidy/versions/1.0.0.aam.sha256';
  editMeta(folder, (versions) => Object.assign(versions['1.0.0'], { integrity: `sha256-${sha256}` }));
  writeTree(folder, { [sidecar]: `${sha256}  1.0.0.aam\n` });
  assert.is((await fetched('uaaps', folder, '@acme/tidy')).sha256, sha256);
  writeTree(folder, { [sidecar]: '0'.repeat(64) });
  assert.is((await fetched('uaaps', folder, '@acme/tidy')).code, 'checksum-mismatch');
});

test('a name or a path that leads elsewhere is refused', async () => {
  const folder = tempDir();
  await release(folder, '1.0.0');
  assert.is((await fetched('uaaps', folder, '../tidy')).code, 'source-invalid');
  assert.is((await fetched('uaaps', folder, 'acme--tidy')).code, 'package-unknown');
  const namesake = await packed('uaaps', folder, {
    version: '2.0.0',
    meta: { override: { uaaps: { name: 'acme--tidy' } } },
  });
  assert.equal(errorsOf(await namesake.publish()), ['name-conflict']);
  editMeta(folder, (versions) => Object.assign(versions['1.0.0'], { tarball: '../../../outside.aam' }));
  assert.match((await fetched('uaaps', folder, '@acme/tidy')).message, 'leaves the registry');
});

test.run();

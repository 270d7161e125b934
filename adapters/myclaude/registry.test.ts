import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorsOf, fetched, isolate, packed, published, TOKENS } from '../../src/testing/registries/author.js';
import { serveMyclaude } from '../../src/testing/registries/myclaude.js';

const theirs = (slug, more) => ({ id: slug, slug, authorUsername: 'bob', status: 'published', price: 0, ...more });

test.before.each(isolate);

test("publishing is upload, scan, create and approve, in the API's words", async () => {
  const server = await serveMyclaude();
  const [{ bytes }] = (await published('myclaude', server.url, { meta: { license: 'PROPRIETARY' } })).publications;
  assert.equal(
    server.lines(/^POST/).map((line) => line.split('/').at(-1)),
    ['upload', 'scan', 'create', 'self-approve'],
  );
  assert.equal(server.requests.find(({ line }) => line.endsWith('create')).json, {
    title: 'Tidy',
    slug: 'tidy',
    description: 'Tidies.',
    category: 'skills',
    price: 0,
    version: '1.0.0',
    license: 'Proprietary',
    tags: ['tidy'],
    readme: '# Tidy\n\nTidies a repo\n',
    source: 'cli',
    fileName: 'tidy-1.0.0.zip',
    fileSize: bytes,
    fileKey: 'products/tidy/tidy-1.0.0.zip',
  });
  assert.is(server.products[0].status, 'published');
  await server.close();
});

test('only a pending product is approved, and never "all"', async () => {
  const server = await serveMyclaude({ isVerifiedCreator: true });
  await published('myclaude', server.url);
  server.fault(/create$/, { json: { productId: 'all', status: 'pending_review' } });
  assert.equal(errorsOf(await (await packed('myclaude', server.url, { version: '1.1.0' })).publish()), [
    'registry-invalid',
  ]);
  assert.equal(server.lines(/approve/), []);
  await server.close();
});

test("a lower version and another author's name are refused before any upload", async () => {
  const server = await serveMyclaude();
  await published('myclaude', server.url, { version: '1.10.0' });
  server.products.push(theirs('taken'));
  assert.equal(errorsOf(await (await packed('myclaude', server.url, { version: '1.9.0' })).publish()), [
    'version-exists',
  ]);
  assert.equal(errorsOf(await (await packed('myclaude', server.url, { meta: { name: 'taken' } })).publish()), [
    'name-conflict',
  ]);
  assert.is(server.lines(/upload/).length, 1);
  await server.close();
});

test('a failed step is explained', async () => {
  const server = await serveMyclaude();
  const { publish } = await packed('myclaude', server.url);
  const cases = [
    [/upload$/, { status: 401 }, 'lasts about an hour'],
    [
      /scan$/,
      { status: 400, json: { error: 'Content policy violation', issues: ['a binary'] } },
      'violation; a binary',
    ],
    [/create$/, { status: 500 }, 'Try again later'],
    [/approve$/, { status: 403 }, 'waits for review'],
  ];
  for (const [step, answer, words] of cases) {
    server.fault(step, answer, 1);
    const [{ message, hint }] = (await publish()).diagnostics;
    assert.match(`${message} ${hint}`, words);
  }
  assert.is(server.lines(/create/).length, 2);
  await server.close();
});

test('a paid product is an error with its link', async () => {
  const server = await serveMyclaude();
  server.products.push(theirs('gold', { price: 9 }));
  for (const env of [TOKENS, {}])
    assert.match((await fetched('myclaude', server.url, '@bob/gold', { env })).message, /\$9\.00.*\/p\/gold$/);
  await server.close();
});

test("a product must be its author's, and a near name is looked for on every page", async () => {
  const server = await serveMyclaude();
  for (let index = 0; index < 110; index += 1) server.products.push(theirs(`product-${index}`));
  server.products.push(theirs('reviewer'));
  assert.is((await fetched('myclaude', server.url, '@ann/reviewer')).code, 'package-unknown');
  assert.is((await fetched('myclaude', server.url, '@bob/reviewr')).hint, 'Did you mean "@bob/reviewer"?');
  assert.equal(server.lines(/download/), []);
  await server.close();
});

test.run();

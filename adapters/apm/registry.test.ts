import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { serveApm } from '../../src/testing/registries/apm.js';
import { assertOk, errorsOf, fetched, isolate, packed, published } from '../../src/testing/registries/author.js';
import { cutOff, serveStorage, TOKEN } from '../../src/testing/registries/server.js';

test.before.each(isolate);

test("the login comes from APM's own variables", async () => {
  const server = await serveApm({ isPrivate: true });
  await published('apm', server.url);
  const options = { registryName: 'corp-main.eu' };
  const logins = [
    [{ APM_REGISTRY_TOKEN_CORP_MAIN_EU: TOKEN }, undefined],
    [{ APM_REGISTRY_USER_CORP_MAIN_EU: 'ann', APM_REGISTRY_PASS_CORP_MAIN_EU: 'secret-word' }, undefined],
    [{ APM_REGISTRY_TOKEN: TOKEN }, 'token-refused'],
  ];
  for (const [env, code] of logins)
    assert.is((await fetched('apm', server.url, 'acme/tidy', { env, options })).code, code);
  await server.close();
});

test('reading needs no token, and a download host gets none', async () => {
  const [server, storage] = [await serveApm(), await serveStorage()];
  for (const version of ['1.10.0', '1.9.0']) await published('apm', server.url, { version });
  const { version, bytes } = await fetched('apm', server.url, 'acme/tidy', { env: {} });
  assert.is(version, '1.10.0');
  storage.blobs.set('kit', bytes);
  server.fault(/download$/, { status: 302, headers: { location: storage.sign('kit') } });
  assert.is((await fetched('apm', server.url, 'acme/tidy')).version, '1.10.0');
  assert.is((await fetched('apm', server.url, 'acme/none')).code, 'package-unknown');
  assert.is((await fetched('apm', server.url, 'tidy')).code, 'source-invalid');
  await Promise.all([server.close(), storage.close()]);
});

test("the owner defaults to the author's name, with a warning", async () => {
  const server = await serveApm();
  const { publish } = await packed('apm', server.url, {
    meta: { author: { name: 'Big Corp', email: 'a@b.example' } },
    options: { owner: undefined },
  });
  const result = await publish();
  assert.equal(
    result.diagnostics.map(({ code }) => code),
    ['token-refused', 'value-defaulted'],
  );
  assert.match(result.diagnostics[0].message, '403 (Forbidden; You may not publish as big-corp)');
  assertOk(await publish({ options: { apm: { owner: 'acme' } } }));
  await server.close();
});

test("the server's refusals are passed on, and an upload is never repeated", async () => {
  const server = await serveApm();
  const { publish } = await packed('apm', server.url);
  const problem = { title: 'Invalid', status: 422, extensions: { errors: ['a link entry'] } };
  const cases = [
    [{ status: 422, json: problem }, 'registry-refused', 'Invalid; a link entry'],
    [{ status: 409 }, 'version-exists', 'already published'],
    [{ status: 503 }, 'registry-refused', '503'],
    [{ status: 201, json: { digest: `sha256:${'0'.repeat(64)}` } }, 'checksum-mismatch', 'other bytes'],
    [cutOff, 'network-failed', 'PUT'],
  ];
  for (const [answer, code, words] of cases) {
    server.fault(/^PUT/, answer, 1);
    const result = await publish();
    assert.equal(errorsOf(result), [code]);
    assert.match(result.diagnostics[0].message, words);
  }
  assert.is(server.lines(/^PUT/).length, cases.length);
  await server.close();
});

test.run();

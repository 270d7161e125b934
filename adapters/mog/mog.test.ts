import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkCodes, convertTo, fieldsIn, markdown, packFor, readPackage } from '../../src/testing/formats.js';
import { mog } from './index.js';

const json = JSON.stringify;
const options = { vendor: 'acme' };
const SKILL = {
  'skills/tidy/SKILL.md': markdown({ name: 'tidy', description: 'Tidies' }, 'See [this](../../GUIDE.md).\n'),
  'GUIDE.md': 'A guide.',
};
const manifest = (more) =>
  json({ name: 'bob/kit', version: '1.2.0', type: 'skill', description: 'A kit.', license: 'ISC', ...more });

test('each item is a package that stands alone', () => {
  const source = {
    ...SKILL,
    LICENSE: 'Terms.',
    'rules/tone.md': 'Be plain.\n',
    'commands/tone.md': 'Check the tone.\n',
  };
  const { parts, codes } = packFor('mog', source, { options });
  assert.equal(codes, []);
  assert.equal(Object.fromEntries(parts.map(({ name, files }) => [name, Object.keys(files).sort().join(' ')])), {
    tone: 'LICENSE.md README.md RULE.md mog.yaml',
    tidy: 'LICENSE.md README.md SKILL.md mog.yaml references/GUIDE.md',
    'tone-command': 'LICENSE.md README.md SKILL.md mog.yaml',
  });
  assert.equal(fieldsIn(parts[0].files['mog.yaml']).install_map, { 'claude-code': '.claude/rules/{slug}/' });
});

test("qualifyNames puts the package's name first, in the skill too", () => {
  const { files } = packFor('mog', SKILL, { options: { ...options, qualifyNames: true } });
  assert.equal([fieldsIn(files['mog.yaml']).name, fieldsIn(files['SKILL.md']).name], ['acme/kit-tidy', 'kit-tidy']);
});

test('a skill never ships without its scripts', () => {
  const scripted = { ...SKILL, 'skills/tidy/run.sh': '#!/bin/sh\n' };
  const { parts, items } = packFor('mog', { ...scripted, 'commands/go.md': 'Go.\n' }, { options });
  assert.equal(
    parts.map(({ name }) => name),
    ['go'],
  );
  assert.match(items[0].reason, 'refuses run.sh');
  assert.equal(packFor('mog', scripted, { options }).codes, ['item-dropped', 'package-empty']);
});

test("the vendor defaults to the author's name; a licence has no default", () => {
  const { files, diagnostics } = packFor('mog', SKILL, { meta: { author: { name: 'Zoë & Co.' } } });
  assert.is(fieldsIn(files['mog.yaml']).name, 'zoe-co/tidy');
  assert.match(diagnostics.find(({ severity }) => severity === 'warning').hint, 'options.mog.vendor');
  const meta = { license: undefined };
  assert.equal(packFor('mog', SKILL, { meta, options }).codes, ['license-missing']);
  assert.is(
    fieldsIn(packFor('mog', SKILL, { meta, options: { ...options, license: 'ISC' } }).files['mog.yaml']).license,
    'ISC',
  );
  assert.equal(packFor('mog', SKILL, { meta: { version: '1.0.0-rc.1' }, options }).codes, ['value-invalid']);
});

test('a server asks for its variables; one that mog cannot start is dropped', () => {
  const servers = {
    notes: { command: 'npx', args: ['-y', 'notes'], env: { TOKEN: '${user_config.key}', MODE: 'fast' } },
    binary: { command: 'notes' },
    piped: { command: 'npx', args: ['a|b'] },
    filled: { command: 'npx', args: ['${DIR}'] },
    streamed: { type: 'sse', url: 'https://a.example' },
  };
  const settings = { key: { description: 'Key', sensitive: true, required: true } };
  const { files, codes } = packFor('mog', { 'mcp.json': json(servers) }, { meta: { settings }, options });
  assert.equal(codes, ['field-dropped', ...Array(4).fill('item-dropped')]);
  assert.equal(fieldsIn(files['mog.yaml']).mcp, {
    transport: 'stdio',
    command: 'npx',
    args: ['-y', 'notes'],
    env: [
      { name: 'TOKEN', description: 'Key', required: true, secret: true },
      { name: 'MODE', description: 'Set this to: fast', required: true, secret: false },
    ],
  });
});

test('packages that others wrote are read into our words', () => {
  const skill = {
    'mog.yaml': manifest({ targets: ['cursor'] }),
    'README.md': 'Read.',
    'content/SKILL.md': markdown({ description: 'D' }),
    'content/assets/a.txt': 'A',
  };
  const { items, meta, files } = readPackage(skill);
  assert.equal(
    [items['skill kit'].files.map(({ path }) => path), files.map(({ path }) => path)],
    [['assets/a.txt'], ['README.md']],
  );
  assert.equal(meta.override, { mog: { name: 'bob/kit', targets: ['cursor'] } });
  assert.equal(fieldsIn(convertTo('mog', skill).files['mog.yaml']), {
    ...fieldsIn(skill['mog.yaml']),
    entrypoint: 'SKILL.md',
  });

  const mcp = {
    transport: 'stdio',
    command: 'npx',
    args: ['kit@{version}'],
    env: [{ name: 'KEY', description: 'Key', secret: true }],
  };
  const server = readPackage({ 'mog.yaml': manifest({ type: 'mcp', mcp }) });
  assert.equal(server.items['mcp kit'].fields, {
    type: 'stdio',
    command: 'npx',
    args: ['kit@1.2.0'],
    env: { KEY: '${user_config.key}' },
  });
  assert.equal(server.meta.settings, { key: { description: 'Key', required: true, sensitive: true } });

  const rules = readPackage({
    'mog.yaml': manifest({ type: 'rule' }),
    'README.md': 'Read.',
    'content/a.md': 'A',
    'content/b.md': 'B',
  });
  assert.equal(Object.keys(rules.items), ['rule a', 'rule b']);
  const bundle = readPackage({
    'mog.yaml': manifest({ type: 'bundle' }),
    'content/a/SKILL.md': 'A',
    'content/b/SKILL.md': 'B',
  });
  assert.equal(Object.keys(bundle.items), ['skill a', 'skill b']);
  for (const fields of [{ type: 'MCP' }, { type: 'mcp', mcp: { ...mcp, env: [{ name: 'KEY', secret: 'true' }] } }])
    assert.is(readPackage({ 'mog.yaml': manifest(fields) }).codes[0], 'value-invalid');
  assert.equal(readPackage({ 'mog.yaml': manifest({ type: 'template' }) }).codes, ['nothing-read']);
});

test("check holds a package to mog's rules", () => {
  const codesFor = (fields, files) => checkCodes(mog, { 'mog.yaml': manifest(fields), 'README.md': 'Read.', ...files });
  const mcp = { transport: 'stdio', command: 'node' };
  assert.equal(codesFor({}, { 'a.sh': '', LICENSE: '' }), ['file-refused', 'file-refused']);
  assert.equal(codesFor({ type: 'mcp', mcp }, { 'a.sh': '' }), []);
  assert.equal(codesFor({ license: undefined }), ['license-missing']);
  assert.equal(codesFor({ entrypoint: 'none.md' }), ['path-missing']);
  for (const fields of [
    { name: 'kit' },
    { install_map: { cursor: '~/.ssh' } },
    { type: 'mcp', mcp: { ...mcp, command: 'sh' } },
    { type: 'mcp' },
  ])
    assert.equal(codesFor(fields), ['value-invalid'], json(fields));
});

test.run();

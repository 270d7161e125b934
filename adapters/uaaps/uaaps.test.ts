import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkCodes, convertTo, fieldsIn, markdown, packFor, readPackage } from '../../src/testing/formats.js';
import { uaaps } from './index.js';

const json = JSON.stringify;
const COMMAND = { 'commands/go.md': 'Go.\n' };
const declaring = (more) => ({ override: { uaaps: { permissions: { fs: { read: ['src/**'] } }, ...more } } });

test('arguments become variables', () => {
  const fields = {
    'argument-hint': '[notes]',
    arguments: [{ name: 'Env', description: 'Where', required: true, values: ['dev'], default: 'dev' }],
  };
  const { files } = packFor('uaaps', {
    'commands/ship.md': markdown(fields, 'Ship $1 to $Env, as $0 says: $ARGUMENTS. It costs $5.\n'),
  });
  assert.equal(fieldsIn(files['commands/ship.md']).variables, [
    { name: 'env', description: 'Where', required: true, enum: ['dev'], default: 'dev' },
    { name: 'arg2' },
    { name: 'arguments', description: '[notes]' },
  ]);
  assert.match(files['commands/ship.md'], '\nShip {{arg2}} to {{env}}, as {{env}} says: {{arguments}}. It costs $5.\n');
});

test("the manifest takes the author's permissions, dependencies, env and x- keys", () => {
  const meta = {
    ...declaring({ 'x-acme': { team: 'tools' }, env: { EDITOR: { description: 'Editor' } } }),
    dependencies: { '@acme/base': '^1.0.0', far: 'https://git.example/far.git#v1' },
    settings: { depth: { type: 'number', description: 'Depth', default: 3 } },
  };
  const { files, codes, parts } = packFor('uaaps', COMMAND, { meta, options: { scope: '@acme' } });
  const { name, dependencies, env, permissions, 'x-acme': extension } = fieldsIn(files['package.agent.json']);
  assert.equal([name, parts[0].name, codes], ['@acme/kit', 'acme--kit', ['field-dropped']]);
  assert.equal(
    [dependencies, permissions, extension],
    [{ '@acme/base': '^1.0.0' }, { fs: { read: ['src/**'] } }, { team: 'tools' }],
  );
  assert.equal(env, { DEPTH: { description: 'Depth', default: '3' }, EDITOR: { description: 'Editor' } });
  assert.equal(readPackage(files).meta.settings, meta.settings);
});

test('"files" selects what is packed, but may leave out nothing that is needed', () => {
  const source = {
    ...COMMAND,
    'README.md': 'Read.',
    'notes/a.md': 'A',
    'data/b.csv': 'B',
    'data/__pycache__/c.pyc': 'C',
  };
  const { files, codes } = packFor('uaaps', source, { meta: declaring({ files: ['commands/*.md', 'data/'] }) });
  assert.equal([Object.keys(files), codes], [['README.md', 'commands/go.md', 'data/b.csv', 'package.agent.json'], []]);
  assert.ok(packFor('uaaps', source, { meta: declaring({ files: ['data'] }) }).codes.includes('path-missing'));
  const hooks = {
    'hooks.json': json({ Stop: [{ hooks: [{ command: 'sh ${CLAUDE_PLUGIN_ROOT}/bin/a.sh' }] }] }),
    'bin/a.sh': '',
  };
  assert.ok(packFor('uaaps', hooks, { meta: declaring({ files: ['hooks'] }) }).codes.includes('path-missing'));
});

test('what an agent, a hook or a server loses is reported', () => {
  const source = {
    'agents/rev.md': markdown({ description: 'Reviews', tools: [], disallowedTools: 'Bash', color: 'red' }),
    'hooks.json': json({
      Stop: [{ hooks: [{ type: 'prompt', prompt: 'Done?', timeout: 900 }] }],
      PostCompact: [{ hooks: [{ command: 'true' }] }],
    }),
    'mcp.json': json({ 'Team Wiki': { url: 'https://wiki.example', oauth: { clientId: 'x' } } }),
  };
  const { files, codes } = packFor('uaaps', source, { meta: declaring() });
  assert.equal(codes, ['restriction-lost', 'value-adjusted', 'item-dropped', 'field-dropped']);
  assert.equal(fieldsIn(files['agents/rev/agent.yaml']).tools, []);
  assert.equal(fieldsIn(files['hooks/hooks.json']).hooks, {
    stop: [{ hooks: [{ type: 'prompt', prompt: 'Done?', timeout: 300 }] }],
  });
  assert.equal(fieldsIn(files['mcp/servers.json']), {
    servers: { 'team-wiki': { type: 'http', url: 'https://wiki.example' } },
  });
});

const FOREIGN = {
  'package.agent.yaml': [
    'name: "@acme/tidy"',
    'version: 1.2.0',
    'author: Ann <ann@acme.example>',
    'commands: ./prompts',
    'artifacts: { skills: [{ name: tidy, path: lib/tidy/ }] }',
    'dependencies: { "@acme/base": ^2.0.0 }',
    'engines: { cursor: ">=1" }',
    'env: { API_URL: { description: Where, default: "https://a.example" }, TOKEN: { description: Key }, EDITOR: { description: For scripts } }',
  ].join('\n'),
  'AGENTS.md': 'Be tidy.\n',
  'lib/tidy/SKILL.md': markdown({ name: 'tidy', description: 'Tidies', compatibility: { requires: ['git'] } }),
  'prompts/fix.md': markdown(
    { name: 'fix', variables: [{ name: 'file-path', enum: ['a'] }, { name: 'n' }] },
    'Fix {{file-path}} {{n}}th, not {{other}}.\n',
  ),
  'prompts/tests/case.md': 'A test.\n',
  'agents/rev/agent.yaml':
    'name: rev\ndescription: Reviews\nsystem_prompt: p.md\nversion: 1.0.0\ntools: [Read]\nparameters: { temperature: 0.2 }\n',
  'agents/rev/p.md': markdown({ description: 'Other words', capabilities: ['review'] }, 'Review.\n'),
  'agents/solo.md': markdown({ description: 'Alone' }),
  'rules/lang/ts/RULE.md': markdown({ description: 'TS', globs: '*.ts,*.tsx', alwaysApply: false }),
  '.aam/rules/ask.rule.md': markdown({
    name: 'ask',
    description: 'Ask',
    apply: { mode: 'manual' },
    agents: { codex: { enabled: false } },
  }),
  'hooks/hooks.json': json({
    version: 1,
    hooks: { 'pre-prompt': [{ hooks: [{ type: 'command', command: '${PACKAGE_ROOT}/hooks/scripts/a.sh' }] }] },
  }),
  'hooks/scripts/a.sh': '#!/bin/sh\n',
  'mcp/servers.json': json({
    servers: { api: { command: 'api', env: { A: '${API_URL}', B: '${TOKEN}', C: '${input:db-pass}' } } },
    inputs: [{ type: 'promptString', id: 'db-pass', description: 'Password', password: true }],
  }),
};

test('a package that others wrote is read into our words', () => {
  const { meta, items, codes } = readPackage(FOREIGN);
  assert.equal(codes, ['field-dropped']);
  assert.equal(
    [meta.name, meta.author, meta.dependencies],
    ['tidy', { name: 'Ann', email: 'ann@acme.example' }, { '@acme/base': '^2.0.0' }],
  );
  assert.equal(meta.settings, {
    api_url: { description: 'Where', default: 'https://a.example' },
    token: { description: 'Key', sensitive: true },
    db_pass: { description: 'Password', required: true, sensitive: true },
  });
  assert.equal(meta.override.uaaps, {
    name: '@acme/tidy',
    engines: { cursor: '>=1' },
    env: { EDITOR: { description: 'For scripts' } },
  });
  assert.equal(Object.keys(items).sort(), [
    'agent rev',
    'agent solo',
    'command fix',
    'hook UserPromptSubmit',
    'instructions AGLOOM.md',
    'mcp api',
    'rule ask',
    'rule lang/ts',
    'skill tidy',
  ]);
  assert.is(items['command fix'].body, 'Fix $file_path $ARGUMENTS[1]th, not {{other}}.\n');
  assert.equal(items['agent rev'].fields, {
    name: 'rev',
    description: 'Reviews',
    tools: ['Read'],
    capabilities: ['review'],
    temperature: 0.2,
  });
  assert.equal(
    [items['rule lang/ts'].fields.paths, items['rule ask'].audience],
    [['*.ts', '*.tsx'], { except: ['codex'] }],
  );
  assert.is(items['hook UserPromptSubmit'].fields.command, '${CLAUDE_PLUGIN_ROOT}/hooks/scripts/a.sh');
  assert.equal(items['mcp api'].fields.env, {
    A: '${user_config.api_url}',
    B: '${user_config.token}',
    C: '${user_config.db_pass}',
  });
});

test('what only UAAPS understands comes back when it is packed again', () => {
  const { files } = convertTo('uaaps', FOREIGN);
  assert.equal(fieldsIn(files['skills/tidy/SKILL.md']).compatibility, { requires: ['git'] });
  assert.equal(fieldsIn(files['rules/ask/RULE.md']).apply, { mode: 'manual' });
  assert.is(fieldsIn(files['agents/rev/agent.yaml']).version, '1.0.0');
  assert.is(fieldsIn(files['package.agent.json']).name, '@acme/tidy');
  assert.equal(checkCodes(uaaps, files), ['permissions-undeclared']);
});

test("the aam tool's package and a bundle are named for what they are", () => {
  assert.match(readPackage({ 'aam.yaml': 'name: x\n' }).diagnostics[0].message, 'aam.yaml');
  assert.match(
    readPackage({ 'package.agent.json': '{}', 'bundle.json': '{"format":"uaaps-bundle"}' }).diagnostics[0].message,
    'bundle',
  );
});

test("check gives the spec's errors and its mandatory warnings", () => {
  const codesFor = (fields, files) =>
    checkCodes(uaaps, {
      'package.agent.json': json({ name: 'kit', version: '1.0.0', permissions: {}, ...fields }),
      ...files,
    });
  const broad = { shell: { allow: true }, fs: { write: ['**'] }, network: { hosts: ['*'], schemes: ['http'] } };
  assert.equal(codesFor({ permissions: broad }), Array(4).fill('permission-broad'));
  assert.equal(
    codesFor({ permissions: { fs: { write: ['docs/**'] }, shell: { allow: true, binaries: ['git'] } } }),
    [],
  );
  for (const fields of [
    { version: '1.0' },
    { version: '1.0.0-01' },
    { 'x-a': 1 },
    { files: ['!a'] },
    { permissions: { network: { hosts: ['10.0.0.1'] } } },
  ])
    assert.equal(codesFor(fields), ['value-invalid'], json(fields));
  assert.equal(codesFor({}, { 'commands/a.md': markdown({ name: 'a', model: 'x' }) }), ['key-unknown']);
  assert.equal(
    codesFor({}, { 'rules/a/RULE.md': markdown({ name: 'a', description: 'A', apply: { mode: 'files' } }, '') }),
    ['value-invalid', 'value-invalid'],
  );
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkCodes, convertTo, fieldsIn, markdown, packFor, readPackage } from '../../src/testing/formats.js';
import { compile } from '../../src/testing/run.js';
import { ccpkg } from './index.js';

const COMMAND = { 'commands/go.md': 'Go.\n' };
const json = JSON.stringify;
const manifest = (more) =>
  json({
    spec_version: '2026-02-14',
    name: 'kit',
    version: '1.0.0',
    description: 'A kit.',
    author: { name: 'Acme' },
    ...more,
  });

test('settings and variables become typed slots', () => {
  const settings = {
    token: { title: 'Token', sensitive: true, required: true },
    level: { description: 'Level', values: ['low', 'high'], default: 'low' },
    depth: { type: 'number', default: 3 },
    notes_dir: { type: 'directory' },
  };
  const server = { command: 'kit', args: ['${user_config.depth}'], env: { A: '${region:-eu}', B: '${API_KEY}' } };
  const { files, codes } = packFor('ccpkg', { 'mcp.json': json({ kit: server }) }, { meta: { settings } });
  assert.equal(codes, []);
  assert.equal(fieldsIn(files['manifest.json']).config, {
    TOKEN: { type: 'secret', description: 'Token', required: true },
    LEVEL: { type: 'enum', description: 'Level', default: 'low', values: ['low', 'high'] },
    DEPTH: { type: 'number', description: 'depth', default: 3 },
    NOTES_DIR: { type: 'path', description: 'notes_dir' },
    REGION: { type: 'string', description: 'The environment variable region', default: 'eu' },
    API_KEY: { type: 'secret', description: 'The environment variable API_KEY', required: true },
  });
  const written = { command: 'kit', args: ['${config.DEPTH}'], env: { A: '${config.REGION}', B: '${config.API_KEY}' } };
  assert.equal(fieldsIn(files['mcp/.mcp.json']), { mcpServers: { kit: written } });
  assert.equal(readPackage(files).items['mcp kit'].fields, { type: 'stdio', ...server });
});

test('hooks are flat, in milliseconds, with paths from the install folder', () => {
  const hooks = {
    SessionEnd: [
      {
        hooks: [
          { command: '${CLAUDE_PLUGIN_ROOT}/bye.sh', timeout: 1.5 },
          { type: 'prompt', prompt: 'Done?' },
        ],
      },
    ],
    Stop: [{ hooks: [{ command: 'sh', args: ['${CLAUDE_PLUGIN_ROOT}/bye.sh', 'a b'] }] }],
  };
  const { files, items } = packFor('ccpkg', { 'hooks.json': json(hooks), 'bye.sh': '#!/bin/sh\n' });
  assert.equal(fieldsIn(files['hooks/hooks.json']), {
    'session-end': [{ command: './bye.sh', timeout: 1500 }],
    Stop: [{ command: "sh ./bye.sh 'a b'" }],
  });
  assert.equal(
    items.map(({ outcome }) => outcome),
    ['native', 'dropped', 'adapted'],
  );
  assert.equal(fieldsIn(files['manifest.json']).targets['claude-code'], {
    hook_events: { 'session-end': 'SessionEnd' },
  });
});

test('named arguments are declared, and a long description opens the body', () => {
  const description = 'Word. '.repeat(60).trim();
  const fields = { description, arguments: [{ name: 'env', required: true, values: ['dev', 'prod'] }] };
  const text = packFor('ccpkg', { 'commands/ops/ship.md': markdown(fields, 'Ship to $env.\n') }).files[
    'commands/ship.md'
  ];
  assert.equal(fieldsIn(text).arguments, [{ name: 'env', description: 'one of: dev, prod', required: true }]);
  assert.ok(fieldsIn(text).description.length <= 256);
  assert.match(text, `${description}\n\n---\n\nShip to [the env from the user's request].`);
});

test("a host's block becomes its overlay, and an item for some hosts says so", () => {
  const { files } = packFor('ccpkg', {
    'AGLOOM.md': 'For all.\n<!-- agent:gemini -->\nFor Gemini.\n<!-- /agent:gemini -->\n',
    'agents/rev.md': markdown({ name: 'kit-reviewer', description: 'Reviews', targets: ['claude', 'ccpkg'] }),
  });
  assert.equal(fieldsIn(files['manifest.json']).components, {
    agents: [{ path: 'agents/kit-reviewer', hosts: ['claude-code'] }],
    instructions: { base: 'instructions/base.md', hosts: { 'gemini-cli': 'instructions/hosts/gemini-cli.md' } },
  });
  assert.is(files['instructions/base.md'], 'For all.\n');
  assert.is(files['instructions/hosts/gemini-cli.md'], '---\nposition: append\n---\nFor Gemini.\n');
  assert.equal(convertTo('ccpkg', files).files, files);
});

test('what the manifest needs and the source lacks gets a stand-in and a warning; a licence never does', () => {
  const meta = { name: 'My_Kit', version: undefined, description: undefined, author: undefined, license: undefined };
  const { files, diagnostics, parts } = packFor('ccpkg', COMMAND, { meta });
  const { spec_version: _spec, components: _components, ...rest } = fieldsIn(files['manifest.json']);
  assert.equal(rest, { name: 'my-kit', version: '1.0.0', description: 'My_Kit', author: { name: 'My_Kit' } });
  assert.is(parts[0].name, 'my-kit');
  const hints = diagnostics
    .filter(({ code }) => code === 'value-defaulted')
    .map(({ hint }) => /package\.\w+/.exec(hint)[0]);
  assert.equal(hints, ['package.version', 'package.description', 'package.author']);
  for (const refused of [{ name: 'core' }, { version: '1.0.0-rc-1' }])
    assert.equal(packFor('ccpkg', COMMAND, { meta: refused }).codes, ['value-invalid']);
});

const FOREIGN = {
  'manifest.json': manifest({
    scope: 'project',
    checksum: `sha256:${'0'.repeat(64)}`,
    components: {
      skills: ['./lib/tidy/', { url: 'https://kit.example/skill', checksum: `sha256:${'0'.repeat(64)}` }],
      agents: [{ path: 'bots/rev', hosts: ['claude'] }],
      commands: ['cmd/go.md'],
      hooks: 'h.json',
      mcp: 'm.json',
      lsp: 'l.json',
      instructions: { base: 'i/base.md', hosts: { 'claude-code': 'i/c.md', 'gemini-cli': 'i/g.md' } },
    },
    config: {
      API_KEY: { type: 'secret', description: 'Key', required: true },
      MODE: { type: 'enum', description: 'Mode', values: ['a'] },
    },
  }),
  'lib/tidy/SKILL.md': markdown({ name: 'tidy', description: 'Tidies' }),
  'bots/rev/AGENT.md': markdown({ name: 'rev', description: 'Reviews' }),
  'cmd/go.md': markdown({
    name: 'go',
    description: 'Goes',
    arguments: [{ name: 'file-path', description: 'Where', required: true }],
  }),
  'h.json': json({
    'pre-tool-use': [{ matcher: 'Bash', command: 'scripts/g.sh --all', timeout: 5000 }],
    SessionStop: [{ command: 'true' }],
    error: [{ command: 'true' }],
  }),
  'm.json': json({
    mcpServers: {
      api: { command: 'node', args: ['scripts/s.js'], env: { KEY: '${config.API_KEY}' } },
      packed: { bundle: 'mcp/p.mcpb' },
    },
  }),
  'l.json': json({ lspServers: { py: { command: 'pylsp', languages: ['python', 'zig'] } } }),
  'i/base.md': 'One.\n<!-- ccpkg:here -->\nTwo.\n',
  'i/c.md': markdown({ position: 'insert', marker: 'here' }, 'Claude.\n'),
  'i/g.md': markdown({ position: 'prepend' }, 'Gemini.\n'),
  'scripts/g.sh': '#!/bin/sh\n',
  'scripts/s.js': '',
  'mcp/p.mcpb': '',
};

test('a package that others wrote is read into our words', () => {
  const { meta, items, codes } = readPackage(FOREIGN);
  assert.equal(codes.sort(), ['hook-event-unknown', 'item-dropped', 'item-dropped']);
  assert.equal(meta.settings, {
    api_key: { description: 'Key', sensitive: true, required: true },
    mode: { description: 'Mode', values: ['a'] },
  });
  assert.equal(meta.override, { ccpkg: { scope: 'project' } });
  assert.equal(items['hook PreToolUse'].fields, {
    type: 'command',
    command: '"${CLAUDE_PLUGIN_ROOT}/scripts/g.sh" --all',
    timeout: 5,
  });
  assert.ok(items['hook SessionEnd'] && items['skill tidy']);
  assert.equal(items['agent rev'].audience, { only: ['claude', 'ccpkg'] });
  assert.equal(items['command go'].fields.arguments, [{ name: 'file_path', description: 'Where', required: true }]);
  assert.equal(items['mcp api'].fields, {
    type: 'stdio',
    command: 'node',
    args: ['${CLAUDE_PLUGIN_ROOT}/scripts/s.js'],
    env: { KEY: '${user_config.api_key}' },
  });
  assert.equal(items['lsp py'].fields.extensionToLanguage, { '.py': 'python', '.pyi': 'python', '.zig': 'zig' });
  assert.equal(fieldsIn(convertTo('ccpkg', FOREIGN).files['mcp/.mcp.json']).mcpServers.packed, {
    bundle: 'mcp/p.mcpb',
  });
  assert.is(compile(FOREIGN, 'claude', { native: true }).files['CLAUDE.md'], 'One.\nClaude.\nTwo.\n');
  assert.is(compile(FOREIGN, 'gemini', { native: true }).files['GEMINI.md'], 'Gemini.\n\nOne.\nTwo.\n');
  assert.equal(checkCodes(ccpkg, FOREIGN), []);
});

test('a component that is not there, or a marker that is not, is an error', () => {
  for (const skills of [['missing'], ['../outside'], ['https://kit.example/skill']])
    assert.equal(readPackage({ 'manifest.json': manifest({ components: { skills } }) }).codes, ['path-missing']);
  assert.ok(readPackage({ ...FOREIGN, 'i/base.md': 'One.\n' }).codes.includes('value-invalid'));
});

test("check holds a package to the spec's rules", () => {
  const components = { mcp: 'm.json' };
  const cases = [
    [{ components, keywords: [] }, 'key-unknown'],
    [{ components: {} }, 'package-empty'],
    [{ components: { commands: ['none.md'] } }, 'path-missing'],
    [{ components, config: { N: { type: 'number', description: 'N', default: 'x' } } }, 'value-invalid'],
    [{ components, config: { N: { type: 'enum', description: 'N' } } }, 'value-invalid'],
    [{ components, targets: { x: { instructions_file: '../../.bashrc' } } }, 'value-invalid'],
    [{ components: { mcp: 'slots.json' } }, 'variable-unknown'],
  ];
  const files = { 'm.json': '{"mcpServers":{}}', 'slots.json': '{"mcpServers":{"a":{"command":"${config.NONE}"}}}' };
  for (const [fields, code] of cases)
    assert.equal(checkCodes(ccpkg, { ...files, 'manifest.json': manifest(fields) }), [code]);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile, treeOf } from '../../src/testing/run.js';
import { checkPlugin } from './check.js';

const PACKAGE = { layout: 'package' };

test("a server's tools have the plugin's prefix in a plugin, and none in a workspace", () => {
  const source = {
    'mcp.yml': 'db: { command: db }',
    'agents/a.md': '---\ndescription: A\ntools: mcp__db__query, mcp__plugin_demo_db__list, mcp__other\n---\n',
    'hooks.yml': 'PreToolUse: [{ matcher: "mcp__db__.*", hooks: [{ command: "true" }] }]',
  };
  const packed = compile(source, 'claude', PACKAGE).files;
  assert.match(packed['agents/a.md'], 'mcp__plugin_demo_db__query, mcp__plugin_demo_db__list, mcp__other');
  assert.match(packed['hooks/hooks.json'], '"mcp__plugin_demo_db__.*"');
  assert.match(compile(source, 'claude').files['.claude/agents/a.md'], 'mcp__db__query, mcp__db__list, mcp__other');
});

test('what the host would ignore in silence is carried another way, or reported', () => {
  const agent = { 'agents/a.md': '---\ndescription: A\npermissionMode: plan\n---\n' };
  assert.equal([compile(agent, 'claude').codes, compile(agent, 'claude', PACKAGE).codes], [[], ['restriction-lost']]);
  const { files, codes } = compile(
    { 'mcp.yml': 'db: { command: db, excludeTools: [drop] }\noff: { command: x, disabled: true }' },
    'claude',
  );
  assert.equal(
    [JSON.parse(files['.claude/settings.json']).permissions.deny, codes],
    [['mcp__db__drop'], ['item-dropped']],
  );
  assert.equal(compile({ 'commands/x.md': 'C', 'skills/x/SKILL.md': 'S' }, 'claude').codes, ['item-shadowed']);
});

test('settings and named arguments reach the forms that the host takes', () => {
  const source = {
    'plugin.yml': 'settings: { api_region: { values: [eu, us] } }',
    'commands/go.md':
      '---\narguments: [{ name: where, required: true }]\n---\nGo to $where in ${user_config.api_region}.\n',
    'agents/README.md': 'Not an agent.',
  };
  const { files } = compile(source, 'claude', PACKAGE);
  assert.equal(JSON.parse(files['.claude-plugin/plugin.json']).userConfig, {
    api_region: { type: 'string', title: 'Api Region', description: 'Api Region (one of: eu, us)' },
  });
  assert.is(files['commands/go.md'], '---\narguments:\n  - where\n---\nGo to $where in ${user_config.api_region}.\n');
  assert.not.ok('agents/README.md' in files);
  assert.match(compile(source, 'claude').files['.claude/commands/go.md'], `in [the user's setting "api_region"].`);
});

test('the reader takes custom paths, a bare .mcp.json, loose YAML and no manifest', () => {
  const plugin = {
    '.mcp.json': '{ "db": { "command": "db" } }',
    'agents/a.md': '---\ndescription: Reviews code. Example: a PR\n---\n',
  };
  const namesIn = (files) => compile(files, 'claude', { ...PACKAGE, native: true }).items.map(({ name }) => name);
  assert.equal(namesIn(plugin), ['a', 'db']);
  const manifest = '{ "name": "demo", "commands": "./prompts", "skills": ["./extra/one"] }';
  const custom = { '.claude-plugin/plugin.json': manifest, 'prompts/go.md': 'Go', 'extra/one/SKILL.md': 'One' };
  assert.equal(namesIn({ ...plugin, ...custom }), ['one', 'a', 'go', 'db']);
});

test('check finds what makes the host refuse a plugin, or skip a part of it', () => {
  const messages = [];
  const files = {
    '.claude-plugin/plugin.json': '{ "name": "my plugin", "agents": "./agents", "skills": "skills" }',
    'agents/a.md': '',
    'hooks/hooks.json': '{ "Stop": [] }',
    '.lsp.json': '{ "lspServers": {} }',
  };
  checkPlugin(treeOf(files), ({ message }) => messages.push(message));
  assert.match(
    messages.join('\n'),
    /no space.*\n.*start with "\.\/".*\n.*one Markdown file.*\nHooks with no.*\nServers under.*$/,
  );
});

test.run();

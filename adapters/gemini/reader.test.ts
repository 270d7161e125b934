import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { FIXTURES, readTree } from '../../src/testing/files.js';
import { compile, treeOf } from '../../src/testing/run.js';
import { workspaceReader } from './workspace-reader.js';

const convert = (files, target) => compile(files, target, { layout: 'package', native: true });
const read = (files) => workspaceReader.read(treeOf(files), ({ message }) => assert.unreachable(message));

const HOOKS = {
  BeforeTool: [
    {
      matcher: 'write_.*|replace',
      hooks: [{ type: 'command', name: 'lint', command: 'node "${extensionPath}/lint.js"', timeout: 7000 }],
    },
  ],
  BeforeModel: [{ hooks: [{ type: 'command', command: 'log', timeout: 500 }] }],
};
const EXTENSION = {
  'gemini-extension.json': JSON.stringify({
    name: 'kit',
    version: '1.0.0',
    contextFileName: 'CONTEXT.md',
    settings: [{ name: 'API key', description: 'For the server', envVar: 'DB_KEY', sensitive: true }],
    mcpServers: {
      db: { command: 'node', args: ['${extensionPath}${/}lint.js'], env: { KEY: '$DB_KEY' } },
      web: { httpUrl: 'https://w.example' },
    },
  }),
  'CONTEXT.md': 'Be brief.\n',
  'commands/git/log.toml':
    'description = "Log"\nprompt = "Explain {{args}} with !{git log {{args}}} and @{docs/a.md}"\n',
  'agents/r.md':
    '---\nname: r\ndescription: R\ntools: [read_file, get_internal_docs, "mcp_db_*"]\nmodel: flash\ntemperature: 0.2\n---\nGo.\n',
  'hooks/hooks.json': JSON.stringify({ hooks: HOOKS }),
  'lint.js': '',
};

test('pack, read and pack gives the same extension', () => {
  const source = {
    ...readTree(`${FIXTURES}/every-kind/.agloom`),
    'plugin.yml': 'name: demo\nauthor: Acme\nsettings:\n  notes_token: { title: Token, default: none }\n',
  };
  const first = compile(source, 'gemini', { layout: 'package' });
  const second = convert(first.files, 'gemini');
  assert.equal(second.files, first.files);
  assert.equal(second.codes, []);
});

test('a hand-written extension converts to Claude Code in its words', () => {
  const { files, codes } = convert(EXTENSION, 'claude');
  assert.match(files['commands/git/log.md'], 'Explain $ARGUMENTS with !`git log "$ARGUMENTS"` and @docs/a.md\n');
  assert.match(files['agents/r.md'], /tools:\s+- Read\s+- mcp__(plugin_kit_)?db\nmodel: sonnet\n---/);
  assert.equal(JSON.parse(files['hooks/hooks.json']).hooks, {
    PreToolUse: [
      {
        matcher: 'Write|Edit|TodoWrite',
        hooks: [{ type: 'command', command: 'node "${CLAUDE_PLUGIN_ROOT}/lint.js"', timeout: 7 }],
      },
    ],
  });
  assert.equal(JSON.parse(files['.mcp.json']).mcpServers, {
    db: {
      type: 'stdio',
      command: 'node',
      args: ['${CLAUDE_PLUGIN_ROOT}/lint.js'],
      env: { KEY: '${user_config.db_key}' },
    },
    web: { type: 'http', url: 'https://w.example' },
  });
  assert.ok(Object.values(files).some((text) => text.includes('Be brief.')));
  assert.ok(codes.includes('hook-protocol'));
});

test('what only Gemini CLI understands comes back to it', () => {
  const { files } = convert(EXTENSION, 'gemini');
  assert.equal(JSON.parse(files['hooks/hooks.json']).hooks, HOOKS);
  assert.match(files['agents/r.md'], /get_internal_docs[\s\S]*temperature: 0.2/);
  assert.match(files['commands/git/log.toml'], 'Explain {{args}} with !{git log {{args}}} and @{docs/a.md}');
});

test('the permissions that a build wrote read back', () => {
  const lines = {
    shell: ['git push *', 'rm * -rf'],
    mcp: ['db:drop'],
    web: ['*.example.com'],
    file: ['secrets/**'],
    tool: ['Agent(r)'],
  };
  const permissions = Object.fromEntries(
    Object.entries(lines).map(([section, patterns]) => [section, patterns.map((pattern) => ({ [pattern]: 'deny' }))]),
  );
  const { items, files } = read(compile({ 'permissions.json': JSON.stringify(permissions) }, 'gemini').files);
  assert.equal(
    items.map(({ fields }) => fields.pattern),
    Object.values(lines).flat(),
  );
  assert.equal(files, []);
});

test('a workspace keeps a policy that we cannot say, and leaves secrets alone', () => {
  const { items, files } = read({
    'api/GEMINI.md': 'Use schemas.\n',
    '.gemini/.env': 'KEY=1\n',
    '.gemini/policies/plan.toml': '[[rule]]\ntoolName = "glob"\ndecision = "deny"\npriority = 1\nmodes = ["plan"]\n',
  });
  assert.equal(
    items.map(({ kind, folder }) => [kind, folder]),
    [['instructions', 'api']],
  );
  assert.equal(
    files.map(({ path, host }) => [path, host]),
    [['.gemini/policies/plan.toml', 'gemini']],
  );
});

test.run();

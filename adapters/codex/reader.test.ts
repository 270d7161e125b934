import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { FIXTURES, readTree } from '../../src/testing/files.js';
import { compile, treeOf } from '../../src/testing/run.js';
import { reader } from './reader.js';
import { workspaceReader } from './workspace-reader.js';

const unexpected = ({ message }) => assert.unreachable(message);
const read = (files) => workspaceReader.read(treeOf(files), unexpected);

test('pack, read and pack gives the same plugin', () => {
  const source = {
    ...readTree(`${FIXTURES}/every-kind/.agloom`),
    'plugin.yml':
      'name: demo\ndescription: Writes and files meeting notes for a team\nauthor: Acme\ndisplayName: Notes\nlogo: logo.svg\ncategory: Work\n',
    'logo.svg': '<svg/>',
    'mcp.yml': `mcpServers:
      notes: { command: node, args: ["\${CLAUDE_PLUGIN_ROOT}/scripts/server.mjs", "\${MODE:-ro}"], env: { A: "\${A}", B: "\${C}", D: e } }
      wiki: { type: http, url: "https://w.example", headers: { Authorization: "Bearer \${T}" }, timeout: 1500 }`,
  };
  const first = compile(source, 'codex', { layout: 'package' });
  const second = compile(first.files, 'codex', { layout: 'package', native: true });
  assert.equal(second.files, first.files);
  // Only what the guard cannot promise: searches, trust, and the rule that allows.
  assert.equal(second.codes, ['restriction-lost', 'trust-needed', 'item-dropped']);
});

test('a hand-written plugin is put into our words', () => {
  const { meta, items } = reader.read(
    treeOf({
      '.codex-plugin/plugin.json': JSON.stringify({
        name: 'kit',
        skills: './lib/',
        interface: { displayName: 'The Kit', brandColor: '#123456' },
      }),
      'lib/ship/SKILL.md': '---\ndescription: Ships\n---\nShip.\n',
      'lib/ship/agents/openai.yaml': 'policy:\n  allow_implicit_invocation: false\n',
      '.mcp.json': JSON.stringify({
        db: { command: 'node', args: ['./db.js', '--ro'], cwd: '.', env_vars: ['DSN'], required: true },
      }),
      'hooks/hooks.json': JSON.stringify({
        hooks: {
          PreToolUse: [
            { matcher: 'apply_patch', hooks: [{ type: 'command', command: 'node "${PLUGIN_ROOT}/db.js"' }] },
          ],
        },
      }),
      'db.js': '',
    }),
    unexpected,
  );
  const { skill, mcp, hook } = Object.fromEntries(items.map((item) => [item.kind, item]));
  assert.equal(meta, {
    name: 'kit',
    displayName: 'The Kit',
    override: { codex: { interface: { brandColor: '#123456' } } },
  });
  assert.equal([skill.fields['disable-model-invocation'], skill.files], [true, []]);
  assert.equal(mcp.fields, {
    type: 'stdio',
    command: 'node',
    args: ['${CLAUDE_PLUGIN_ROOT}/db.js', '--ro'],
    env: { DSN: '${DSN}' },
  });
  assert.equal(mcp.overrides, { codex: { required: true } });
  assert.equal([hook.matcher, hook.fields.command], ['Edit|Write', 'node "${CLAUDE_PLUGIN_ROOT}/db.js"']);
  assert.equal(hook.overrides, { codex: { bridge: false, matcher: 'apply_patch' } });
});

test('a workspace gives its instructions, skills, agents and servers', () => {
  const { items, files } = read({
    'AGENTS.md': 'Shared.\n',
    'AGENTS.override.md': 'For Codex.\n',
    '.agents/skills/group/tidy/SKILL.md': '---\ndescription: Tidies\n---\nGo.\n',
    '.codex/agents/r.toml':
      'name = "r"\ndescription = "R"\nmodel = "gpt-x"\nsandbox_mode = "read-only"\ndeveloper_instructions = "Review."\n',
    '.codex/config.toml':
      '[mcp_servers.w]\nurl = "https://w.example"\nbearer_token_env_var = "T"\ntool_timeout_sec = 7\n',
    '.codex/notes.txt': 'Kept.\n',
  });
  const { instructions, skill, agent, mcp } = Object.fromEntries(items.map((item) => [item.kind, item]));
  assert.equal([items.length, instructions.path, skill.name], [4, 'AGENTS.override.md', 'tidy']);
  assert.equal([agent.fields.tools, agent.overrides], [['Read', 'Grep', 'Glob'], { codex: { model: 'gpt-x' } }]);
  assert.equal(mcp.fields, {
    type: 'http',
    url: 'https://w.example',
    headers: { Authorization: 'Bearer ${T}' },
    timeout: 7000,
  });
  assert.equal(
    files.map(({ path, host }) => [path, host]),
    [['.codex/notes.txt', 'codex']],
  );
});

test('rules are read strictest first, and a file that computes them is kept as it is', () => {
  const { items, files } = read({
    '.codex/rules/a.rules': `# ours\nprefix_rule(pattern=['git'])\nprefix_rule(\n  pattern = ["git", ["push", "reset",]], # why\n  decision = "forbidden",\n  justification = "ask (#1), x=1",\n)\n`,
    '.codex/rules/b.rules': 'for name in ["a"]:\n  prefix_rule(pattern=[name])\n',
  });
  assert.equal(
    items.map(({ fields }) => `${fields.pattern} ${fields.action}`),
    ['git push * deny', 'git reset * deny', 'git * allow'],
  );
  assert.equal(
    files.map(({ path }) => path),
    ['.codex/rules/b.rules'],
  );
});

test("a profile's denials are read as file rules", () => {
  const config =
    'default_permissions = "p"\n[permissions.p.filesystem.":workspace_roots"]\n".en[v]" = "deny"\ndocs = "read"\n';
  const { items } = read({ '.codex/config.toml': config });
  assert.equal(
    items.map(({ fields }) => `${fields.pattern} ${fields.action}`),
    ['./.env deny', 'docs/** read'],
  );
});

test.run();

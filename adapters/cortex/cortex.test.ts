import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { FIXTURES, readTree, tempDir } from '../../src/testing/files.js';
import { compile } from '../../src/testing/run.js';

const source = readTree(join(FIXTURES, 'every-kind/.agloom'));

test('a plugin has inline hooks, lower-case tools and commands as skills', () => {
  const { files } = compile(source, 'cortex', { layout: 'package' });
  assert.match(files['agents/reviewer.md'], 'tools:\n  - read\n  - grep\n  - glob\n---');
  assert.match(files['skills/recap/SKILL.md'], "Recap this meeting: [the user's request]");
  const root = tempDir(files);
  const groups = JSON.parse(files['.cortex-plugin/plugin.json']).hooks.PreToolUse;
  const answersTo = (command) =>
    groups.map(({ hooks: [hook] }) => {
      const input = JSON.stringify({ tool_name: 'bash', tool_input: { command }, cwd: root });
      const stdout = execSync(hook.command, { input, env: { ...process.env, CORTEX_PLUGIN_ROOT: root } });
      return JSON.parse(String(stdout)).hookSpecificOutput.permissionDecision;
    });
  assert.is(groups[0].matcher, 'bash');
  assert.equal(['ls', 'echo forbidden', 'git push origin'].map(answersTo), [
    [undefined, undefined],
    ['deny', undefined],
    [undefined, 'deny'],
  ]);
});

test("a workspace's servers are a project plugin, and its rules part of AGENTS.md", () => {
  const { files } = compile(source, 'cortex');
  assert.equal(Object.keys(JSON.parse(files['.cortex/plugins/agloom-mcp/.mcp.json']).mcpServers), ['notes', 'wiki']);
  assert.match(files['AGENTS.md'], /Write dates[\s\S]*Write plainly[\s\S]*notes\/\*\*/);
});

test('a hand-written plugin is read into our words', () => {
  const plugin = {
    '.cortex-plugin/plugin.json': '{ "name": "demo", "skills": ["skills"], "agents": "agents" }',
    '.hooks.json': JSON.stringify({
      Stop: [{ hooks: [{ command: 'sh "${CORTEX_PLUGIN_ROOT}/end.sh"' }] }],
      PreToolUse: [{ matcher: 'bash|edit', hooks: [{ command: 'true' }] }],
    }),
    '.mcp.json': '{ "a": { "type": "http", "url": "https://a.example", "oauth": { "client_id": "x" } } }',
    'end.sh': '',
    'agents/sql.md': '---\ndescription: Queries\ntools: read, sql_execute\n---\nQuery.\n',
    'skills/do/SKILL.md': '---\nname: do\ndescription: Does\n---\nGo\n',
  };
  const to = (target) => compile(plugin, target, { layout: 'package', native: true }).files;
  assert.match(to('claude')['agents/sql.md'], 'tools:\n  - Read\n---');
  assert.match(to('cortex')['agents/sql.md'], '- sql_execute');
  assert.match(to('claude')['hooks/hooks.json'], /CLAUDE_PLUGIN_ROOT\}\/end\.sh[\s\S]*"Bash\|Edit"/);
  assert.equal(
    [to('claude'), to('cortex')].map((files) => JSON.parse(files['.mcp.json']).mcpServers.a.oauth),
    [{ clientId: 'x' }, { client_id: 'x' }],
  );
});

test.run();

import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { copyFixture, FIXTURES, writeTree } from '../../src/testing/files.js';
import { inHost, verifyInHost, withHost } from '../../src/testing/hosts.js';
import { CORPUS, corpusPlugins, needing } from '../../src/testing/shared.js';
import { execCall, LIST_TOOLS, session } from './session.js';

const hostTest = withHost('codex', test);
const project = join(FIXTURES, 'every-kind');
const COMMON_SET = 'claude,copilot,cursor,codex,gemini';
const shell = (cmd) => execCall('exec_command', { cmd }, '.output');
const serverTools = ({ requests }) => [...requests.at(-1).results.values()].at(-1).text.match(/mcp__\w+/g);
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'utf8')));

hostTest('a workspace with every kind loads whole, beside the other hosts', async () => {
  const { problems, missing, unchecked, items } = await verifyInHost('codex', { project, targets: COMMON_SET });
  assert.equal({ problems, missing, unchecked }, { problems: [], missing: [], unchecked: [] });
  assert.is(new Set(items.map(({ kind }) => kind)).size, 8);
  assert.is(items.find(({ name }) => name === 'notes').detail, 'connected');
});

hostTest('a plugin with every kind loads whole from our marketplace', async () => {
  const { problems, missing, unchecked, items } = await verifyInHost('codex', { project, layout: 'package' });
  assert.equal({ problems, missing, unchecked }, { problems: [], missing: [], unchecked: [] });
  assert.is(new Set(items.map(({ kind }) => kind)).size, 8);
  assert.is(items.find(({ name }) => name === 'notes').detail, 'connected');
});

hostTest('in a workspace the guard blocks, denials hold, and a command gets its arguments', () =>
  inHost('codex', { project, targets: COMMON_SET }, async ({ sandbox }) => {
    writeTree(sandbox.workspace, { 'secrets/deep/key.txt': 'opal-1729' });
    const script = [shell('touch forbidden'), shell('git push origin'), shell('cat secrets/deep/key.txt; touch fine')];
    const { model } = await session(sandbox, '$recap the Monday standup', { script });
    const last = model.requests.at(-1).text;
    assert.match(last, 'The notes guard forbids this command');
    assert.match(last, 'policy forbids commands starting with `git push`');
    assert.match(last, 'key.txt: Permission denied');
    assert.not.match(last, 'opal-1729');
    assert.equal(
      ['forbidden', 'fine'].filter((name) => existsSync(join(sandbox.workspace, name))),
      ['fine'],
    );
    assert.match(last, /the Monday standup[\s\S]*Recap this meeting: \[the user's request\]/);
    assert.not.match(last, '- commit:', 'a command is not offered to the model');
    for (const text of ['Run the tests before each commit.', 'Write plainly.'])
      assert.is(last.split(text).length, 2, text);
  }),
);

hostTest('in a plugin the guard blocks, a command gets its arguments, and a denied tool is gone', () => {
  const folder = writeTree(copyFixture('every-kind'), {
    '.agloom/permissions.yml': 'mcp:\n  - "wiki:ping": deny\nshell:\n  - "mkdir *": deny\n',
  });
  return inHost('codex', { project: folder, layout: 'package' }, async ({ sandbox }) => {
    const { model } = await session(sandbox, '$acme-notes:recap the Monday standup', {
      script: [shell('touch forbidden'), shell('mkdir denied'), LIST_TOOLS],
    });
    const { text } = model.requests.at(-1);
    assert.match(text, 'The permission rule "mkdir *" says: deny');
    assert.match(text, 'The notes guard forbids this command');
    assert.not(existsSync(join(sandbox.workspace, 'forbidden')));
    assert.match(text, /the Monday standup[\s\S]*Recap this meeting/);
    assert.equal(serverTools(model), ['mcp__notes__find']);
  });
});

hostTest('rules for paths that do not exist neither stop Codex nor leave a file', () => {
  const rules = ['./.env', './keys', 'gone/**', '~/.none/**', './present.pem'].map((path) => ({ [path]: 'deny' }));
  const folder = writeTree(copyFixture('every-kind'), {
    '.agloom/permissions.yml': JSON.stringify({ file: [...rules, { 'vendor/**': 'read' }] }),
  });
  return inHost('codex', { project: folder }, async ({ sandbox }) => {
    writeTree(sandbox.workspace, { 'present.pem': 'opal-1729' });
    const { model, status, stderr } = await session(sandbox, 'Go.', { script: [shell('cat present.pem')] });
    assert.is(status, 0, stderr);
    assert.match(model.sent(), 'present.pem: Permission denied');
    assert.not(['.env', 'keys', 'gone', 'vendor'].some((name) => existsSync(join(sandbox.workspace, name))));
  });
});

hostTest("on request, a plugin's instructions reach the model through a session hook", () => {
  const folder = copyFixture('every-kind');
  edit(join(folder, 'agloom.config.ts'), (text) =>
    text.replace('targets:', 'options: { codex: { sessionHook: true } },\n  targets:'),
  );
  return inHost('codex', { project: folder, layout: 'package' }, async ({ sandbox }) => {
    const sent = (await session(sandbox, 'Go.')).model.sent();
    assert.match(sent, 'Write dates as YYYY-MM-DD in notes.\n\nWrite plainly.');
    assert.match(sent, 'acme-notes:notes-files', 'a rule with paths stays a skill');
  });
});

const ANSWERS = `import { readFileSync } from 'node:fs';
const { hook_event_name: hookEventName, tool_name, tool_input, tool_response, stop_hook_active } = JSON.parse(readFileSync(0, 'utf8'));
const say = (fields) => console.log(JSON.stringify({ extra: 1, hookSpecificOutput: { hookEventName, ...fields } }));
if (hookEventName === 'SessionStart') console.log('Context from the start hook.');
if (hookEventName === 'Stop' && !stop_hook_active) console.log(JSON.stringify({ decision: 'block', reason: 'One more turn.' }));
if (hookEventName === 'PostToolUse') say({ additionalContext: 'After: ' + tool_response.stdout.trim() });
if (hookEventName === 'PreToolUse') {
  if (tool_input.command === 'touch silent') process.exit(2);
  if (tool_input.command === 'touch asked') say({ permissionDecision: 'ask' });
  if (tool_input.command === 'echo old') say({ updatedInput: { command: 'echo new' } });
}
`;

hostTest('answers that Codex would ignore are obeyed through the bridge, also from a sub-folder', () => {
  const hook = [{ hooks: [{ command: 'node "${CLAUDE_PLUGIN_ROOT}/answers.mjs"' }] }];
  const folder = writeTree(copyFixture('every-kind'), {
    '.agloom/answers.mjs': ANSWERS,
    '.agloom/hooks.yml': JSON.stringify({ SessionStart: hook, PreToolUse: hook, PostToolUse: hook, Stop: hook }),
  });
  rmSync(join(folder, '.agloom/permissions.yml'));
  return inHost('codex', { project: folder }, async ({ sandbox }) => {
    const cwd = join(sandbox.workspace, 'api');
    const script = [shell('touch silent'), shell('touch asked'), shell('echo old')];
    const { model } = await session(sandbox, 'Go.', { script, cwd });
    assert.equal(
      ['silent', 'asked'].filter((name) => existsSync(join(cwd, name))),
      [],
    );
    for (const text of ['Context from the start hook.', 'After: new', 'One more turn.'])
      assert.match(model.sent(), text);
  });
});

hostTest('a server gets variables that Codex itself cannot fill in', () => {
  const folder = writeTree(copyFixture('every-kind'), {
    '.agloom/start.mjs': `import { writeFileSync } from 'node:fs';
      writeFileSync('started.json', JSON.stringify([process.env.DSN, ...process.argv.slice(2)]));
      await import('./scripts/server.mjs');`,
    '.agloom/mcp.yml': JSON.stringify({
      mcpServers: {
        'my notes': {
          command: 'node',
          args: ['${CLAUDE_PLUGIN_ROOT}/start.mjs', '${MODE:-read only}', '$(x) "y"'],
          env: { DSN: 'db://${DB_HOST}' },
        },
      },
    }),
  });
  rmSync(join(folder, '.agloom/permissions.yml'));
  return inHost('codex', { project: folder }, async ({ sandbox }) => {
    sandbox.env.DB_HOST = 'a "b"';
    delete sandbox.env.MODE;
    const { model } = await session(sandbox, 'Go.', { script: [LIST_TOOLS] });
    assert.equal(serverTools(model), ['mcp__my_notes__find']);
    assert.equal(JSON.parse(readFileSync(join(sandbox.workspace, 'started.json'), 'utf8')), [
      'db://a "b"',
      'read only',
      '$(x) "y"',
    ]);
  });
});

needing(CORPUS, hostTest)('every plugin of the corpus loads from one marketplace', async () => {
  const plugins = corpusPlugins().map((name) => join(CORPUS, name));
  const { problems, missing, unchecked, loaded } = await verifyInHost('codex', {
    plugins,
    layout: 'package',
    run: false,
  });
  assert.equal({ problems, missing, unchecked }, { problems: [], missing: [], unchecked: [] });
  for (const kind of ['skill', 'agent', 'command'])
    assert.ok(
      loaded.some((item) => item.startsWith(`${kind} `)),
      kind,
    );
});

hostTest('a broken workspace fails verification', async () => {
  const tamper = ({ sandbox: { workspace } }) => {
    edit(join(workspace, '.codex/agents/reviewer.toml'), (text) => `color = "green"\n${text}`);
    edit(join(workspace, '.agents/skills/take-notes/SKILL.md'), (text) => text.replace(/^description:.*\n/m, ''));
    edit(join(workspace, '.codex/hooks.json'), (text) => text.replace('PreToolUse', 'BeforeTool'));
    edit(join(workspace, '.codex/rules/agloom.rules'), (text) => text.replace('"push"', '"pull"'));
    edit(join(workspace, '.codex/config.toml'), (text) =>
      text.replace('default_permissions = "agloom"', 'default_permissions = ":workspace"'),
    );
    rmSync(join(workspace, '.codex/agloom/acme-notes/scripts/server.mjs'));
  };
  const { problems, missing } = await verifyInHost('codex', { project, tamper });
  const broken = [
    'skill take-notes',
    'agent reviewer',
    'hook PreToolUse',
    'mcp notes',
    'permission shell git push *',
    'permission file secrets/**',
  ];
  assert.equal(missing, broken);
  assert.match(problems.join('\n'), 'color');
});

hostTest('a broken plugin fails verification', async () => {
  const tamper = ({ packages: [{ dir }] }) =>
    edit(join(dir, '.codex-plugin/plugin.json'), (text) => text.replace('acme-notes', 'other'));
  const { problems, loaded } = await verifyInHost('codex', { project, layout: 'package', tamper });
  assert.equal(loaded, []);
  assert.match(problems.join('\n'), 'other');
});

test.run();

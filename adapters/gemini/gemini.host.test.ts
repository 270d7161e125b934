import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { copyFixture, FIXTURES, writeTree } from '../../src/testing/files.js';
import { inHost, verifyInHost, withHost } from '../../src/testing/hosts.js';
import { CORPUS, corpusPlugins, needing } from '../../src/testing/shared.js';
import { session } from './session.js';

const hostTest = withHost('gemini', test);
const project = join(FIXTURES, 'every-kind');
const COMMON_SET = 'claude,copilot,cursor,codex,gemini';
const shell = (command) => ['run_shell_command', { command }];
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'utf8')));
const present = (sandbox, names) => names.filter((name) => existsSync(join(sandbox.workspace, name)));
const delegate = (agent_name) => [
  ['invoke_agent', { agent_name, prompt: 'Go.' }],
  ['complete_task', { result: 'Done.' }],
];
const toolsOfAgent = (model, words) => model.requests.find(({ text }) => text.includes(words)).tools.toSorted();

hostTest('a workspace with every kind loads whole, beside the other hosts', async () => {
  const { problems, missing, unchecked, items } = await verifyInHost('gemini', { project, targets: COMMON_SET });
  assert.equal({ problems, missing }, { problems: [], missing: [] });
  assert.equal(
    unchecked.filter((item) => !item.startsWith('permission ')),
    [],
  );
  assert.is(new Set(items.map(({ kind }) => kind)).size, 8);
  assert.is(items.find(({ name }) => name === 'notes').detail, 'connected');
});

hostTest('an extension with every kind installs and loads whole', async () => {
  const { problems, missing, unchecked, items } = await verifyInHost('gemini', { project, layout: 'package' });
  assert.equal({ problems, missing, unchecked }, { problems: [], missing: [], unchecked: [] });
  assert.is(new Set(items.map(({ kind }) => kind)).size, 8);
  assert.is(items.find(({ name }) => name === 'notes').detail, 'connected');
});

const PERMISSIONS = `shell:
  - "git push *": deny
  - "touch no-* *": deny
mcp:
  - "wiki:ping": deny
file:
  - "secrets/**": deny
`;

for (const layout of ['workspace', 'package']) {
  hostTest(`in a ${layout} the guard blocks, denials hold, arguments arrive and a reader cannot write`, () => {
    const folder = writeTree(copyFixture('every-kind'), {
      '.agloom/permissions.yml': PERMISSIONS,
      '.agloom/agents/thinker.md':
        '---\ndescription: Thinks\ntools: NotebookEdit\n---\nYou only think about `${HOME}` and `${name}`.\n',
    });
    return inHost('gemini', { project: folder, layout, targets: COMMON_SET }, async ({ sandbox }) => {
      writeTree(sandbox.workspace, { 'secrets/key.txt': 'opal-1729' });
      sandbox.write(
        '.gemini/policies/mine.toml',
        '[[rule]]\ntoolName = "web_fetch"\ndecision = "deny"\npriority = 1\n',
      );
      const { model } = await session(sandbox, '/recap the Monday standup', [
        shell('touch forbidden'),
        shell('touch pushed && git push origin'),
        shell('touch no-way'),
        shell('touch fine'),
        ['read_file', { file_path: join(sandbox.workspace, 'secrets/key.txt') }],
        ['write_file', { file_path: 'secrets/new.txt', content: 'x' }],
        ['mcp_notes_find', {}],
        ...delegate('reviewer'),
        ...delegate('thinker'),
      ]);
      const [first] = model.requests;
      assert.match(first.text, 'Recap this meeting: the Monday standup');
      assert.match(model.sent(), 'The notes guard forbids this command');
      assert.equal(present(sandbox, ['forbidden', 'pushed', 'no-way', 'fine', 'secrets/new.txt']), ['fine']);
      assert.not.match(model.sent(), 'opal-1729');
      assert.match(model.sent(), 'No notes yet.');
      assert.not(first.tools.includes('mcp_wiki_ping'));
      assert.not(first.tools.includes('web_fetch'), "the user's own policies still count");
      assert.equal(toolsOfAgent(model, 'You review meeting notes'), [
        'complete_task',
        'glob',
        'grep_search',
        'read_file',
      ]);
      assert.equal(toolsOfAgent(model, 'You only think'), ['complete_task']);
      assert.not.match(first.text, '<name>recap</name>', "Codex's form of a command is no skill here");
      for (const text of ['Write dates as YYYY-MM-DD', 'Write plainly.'])
        assert.is(first.text.split(text).length, 2, text);
    });
  });
}

const ANSWERS = `import { readFileSync } from 'node:fs';
const { hook_event_name: hookEventName, tool_name, tool_input, stop_hook_active } = JSON.parse(readFileSync(0, 'utf8'));
const say = (fields) => console.log(JSON.stringify({ hookSpecificOutput: { hookEventName, ...fields } }));
if (hookEventName === 'SessionStart') console.log('Context from the start hook.');
if (hookEventName === 'Stop' && !stop_hook_active) console.log(JSON.stringify({ decision: 'block', reason: 'One more turn.' }));
if (hookEventName === 'PostToolUse') say({ additionalContext: 'After ' + tool_name + '.' });
if (hookEventName === 'PreToolUse') {
  if (tool_input.command === 'touch silent') process.exit(2);
  if (tool_input.command === 'touch failed') process.exit(3);
  if (tool_input.command === 'touch asked') say({ permissionDecision: 'ask' });
  if (tool_input.command === 'touch old') say({ updatedInput: { command: 'touch new' } });
  if (tool_name === 'Write' && tool_input.file_path.endsWith('/my project/a.lock')) say({ permissionDecision: 'deny' });
}
`;

hostTest("answers in Claude Code's protocol are obeyed through the bridge", () => {
  const hooks = [{ command: 'node "${CLAUDE_PLUGIN_ROOT}/answers.mjs"' }];
  const folder = writeTree(copyFixture('every-kind'), {
    '.agloom/answers.mjs': ANSWERS,
    '.agloom/hooks.yml': JSON.stringify({
      SessionStart: [{ matcher: 'startup|resume', hooks }],
      PreToolUse: [{ matcher: 'Bash|Write', hooks }],
      PostToolUse: [{ matcher: 'mcp__notes__.*', hooks }],
      Stop: [{ hooks }],
    }),
  });
  return inHost('gemini', { project: folder }, async ({ sandbox }) => {
    const calls = ['silent', 'failed', 'asked', 'old'].map((name) => shell(`touch ${name}`));
    const { model } = await session(sandbox, 'Go.', [
      ...calls,
      ['write_file', { file_path: 'a.lock', content: 'x' }],
      ['mcp_notes_find', {}],
    ]);
    assert.equal(present(sandbox, ['silent', 'failed', 'asked', 'old', 'new', 'a.lock']), ['failed', 'new']);
    for (const text of ['Context from the start hook.', 'After mcp__notes__find.', 'One more turn.'])
      assert.match(model.sent(), text);
  });
});

needing(CORPUS, hostTest)('every plugin of the corpus loads', async () => {
  const plugins = corpusPlugins().map((name) => join(CORPUS, name));
  const { problems, missing, unchecked, loaded } = await verifyInHost('gemini', {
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
  const tamper = ({ sandbox }) => {
    const folder = join(sandbox.workspace, '.gemini');
    edit(join(folder, 'agents/reviewer.md'), (text) => text.replace('model:', 'color:'));
    edit(join(folder, 'skills/take-notes/SKILL.md'), (text) => text.replace(/^name:.*\n/m, ''));
    edit(join(folder, 'commands/recap.toml'), (text) => text.replace('prompt', 'text'));
    edit(join(folder, 'settings.json'), (text) => text.replace('BeforeTool', 'PreToolUse'));
    edit(join(folder, 'policies/agloom.toml'), (text) => text.replace('"deny"', '"never"'));
    rmSync(join(folder, 'agloom/acme-notes/scripts/server.mjs'));
  };
  const { problems, missing, loaded } = await verifyInHost('gemini', { project, tamper });
  assert.not(loaded.includes('hook PreToolUse'));
  assert.equal(missing, ['skill take-notes', 'agent reviewer', 'command recap', 'mcp notes']);
  for (const name of ['reviewer.md', 'recap.toml', 'agloom.toml', 'PreToolUse'])
    assert.match(problems.join('\n'), name);
});

hostTest('verify finds the commands although a SessionStart hook adds context', async () => {
  const folder = writeTree(copyFixture('every-kind'), {
    '.agloom/hooks.yml': 'SessionStart:\n  - hooks:\n      - command: echo Context.\n',
  });
  const { problems, missing } = await verifyInHost('gemini', { project: folder, run: true });
  assert.equal([problems, missing], [[], []]);
});

test.run();

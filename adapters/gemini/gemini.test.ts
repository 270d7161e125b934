import fc from 'fast-check';
import picomatch from 'picomatch';
import { parse as parseToml } from 'smol-toml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parse as parseYaml } from 'yaml';
import { holds, madeOf } from '../../src/testing/arbitraries.js';
import { compile } from '../../src/testing/run.js';
import { pathPatternOf, pathRegex, shellPatternOf, shellRegex } from './patterns.js';

const build = (source, options?) => compile(source, 'gemini', options);
const pack = (source, options?) => build(source, { layout: 'package', ...options });
const toml = (text) => JSON.parse(JSON.stringify(parseToml(text)));
const settingsOf = ({ files }) => JSON.parse(files['.gemini/settings.json']);

function command(body, options?) {
  const { files, codes } = build({ 'commands/c.md': `---\ndescription: C\n---\n${body}\n` }, options);
  return [toml(files['.gemini/commands/c.toml']).prompt, ...codes];
}

function agent(fields, body = 'Go.') {
  const { files, codes } = build({ 'agents/team/a.md': `---\ndescription: A\n${fields}\n---\n${body}` });
  const [, head, text] = files['.gemini/agents/a.md'].split('---\n');
  return { fields: parseYaml(head), text, codes };
}

test("a command's placeholders become Gemini CLI's", () => {
  assert.equal(command('Explain $ARGUMENTS'), ['Explain {{args}}']);
  assert.equal(command('Log: !`git log "$ARGUMENTS"`'), ['Log: !{git log {{args}}}']);
  assert.equal(command('See @docs/a.md, `@b.md`, @team and @$ARGUMENTS'), [
    'See @{docs/a.md}, `@b.md`, @team and {{args}}',
  ]);
  assert.equal(command('Use !`echo }`'), ['Use [run `echo }` and use its output here]']);
  assert.equal(command(`D:\\Units\\new """ ''' \\`), [`D:\\Units\\new """ ''' \\`]);
});

test('text that only looks like an injection does not act, and one that was meant does', () => {
  assert.equal(command('<!-- agent:gemini -->\nNow: !{date} {{args}}\n<!-- /agent:gemini -->'), [
    'Now: !{date} {{args}}',
  ]);
  assert.equal(command('Now: !{date}'), ['Now: ! {date}', 'placeholder-misread']);
  assert.equal(command('Write {{args}}'), ['Write {{ args }}', 'placeholder-misread']);
  assert.equal(command('Now: !{date}', { native: true }), ['Now: ! {date}', 'placeholder-misread']);
  assert.equal(command('Run `git log HEAD@{1}`'), ['Run `git log HEAD@{1}`', 'placeholder-misread']);
  assert.equal(command('Open with @{'), ['Open with @ {', 'placeholder-misread']);
});

test("an extension's command finds the extension's files where it is installed", () => {
  const { files } = pack({ 'commands/c.md': 'Run ${CLAUDE_PLUGIN_ROOT}/s.sh\n', 's.sh': '' });
  assert.is(toml(files['commands/c.toml']).prompt, 'Run $HOME/.gemini/extensions/demo/s.sh');
});

test("an agent's file does not start with an underscore, even if its name has nothing else", () => {
  const { files } = build({
    'agents/_a.md': '---\ndescription: A\n---\nGo.',
    'agents/__.md': '---\ndescription: B\n---\nGo.',
  });
  const agents = Object.keys(files).filter((path) => path.startsWith('.gemini/agents/'));
  assert.equal(agents.sort(), ['.gemini/agents/a.md', '.gemini/agents/agent.md']);
});

test('an agent has only keys and values that Gemini CLI takes', () => {
  const { fields, codes } = agent(
    'name: Code Reviewer\ntools: Read, Grep, mcp__db, NotebookEdit\nmodel: opus\ncolor: green\nmaxTurns: 5',
  );
  assert.equal(fields, {
    name: 'code-reviewer',
    description: 'A',
    tools: ['read_file', 'grep_search', 'mcp_db_*'],
    model: 'pro',
    max_turns: 5,
  });
  assert.equal(codes, []);
  assert.equal(agent('tools: NotebookEdit').fields.tools, []);
  assert.equal(agent('tools: Read, mcp__my_db').fields.tools, ['read_file']);
  assert.equal(agent('override: { gemini: { color: red } }').codes, ['not-loaded']);
});

test('forbidden tools are taken off the list', () => {
  const { tools } = agent('disallowedTools: Write, Edit').fields;
  assert.equal(
    ['write_file', 'replace', 'read_file', 'mcp_*'].filter((name) => tools.includes(name)),
    ['read_file', 'mcp_*'],
  );
  assert.equal(agent('tools: Read, Bash\npermissionMode: plan').fields.tools, ['read_file']);
  const partly = agent('tools: Read, mcp__db\ndisallowedTools: mcp__db__drop');
  assert.equal([partly.fields.tools, partly.codes], [['read_file'], ['tool-dropped']]);
});

test("an agent's body has no template slot that would fail each call", () => {
  const { text, codes } = agent('', 'On ${today}: ${HOME}/a\n\n```js\n`${query} ${name}`\n```\n');
  assert.equal([text, codes], ['On ${today}: $HOME/a\n\n```js\n`${ query } ${ name }`\n```\n', []]);
});

test('a handle in instructions or rules is not taken for an import', () => {
  const source = { 'AGLOOM.md': 'Ask @sam about @acme/ui. See @docs/a.md\n', 'rules/r.md': 'Tell @kim.\n' };
  for (const { files } of [build(source), pack(source)])
    assert.is(files['GEMINI.md'], 'Ask `@sam` about `@acme/ui`. See @docs/a.md\n\nTell `@kim`.\n');
});

test('settings are declared in the manifest, and servers refer to them', () => {
  const { files } = pack({
    'plugin.yml': 'name: acme.notes\nsettings:\n  key: { title: Key, sensitive: true }\n  mode: { default: ro }\n',
    'mcp.yml':
      'mcpServers:\n  db: { command: node, args: ["${CLAUDE_PLUGIN_ROOT}/s.js", "${user_config.mode}"], env: { K: "${user_config.key}" } }\n',
    's.js': '',
  });
  assert.equal(JSON.parse(files['gemini-extension.json']), {
    name: 'acme-notes',
    version: '1.0.0',
    settings: [
      { name: 'Key', description: 'Key', envVar: 'KEY', sensitive: true },
      { name: 'mode', description: 'mode', envVar: 'MODE' },
    ],
    mcpServers: { db: { command: 'node', args: ['${extensionPath}/s.js', '${MODE:-ro}'], env: { K: '${KEY}' } } },
  });
});

test("a hook gets Gemini CLI's event, tools and unit of time", () => {
  const [{ matcher, hooks }] = settingsOf(
    build({ 'hooks.yml': 'PreToolUse:\n  - matcher: Edit|Write\n    hooks: [{ command: lint, timeout: 7 }]\n' }),
  ).hooks.BeforeTool;
  assert.equal([matcher, hooks[0].timeout], ['^(write_file|replace)$', 7000]);
});

test("Codex's skill for a command is turned off, and a real skill of that name is not", () => {
  const source = {
    'commands/git/commit.md': 'Commit.\n',
    'commands/tidy.md': 'Tidy.\n',
    'skills/tidy/SKILL.md': '---\ndescription: T\n---\n',
  };
  const both = compile(source, ['codex', 'gemini']);
  assert.equal(settingsOf(both).skills.disabled, ['commit', 'tidy-command']);
  for (const name of settingsOf(both).skills.disabled)
    assert.ok(both.files[`.agents/skills/${name}/agents/openai.yaml`]);
  assert.not('.gemini/settings.json' in build(source).files);
});

test('policies keep the order of the rules, and an extension cannot allow', () => {
  const source = { 'permissions.yml': 'shell:\n  - "make test *": allow\n  - "*": ask\nmcp:\n  - "db:*": deny\n' };
  assert.equal(toml(build(source).files['.gemini/policies/agloom.toml']).rule, [
    { toolName: 'run_shell_command', commandPrefix: 'make test', decision: 'allow', priority: 999 },
    { toolName: 'run_shell_command', decision: 'ask_user', priority: 998 },
    { mcpName: 'db', toolName: '*', decision: 'deny', priority: 997 },
  ]);
  assert.equal(settingsOf(build(source)).policyPaths, ['~/.gemini/policies', '.gemini/policies']);
  assert.equal(
    pack(source).items.map(({ outcome }) => outcome),
    ['dropped', 'native', 'native'],
  );
});

test('a denying path rule matches all that its glob does, and an allowing one nothing else', () => {
  const glob = madeOf(['a', 'b.md', '*', '**', '*.{md,txt}', '(a)', '?'], 3, '/').filter(
    (text) => text !== '' && !text.includes('**/**'),
  );
  const path = madeOf(['a', 'b.md', 'c.txt', '(a)', '.env'], 4, '/').filter(Boolean);
  holds(fc.tuple(glob, path), ([pattern, file_path]) => {
    const matches = (allows) => new RegExp(pathRegex(pattern, allows)).test(JSON.stringify({ file_path }));
    const isMatch = picomatch(pattern.replace(/[()]/g, '\\$&'), { dot: true });
    if (isMatch(file_path)) assert.ok(matches(false));
    else if (!isMatch(`${file_path}/a`)) assert.not(matches(true));
    for (const allows of [true, false]) assert.is(pathPatternOf(pathRegex(pattern, allows), allows), pattern);
  });
  for (const file_path of ['secrets\\key.txt', 'C:\\work\\secrets\\a\\key.txt'])
    assert.match(JSON.stringify({ file_path }), new RegExp(pathRegex('secrets/**', false)));
  assert.not(new RegExp(pathRegex('src/**', true)).test('{"file_path":"src/../.env"}'));
});

test('a shell pattern matches the whole command and no other argument, and reads back', () => {
  const matches = (pattern, line) =>
    new RegExp(`\0"command":"(?:${shellRegex(pattern)})`).test(
      `{\0"command":${JSON.stringify(line)}\0,\0"description":"x main"\0}`,
    );
  assert.equal(
    ['git a main', 'git a mainly', 'git a'].map((line) => matches('git * main', line)),
    [true, false, false],
  );
  assert.equal(
    ['say "a.b"', 'say "axb"'].map((line) => matches('say "a.b"', line)),
    [true, false],
  );
  holds(madeOf([...' *"\\.(|', 'git']), (pattern) => assert.is(shellPatternOf(shellRegex(pattern)), pattern));
});

test.run();

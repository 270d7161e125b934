import { load } from 'js-yaml';
import { parse as parseToml } from 'smol-toml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { claude } from '../../../adapters/index.js';
import { skill } from '../../testing/dependencies.js';
import { compile } from '../../testing/run.js';

const SKILL = '.claude/skills/a/SKILL.md';
const declare = (variables) => ({ 'plugin.yml': JSON.stringify({ name: 'demo', variables }) });
const frontOf = (text) => load(text.split(/^---$/m)[1]);
const agent = (front, body = 'Go.') => ({ 'agents/a.md': `---\nname: a\ndescription: A.\n${front}\n---\n${body}\n` });

function bodyOf(body, { files = {}, target = 'claude', ...options } = {}) {
  const result = compile({ ...skill('a', body), ...files }, target, options);
  const [, text] = Object.entries(result.files).find(([path]) => path.endsWith('skills/a/SKILL.md'));
  return { ...result, body: text.replace(/^---\n[\s\S]*?\n---\n|\n$/g, '') };
}

test('only the three namespaces are filled in, once, and in code too', () => {
  const files = declare({ a: '${env:A} ${values:b} ${agloom:ROOT}' });
  const env = { A: '${env:B}$&', B: 'no' };
  const foreign = '${HOME} ${other:x} \\${other:x} $ARGUMENTS !{cmd}';
  assert.is(bodyOf(foreign).body, foreign);
  assert.is(bodyOf('```\n${env:A}\n```', { env }).body, '```\n${env:B}$&\n```');
  assert.is(bodyOf('${values:a}', { env, files }).body, '${env:B}$& ${values:b} ${agloom:ROOT}');
  assert.is(bodyOf('\\${env:X} \\${values:x} \\${agloom:X}').body, '${env:X} ${values:x} ${agloom:X}');
});

test('a name with no value is an error at its place, with a suggestion', () => {
  const { diagnostics } = bodyOf(
    '${agloom:SKILS_DIR}\n ${values:prodct}\n${env:NONE} ${env:constructor} ${values:bare}',
    {
      files: declare({ product: 'x', bare: { description: 'Optional' } }),
    },
  );
  assert.equal(
    diagnostics.map(({ code, at }) => `${code} ${at.line}:${at.column}`),
    ['5:1', '6:2', '7:1', '7:13', '7:32'].map((place) => `variable-unknown ${place}`),
  );
  assert.match(diagnostics[0].hint, '"SKILLS_DIR"');
  assert.match(diagnostics[1].hint, '"product"');
});

test('a fallback serves for a variable that is unset or empty', () => {
  const options = { env: { SET: 'set', EMPTY: '' }, files: declare({ bare: {}, tier: '${env:NONE:-free}' }) };
  const { body, codes } = bodyOf(
    '${env:SET:-a} ${env:EMPTY:-b} ${env:NONE:-c:-d} ${values:bare:-e} ${values:tier}',
    options,
  );
  assert.equal([body, codes], ['set b c:-d e free', []]);
  assert.equal(bodyOf('${values:typo:-x}', options).codes, ['variable-unknown']);
});

test('variables are checked even where nothing uses them', () => {
  assert.equal(compile(declare({ a: '${env:NONE}' }), 'claude').codes, ['variable-unknown']);
  assert.equal(compile(declare({ a: { required: true } }), 'claude').codes, ['value-missing']);
  const { diagnostics } = compile(declare({ a: { sensitive: true, default: 'hunter2' } }), 'claude');
  assert.equal(
    [diagnostics[0].code, diagnostics[0].severity, diagnostics[0].at.text],
    ['secret-literal', 'warning', undefined],
  );
});

const FOLDERS = {
  claude: '.claude .claude/skills .claude/agents .claude/commands .claude/docs .claude/schemas',
  opencode: '.opencode .opencode/skills .opencode/agents .opencode/commands .opencode/docs .opencode/schemas',
  kilocode: '.kilo .kilo/skills .kilo/agents .kilo/commands .kilo/docs .kilo/schemas',
  codex: '.codex .agents/skills .codex/agents .codex/docs .codex/schemas',
  gemini: '.gemini .gemini/skills .gemini/agents .gemini/commands .gemini/docs .gemini/schemas',
};
const folders = (top, prefix, lacking = '') =>
  [
    top,
    ...['SKILLS', 'AGENTS', 'COMMANDS', 'DOCS', 'SCHEMAS']
      .filter((area) => area !== lacking)
      .map((area) => `${prefix}${area}_DIR`),
  ]
    .map((name) => `\${agloom:${name}}`)
    .join(' ');

for (const [target, expected] of Object.entries(FOLDERS)) {
  test(`the folders of ${target}, as the current target and by name`, () => {
    const id = target.toUpperCase();
    const lacking = target === 'codex' ? 'COMMANDS' : '';
    assert.is(bodyOf(folders('ROOT_DIR', '', lacking), { target }).body, expected);
    assert.is(bodyOf(folders(`${id}_DIR`, `${id}_`, lacking)).body, expected);
  });
}

test("the source's folders, and a host's folder in AGENTS.md", () => {
  assert.is(bodyOf(folders('AGLOOM_DIR', 'AGLOOM_')).body, FOLDERS.claude.replaceAll('.claude', '.agloom'));
  const { files, codes } = compile({ 'AGLOOM.md': '${agloom:SKILLS_DIR}\n' }, ['opencode', 'codex', 'kilocode']);
  assert.equal([files['AGENTS.md'], codes], ['.agents/skills\n', []]);
});

test("PROJECT_DIR is this machine's path in a workspace, and a run-time form or an error in a package", () => {
  const files = { 'docs/x.md': 'x' };
  const link = '${agloom:PROJECT_DIR}/${agloom:DOCS_DIR}/x.md';
  assert.is(bodyOf(link, { files }).body, '/project/.claude/docs/x.md');
  assert.is(bodyOf(link, { files, layout: 'package' }).body, '${CLAUDE_PLUGIN_ROOT}/docs/x.md');
  assert.is(bodyOf('${agloom:PROJECT_DIR}/a', { layout: 'package' }).body, '${CLAUDE_PROJECT_DIR}/a');
  assert.ok(
    bodyOf('${agloom:PROJECT_DIR}/a', { layout: 'package', target: 'm365' }).codes.includes('variable-unsupported'),
  );
  const server = { 'mcp.yml': 'mcpServers:\n  a: { command: a, args: ["${agloom:PROJECT_DIR}"] }' };
  const packed = compile(server, 'gemini', { layout: 'package' }).files;
  assert.equal(JSON.parse(packed['gemini-extension.json']).mcpServers.a.args, ['${workspacePath}']);
});

test('texts are filled in where the format says, and all else keeps its bytes', () => {
  const endings = ['md', 'txt', 'json', 'jsonc', 'jsonl', 'xml', 'html', 'svg', 'toml', 'yml', 'yaml', 'MD'];
  const text = '"${env:A}"\n';
  const { files } = compile(
    {
      ...skill('a'),
      ...Object.fromEntries(endings.map((ending, index) => [`docs/${index}.${ending}`, text])),
      'schemas/a.json': text,
      'docs/run.sh': text,
      'skills/a/more.MD': text,
      'skills/a/data.json': text,
      'permissions.yml': 'shell:\n  - "echo ${env:A}": allow\n',
    },
    'claude',
    { env: { A: 'filled' } },
  );
  const kept = Object.keys(files).filter((path) => files[path].includes('${env:A}'));
  assert.equal(kept, ['.claude/docs/run.sh', '.claude/settings.json', '.claude/skills/a/data.json']);
  assert.is(Object.values(files).filter((content) => content === '"filled"\n').length, endings.length + 2);
});

test('a value cannot break front matter, a TOML command or a server', () => {
  const value = 'a: "b" # c\n---\n\'\'\'""" \\';
  const source = {
    'commands/a.md': '---\ndescription: Is ${env:A}\n---\n${env:A}\n',
    'mcp.yml': 'mcpServers:\n  a:\n    command: a\n    args:\n      - ${env:A}\n',
  };
  const { files } = compile(source, ['claude', 'gemini'], { env: { A: value } });
  assert.is(frontOf(files['.claude/commands/a.md']).description, `Is ${value}`);
  assert.is(parseToml(files['.gemini/commands/a.toml']).prompt.trim(), value);
  assert.equal(JSON.parse(files['.mcp.json']).mcpServers.a.args, [value]);
});

test('an unquoted reference takes the type that its value would have if typed there', () => {
  const source = agent('maxTurns: ${env:N}\nlabel: "${env:N}"\nflag: ${env:B}');
  const front = frontOf(compile(source, 'claude', { env: { N: '5', B: 'true' } }).files['.claude/agents/a.md']);
  assert.equal([front.maxTurns, front.label, front.flag], [5, '5', true]);
});

test('override replaces whole keys, and null removes one; what is dropped needs no variables', () => {
  const source = agent(
    'model: sonnet\nmeta: { a: 1 }\ncolor: red\noverride:\n  claude: { meta: { b: 2 }, color: null, extra: 1 }\n  gemini: { model: "${env:NONE}" }',
    'All\n<!-- agent:gemini -->\n${env:NONE}\n<!-- /agent:gemini -->\n\n  <!-- agent: claude -->\nOurs\n<!-- /agent:claude -->',
  );
  const { files, codes } = compile(source, 'claude');
  assert.equal(frontOf(files['.claude/agents/a.md']), {
    name: 'a',
    description: 'A.',
    model: 'sonnet',
    meta: { b: 2 },
    extra: 1,
  });
  assert.match(files['.claude/agents/a.md'], /---\nAll\n\nOurs\n$/);
  assert.equal(codes, []);
  const bare = compile({ 'commands/a.md': '---\noverride:\n  gemini: { a: 1 }\n---\nGo\n' }, 'claude');
  assert.is(bare.files['.claude/commands/a.md'], 'Go\n');
});

test('flat command names clash, and override.name settles that', () => {
  const source = { 'commands/a/reset.md': 'A\n', 'commands/b/reset.md': 'B\n' };
  assert.ok(compile(source, 'opencode').codes.includes('name-conflict'));
  const { files } = compile(
    { ...source, 'commands/b/reset.md': '---\noverride:\n  opencode: { name: redo }\n---\nB\n' },
    'opencode',
  );
  assert.equal(Object.keys(files), ['.opencode/commands/redo.md', '.opencode/commands/reset.md']);
});

test('a build-time secret in a server is a warning in a workspace and an error in a package', () => {
  const source = { 'mcp.yml': 'mcpServers:\n  a:\n    command: a\n    env:\n      A: ${env:A}\n      B: ${B}\n' };
  for (const [layout, severity] of Object.entries({ workspace: 'warning', package: 'error' })) {
    const found = compile(source, 'claude', { layout, env: { A: 'a' } }).diagnostics.filter(
      ({ code }) => code === 'secret-baked',
    );
    assert.equal(
      found.map((diagnostic) => [diagnostic.severity, diagnostic.at.line]),
      [[severity, 5]],
    );
  }
});

test('a sensitive variable is left to the host in a server, and is reported in a text', () => {
  const files = declare({ token: { sensitive: true, default: 'Bearer ${env:TOKEN}' } });
  const server = {
    'mcp.yml': 'mcpServers:\n  a: { type: http, url: "https://example.com", headers: { A: "${values:token}" } }',
  };
  for (const env of [{}, { TOKEN: 'hunter2' }]) {
    const result = compile({ ...files, ...server }, 'cursor', { env });
    assert.equal(
      [JSON.parse(result.files['.cursor/mcp.json']).mcpServers.a.headers.A, result.codes],
      ['Bearer ${env:TOKEN}', []],
    );
  }
  assert.equal(bodyOf('${values:token}', { files, env: { TOKEN: 'hunter2' } }).codes, ['secret-baked']);
});

test("a native plugin's text is never filled in", () => {
  const { files } = compile(skill('a', '${env:A} ${include:x}'), 'claude', { native: true, env: { A: 'a' } });
  assert.match(files[SKILL], '${env:A} ${include:x}');
});

test('an include brings its blocks, variables and includes, and keeps the indent', () => {
  const files = {
    'shared/tone.md':
      '---\ntitle: Tone\n---\nBe ${env:A}.\n<!-- agent:gemini -->\nNo.\n<!-- /agent:gemini -->\n${include:./end.txt}\n',
    'shared/end.txt': 'End.\n',
    'skills/a/own.md': 'Own.\n',
  };
  const result = bodyOf('- Step\n  ${include:shared/tone.md}\n${include:./own.md} \\${include:x}', {
    files,
    env: { A: 'kind' },
  });
  assert.is(result.body, '- Step\n  Be kind.\n  End.\nOwn. ${include:x}');
  assert.equal(Object.keys(result.files), [SKILL, '.claude/skills/a/own.md']);
});

test('an included link leads to the same file, and one in code stays', () => {
  const files = {
    'shared/a.md': '[x](../docs/x.md) `[y](y.md)` [z](https://example.com/z) [top](#top)\n',
    'docs/x.md': 'x',
  };
  assert.is(
    bodyOf('${include:shared/a.md}', { files }).body,
    '[x](../../docs/x.md) `[y](y.md)` [z](https://example.com/z) [top](#top)',
  );
});

test('a missing, outside or circular include is an error', () => {
  const files = { 'shared/a.md': '${include:shared/b.md}', 'shared/b.md': '${include:./a.md}' };
  const problem = (body) => bodyOf(body, { files }).diagnostics[0];
  assert.match(problem('${include:shared/c.md}').hint, 'Did you mean "shared/a.md"');
  for (const path of ['../../../.env', '/etc/hostname'])
    assert.is(problem(`\${include:${path}}`).code, 'include-missing');
  assert.match(problem('${include:shared/a.md}').message, 'SKILL.md -> shared/a.md -> shared/b.md -> shared/a.md');
});

test('includes that multiply end in an error, not in exhausted memory', () => {
  const level = (index) => [`parts/${index}.txt`, index === 40 ? 'x' : `\${include:parts/${index + 1}.txt}`.repeat(3)];
  const files = Object.fromEntries(Array.from({ length: 41 }, (_, index) => level(index)));
  assert.equal([...new Set(bodyOf('${include:parts/0.txt}', { files }).codes)], ['limit-exceeded']);
});

test('what one adapter does to its item reaches no other target', () => {
  const each = (item) => {
    [item.fields.description, item.final.model, item.files[0].path, item.body] = ['Mine', 'mine', 'mine.md', 'Mine'];
    return { files: [] };
  };
  const emit = { ...claude.workspace.emit, skill: { each } };
  const meddler = { id: 'acme', title: 'Acme', workspace: { folder: '.acme', emit } };
  const source = { ...skill('a', 'Go.'), 'skills/a/more.md': 'More.' };
  assert.equal(compile(source, [meddler, 'claude']).files, compile(source, 'claude').files);
  assert.ok(compile(source, 'claude').files[SKILL]);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile, treeOf } from '../../src/testing/run.js';
import { check } from './check.js';

const pack = (source) => compile(source, 'cowork', { layout: 'package' });
const skill = (body, description = 'Does it') => ({
  'skills/do/SKILL.md': `---\ndescription: ${description}\n---\n${body}\n`,
});

test('placeholders stay, and a missing CONNECTORS.md is written for them', () => {
  const body = 'Post to ~~chat and the `~~project tracker`, then close the ~~project tracker item. ~~Old words~~ go.';
  const { files, codes } = pack(skill(body));
  assert.match(files['skills/do/SKILL.md'], body);
  assert.equal([files['CONNECTORS.md'].match(/`~~\w.*?`/g), codes], [['`~~chat`', '`~~project tracker`'], []]);
  assert.is(pack(skill('~~Old words~~ go.')).files['CONNECTORS.md'], undefined);
});

test("a placeholder that the author's page lacks is a warning", () => {
  const page = '| Chat | `~~chat` | Any |\n';
  const { files, diagnostics } = pack({ ...skill('Ask in ~~chat, not ~~chta.'), 'CONNECTORS.md': page });
  assert.equal(
    [files['CONNECTORS.md'], diagnostics.map(({ message }) => message)],
    [page, ['CONNECTORS.md does not list ~~chta.']],
  );
});

test('what the upload refuses is repaired', () => {
  const source = {
    ...skill('Run ${CLAUDE_PLUGIN_ROOT}/bin/tool on !`date`.', 'Takes a <file>'),
    'bin/tool': '#!/bin/sh\n',
  };
  const { files, codes } = pack({ ...source, 'plugin.yml': 'name: My_Plugin' });
  assert.equal(
    [codes, Object.keys(files)],
    [['file-renamed'], ['.claude-plugin/plugin.json', 'scripts/bin/tool', 'skills/do/SKILL.md']],
  );
  assert.match(files['skills/do/SKILL.md'], /Takes a \[file\][\s\S]*ROOT\}\/scripts\/bin\/tool on \[run `date`/);
  assert.is(JSON.parse(files['.claude-plugin/plugin.json']).name, 'my-plugin');
});

test("check trips on each in someone else's package", () => {
  const codes = [];
  const files = {
    ...skill('', 'Takes a <file>'),
    'bin/tool': '',
    '.claude-plugin/plugin.json': '{ "name": "My_Plugin" }',
  };
  check(treeOf(files), ({ code }) => codes.push(code));
  assert.equal(codes, ['manifest-invalid', 'file-refused', 'description-invalid']);
});

test('a server that needs a setting with no default is dropped', () => {
  const source = { 'mcp.yml': 'a: { url: "https://a.example/${user_config.team}" }' };
  const outcomeWith = (setting) => pack({ ...source, 'plugin.yml': `settings: { team: ${setting} }` }).items[0].outcome;
  assert.equal([outcomeWith('{}'), outcomeWith('{ default: x }')], ['dropped', 'native']);
});

test.run();

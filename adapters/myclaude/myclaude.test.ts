import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  assertRepacks,
  checkCodes,
  convertTo,
  fieldsIn,
  markdown,
  packFor,
  readPackage,
} from '../../src/testing/formats.js';
import { myclaude } from './index.js';

const json = JSON.stringify;
const options = { account: '@ann', price: 0 };
const COMMAND = { 'commands/go.md': markdown({ 'argument-hint': '[where]' }, 'Go to $ARGUMENTS after !`date`.\n') };
const AGENTS = {
  'agents/lead.md': markdown({ description: 'Leads' }, 'Ask [the scout](scout.md), and read [this](../notes/a.md).\n'),
  'agents/scout.md': markdown({ description: 'Scouts', tools: 'Read' }),
  'notes/a.md': 'A note.',
};
const manifest = (more) =>
  json({
    name: 'kit',
    version: '1.2.0',
    category: 'skill',
    description: 'A kit.',
    author: 'bob',
    license: 'ISC',
    price: 0,
    ...more,
  });
const categoriesOf = ({ parts }) =>
  parts.map(({ name, files }) => `${name}: ${fieldsIn(files['vault.yaml']).category}`);

test("each item is a product, in Claude Code's own words", () => {
  const result = packFor(
    'myclaude',
    { ...COMMAND, ...AGENTS, 'AGLOOM.md': 'Always.\n', 'rules/go.md': markdown({ paths: ['*.go'] }) },
    { options },
  );
  assert.equal(categoriesOf(result), [
    'kit: claude-md',
    'go: claude-md',
    'lead: agent',
    'scout: agent',
    'go-command: skill',
  ]);
  assert.match(
    result.parts.at(-1).files['SKILL.md'],
    'argument-hint: "[where]"\n---\nGo to $ARGUMENTS after !`date`.\n',
  );
  assert.equal(fieldsIn(result.parts[1].files['CLAUDE.md']).paths, ['*.go']);
});

test("a script that a command runs is found from the product's folder", () => {
  const source = { 'commands/go.md': 'Now: !`${CLAUDE_PLUGIN_ROOT}/bin/now.sh`\n', 'bin/now.sh': '#!/bin/sh\n' };
  const result = packFor('myclaude', source, { options });
  assert.match(result.files['SKILL.md'], '!`${CLAUDE_SKILL_DIR}/bin/now.sh`');
  assert.ok(result.files['bin/now.sh']);
  assertRepacks('myclaude', result);
});

test('the manifest fits the limits, and stand-ins are warned of', () => {
  const meta = { description: 'Long words. '.repeat(30), keywords: ['A', 'a', 'x'.repeat(31), ...'bcdef'] };
  const { files, diagnostics } = packFor('myclaude', COMMAND, { meta });
  const { description, ...fields } = fieldsIn(files['vault.yaml']);
  assert.ok(description.length <= 160 && description.endsWith('words.'));
  assert.equal(fields, {
    name: 'go',
    version: '1.2.0',
    category: 'skill',
    author: 'acme',
    license: 'MIT',
    price: 0,
    tags: [...'abcde'],
    entry: 'SKILL.md',
  });
  const hints = diagnostics
    .filter(({ severity }) => severity === 'warning')
    .map(({ hint }) => /options[\w.]+\w/.exec(hint)[0]);
  assert.equal(hints, ['options.myclaude.account', 'options.myclaude.price']);
  assert.equal(packFor('myclaude', COMMAND, { meta: { license: undefined }, options }).codes, ['license-missing']);
  assert.equal(packFor('myclaude', COMMAND, { options: { ...options, price: 0.5 } }).codes, ['value-invalid']);
});

test('a squad holds the agents, what they link to, and an overview', () => {
  const result = packFor('myclaude', AGENTS, { options: { ...options, squad: true } });
  assert.equal([categoriesOf(result), result.codes], [['kit: squad'], []]);
  assert.equal(Object.keys(result.files).sort(), [
    'README.md',
    'SQUAD.md',
    'agents/lead.md',
    'agents/scout.md',
    'notes/a.md',
    'vault.yaml',
  ]);
  assert.match(result.files['SQUAD.md'], '- **scout** (`agents/scout.md`): Scouts');
  assert.match(result.files['agents/lead.md'], '[the scout](scout.md), and read [this](../notes/a.md)');
  assertRepacks('myclaude', result);
});

test("a skill with the package's name leads the squad", () => {
  const source = {
    ...AGENTS,
    ...COMMAND,
    'AGLOOM.md': 'Always.\n',
    'skills/kit/SKILL.md': markdown({ description: 'Runs all' }, 'Scout first.\n'),
  };
  const result = packFor('myclaude', source, { options: { ...options, squad: true } });
  assert.equal(categoriesOf(result), ['kit-instructions: claude-md', 'kit: squad', 'go: skill']);
  assert.match(result.parts[1].files['SQUAD.md'], /Scout first\.\n$/);
});

test('hidden files are left out, and a file with no ending keeps its skill out', () => {
  const skill = (name, file) => ({
    [`skills/${name}/SKILL.md`]: markdown({ description: 'D' }),
    [`skills/${name}/${file}`]: 'x',
  });
  const { parts, codes } = packFor(
    'myclaude',
    { ...skill('aa', '.keep'), ...skill('bb', 'Makefile'), ...skill('cc', 'LICENSE') },
    { options },
  );
  assert.equal(codes, ['item-dropped', 'file-omitted']);
  assert.equal(
    parts.map(({ files }) => Object.keys(files).sort().join(' ')),
    ['README.md SKILL.md vault.yaml', 'LICENSE.md README.md SKILL.md vault.yaml'],
  );
});

test('products that others wrote are read by category and entry file', () => {
  const agent = readPackage({
    'vault.yaml': manifest({ category: 'agents', author: '@bob', tags: ['a'] }),
    'AGENT.md': '# Kit\n',
  });
  assert.equal(agent.items['agent kit'].fields, { name: 'kit', description: 'A kit.' });
  assert.equal([agent.meta.author, agent.meta.keywords], [{ name: 'bob' }, ['a']]);
  const guidance = readPackage({
    'vault.yaml': manifest({ category: undefined, type: 'claude-md' }),
    'CLAUDE.md': 'Always.\n',
  });
  assert.is(guidance.items['instructions AGLOOM.md'].body, 'Always.\n');

  const workflow = {
    'vault.yaml': manifest({ category: 'workflow', price: 5 }),
    'WORKFLOW.md': 'Steps.\n',
    'steps/a.md': 'A',
  };
  assert.equal(
    readPackage(workflow).items['skill kit'].files.map(({ path }) => path),
    ['steps/a.md'],
  );
  assert.equal(fieldsIn(convertTo('myclaude', workflow).files['vault.yaml']), {
    ...fieldsIn(workflow['vault.yaml']),
    entry: 'WORKFLOW.md',
  });
  for (const fields of [{}, { entry: '../SKILL.md' }])
    assert.equal(readPackage({ 'vault.yaml': manifest(fields) }).codes, ['path-missing']);
});

test("check holds a product to MyClaude's rules", () => {
  const codesFor = (fields, files) =>
    checkCodes(myclaude, { 'vault.yaml': manifest(fields), 'SKILL.md': 'Text.', ...files });
  assert.equal(codesFor({}), []);
  assert.equal(codesFor({}, { LICENSE: '', 'tool.bin': '\u007fELF' }), ['file-refused', 'file-refused']);
  assert.equal(codesFor({ category: 'agent' }), ['path-missing']);
  for (const fields of [
    { name: 'x' },
    { description: 'x'.repeat(161) },
    { tags: [...'abcdef'] },
    { install_path: '~/x' },
    { license: undefined },
  ])
    assert.equal(codesFor(fields), ['value-invalid'], json(fields));
});

test.run();

import { load } from 'js-yaml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile, treeOf } from '../../src/testing/run.js';
import { check } from './front-matter.js';

function packed(fields) {
  const source = { 'skills/do/SKILL.md': `---\n${JSON.stringify(fields)}\n---\nBody\n` };
  const { files, codes } = compile(source, 'anycowork', { layout: 'package' });
  return { text: files['skills/do/SKILL.md'], codes };
}

test('a line reader and a YAML parser find the same description', () => {
  for (const [description, expected = description] of [
    ['Plain words'],
    ['Scope: tests # only --- and more'],
    ['Say "hi" in C:\\Users'],
    ['Two\nlines', 'Two lines'],
    ['It\'s "both"', 'It`s "both"'],
  ]) {
    const { text, codes } = packed({ description });
    const byLine = /^description: ["']?(.*?)["']?$/m.exec(text)[1];
    assert.equal([byLine, load(text.split('---\n')[1]).description, codes], [expected, expected, []]);
  }
});

test('a description is measured in bytes, and nested keys stay out', () => {
  const { text, codes } = packed({ description: 'é '.repeat(400), metadata: { name: 'other' }, triggers: 'a, b' });
  assert.ok(Buffer.byteLength(/^description: (.*)/m.exec(text)[1]) <= 1024);
  assert.equal([text.match(/^\s*name:.*/gm), codes], [['name: do'], []]);
  assert.match(text, 'triggers:\n  - a\n  - b\n');
});

test('check finds what the line reader would misread', () => {
  const messages = [];
  const text = '---\nname: do\ndescription: >-\n  Folded\nmetadata:\n  name: other\n---\n';
  check(treeOf({ 'skills/do/SKILL.md': text }), ({ message }) => messages.push(message));
  assert.equal(messages, ['AnyCowork would misread "name".', 'AnyCowork would misread "description".']);
});

test.run();

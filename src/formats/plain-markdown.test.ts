import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { holds, madeOf } from '../testing/arbitraries.js';
import { CORPUS, needing } from '../testing/shared.js';
import { isWithin, outlineOf, spanAt } from './markdown.js';
import { Stretches } from './markdown-stretches.js';
import { plainOutline } from './plain-markdown.js';

/** Whether the scanner answered. If it did, remark must agree. They may differ on a block's blank edges. */
function agrees(text) {
  const plain = plainOutline(text);
  if (!plain) return false;
  const parsed = outlineOf(text);
  const marks = [...text.matchAll(/[^\s>]+/g)].map(({ index }) => index);
  const summary = ({ codeBlocks, codeSpans, destinations, headings }) => ({
    headings,
    inBlocks: marks.filter((offset) => isWithin(codeBlocks, offset)),
    codeSpans,
    destinations: destinations.filter(({ start, end }) => start < end),
  });
  assert.equal(summary(plain), summary(parsed), JSON.stringify(text.slice(0, 300)));
  return true;
}

/** Whether the stretch around each word answered. Where one did, remark must agree. */
function stretchesAgree(text) {
  const [stretches, parsed] = [new Stretches(text), outlineOf(text)];
  const marks = [...text.matchAll(/[^\s>(]+/g)].map(({ index }) => index);
  const partsAt = ({ codeBlocks, codeSpans, destinations }, offset) =>
    JSON.stringify([isWithin(codeBlocks, offset), spanAt(codeSpans, offset), spanAt(destinations, offset)]);
  const answered = marks.reverse().filter((offset) => stretches.at(offset));
  const wrong = answered.filter((offset) => partsAt(stretches.at(offset), offset) !== partsAt(parsed, offset));
  assert.equal(wrong, [], JSON.stringify(text.slice(0, 300)));
  return answered.length === marks.length;
}

const PREFIXES = ['', '', '', '', ' ', '  ', '   ', '    ', '     ', '- ', '- ', '  - ', '1. ', '2. ', '> ', '>', '\t'];
const BLOCKS = [
  '',
  '',
  '',
  'X',
  'X',
  '```',
  '```',
  '````',
  '~~~',
  '```js X',
  '``` `',
  '---',
  '===',
  '***',
  '-',
  '# `a',
  '## X ',
  '### X ## ',
  '#',
  '== ',
];
const HTML = ['<a>', '</a>', '<div>', '<a b="c">', '<a>X</a>', '<!--', '-->', '<!-- X -->', '<pre>', '[a]: b'];
const INLINES = ['`', '`', '``', 'X', ' ', '[', ']', '](a)', '[a](b.md)', '![', '(', ')', '\\', '<', '>', '<a>', '\n'];
const RARE_INLINES = [
  '[a](b',
  '[a]: b',
  ' c',
  "'",
  "[a]('b')",
  '[a](b(c)',
  '"',
  ' "t")',
  '](',
  '@',
  '<a b="',
  '<!--',
  '-->',
  '!',
  '<1',
  '*',
  ']:',
  '<a:b',
  '\r\n',
];

const RUNS = 1500;
const linesOf = (blocks) => PREFIXES.flatMap((prefix) => blocks.map((block) => prefix + block));

for (const [name, texts] of Object.entries({
  blocks: madeOf(linesOf([...BLOCKS, 'a ` b', '[a](b)', '- X', '> X', '1. ```', '- ```', '3. X']), 8, '\n'),
  HTML: madeOf(linesOf([...BLOCKS, ...HTML, '`a` [a](b)', '`a` [a](b)']), 6, '\n'),
  'Windows lines': madeOf(linesOf([...BLOCKS, '`a`']), 6, '\r\n'),
  inlines: madeOf(INLINES, 12),
  'rare inlines': madeOf([...INLINES, ...RARE_INLINES], 9),
})) {
  test(`the scanner agrees with remark on generated ${name}`, () => {
    let answered = 0;
    holds(texts, (text) => (answered += Number(agrees(text))), RUNS);
    assert.ok(answered > RUNS / 3, `it answered ${answered} times`);
  });
}

const STRETCHES = [
  ...['```\n', '  ```\n', '~~~\n', '- ```\n', '> ```\n', '<!--\n', '-->\n', '<PRE>\n', '</pre>\n', '<?\n', '<div>\n'],
  ...['---\n', '- X\n', '2. X\n', '1. X\n', '    X\n', '\tX\n', '  X\n', '> X\n', '# X\n', 'X `a\n', '`a` [a](b)\n'],
  ...['[a]: b\n', '[b][a](c)\n', '[b [a] b](c)\n', '\r\n', ...Array(12).fill('\n')],
];

test('the stretch around a place agrees with remark on generated texts', () => {
  let answered = 0;
  holds(madeOf(STRETCHES, 14), (text) => (answered += Number(stretchesAgree(text))), 2 * RUNS);
  assert.ok(answered > RUNS / 2, `it answered ${answered} times`);
});

needing(CORPUS, test)('the scanner agrees with remark on the corpus, and answers for most of it', () => {
  const pages = readdirSync(CORPUS, { recursive: true }).filter((path) => path.endsWith('.md'));
  for (const answers of [agrees, stretchesAgree]) {
    const answered = pages.filter((path) => answers(readFileSync(join(CORPUS, path), 'utf8')));
    assert.ok(answered.length > pages.length * 0.8, `it answered for ${answered.length} of ${pages.length}`);
  }
});

test.run();

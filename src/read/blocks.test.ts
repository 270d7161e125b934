import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isFor } from '../model/items.js';
import { anyText, holds, madeOf } from '../testing/arbitraries.js';
import { escapeBlocks, parseBlocks } from './blocks.js';

function filtered(text, target) {
  const problems = [];
  const segments = parseBlocks(
    { file: 'a.md', text, bodyStart: 0, lenient: false },
    { report: (found) => problems.push(found) },
  );
  assert.equal(problems, []);
  return segments.map((segment) => (isFor(segment.audience, target) ? segment.text : '')).join('');
}

/** Any text that leaves no fence or front matter open, or a marker inside code. */
const passage = fc.oneof(
  anyText.map((text) => `${text.replace(/```+|~~~+|---/g, '')}\n`),
  fc.constantFrom('', '\n\n', '```\n<!-- agent:a -->\n```\n', '`<!-- /agent:a -->`\n', '\n.\n\n    <!-- agent:b -->\n'),
);
const WHO = { '': 'abc', a: 'a', 'a,b': 'ab', '!a': 'bc' };

test('filtering changes no byte outside blocks, nor inside those that stay', () => {
  const parts = fc.array(fc.tuple(fc.constantFrom(...Object.keys(WHO)), passage), { maxLength: 6 });
  holds(
    parts,
    (list) => {
      const text = list
        .map(([ids, part]) => (ids ? `<!-- agent:${ids} -->\n${part}<!-- /agent:${ids} --> \n` : part))
        .join('');
      for (const target of 'abc') {
        assert.is(filtered(text, target), list.map(([ids, part]) => (WHO[ids].includes(target) ? part : '')).join(''));
      }
    },
    500,
  );
});

test('escaped text comes out as it went in', () => {
  const lines = [
    '<!-- agent:a -->',
    '  <!-- /agent:a -->',
    '<!--\\agent:a-->',
    '<!-- agent: X',
    '    <!-- agent:a -->',
  ];
  holds(madeOf([...lines, '', '```', 'text', '- item', '<b>'], 8, '\n'), (text) =>
    assert.is(filtered(escapeBlocks(text), 'b'), text),
  );
});

test.run();

import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Gists, gistOf } from './gist.js';

test('a gist that is put together from known sections is that of the whole text', () => {
  const gists = new Gists();
  const long = (word) => `${word} `.repeat(250);
  const aPiece = fc.constantFrom('\n# Title\n', '\n', '1. ', 'é😀', '.', long('alpha'), long('omega'), 'a');
  for (const pieces of fc.sample(fc.array(aPiece, { maxLength: 20, size: 'max' }), { seed: 1, numRuns: 500 }))
    assert.is(gists.of(Buffer.from(pieces.join(''))), gistOf(pieces.join('')));
});

test('a gist is what the records of earlier releases hold', () => {
  const text = '# Title\n\n1. One, *two*!\r\n> 12) Café 😀\n3.x';
  assert.equal([gistOf(text), gistOf(text, 1), gistOf('a\u20287.\u00a0b')], [3594145220, 1417729472, 868198451]);
});

test.run();

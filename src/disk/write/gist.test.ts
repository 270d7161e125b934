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

/** The definition, on a text's UTF-16 units. */
function spelledOut(text, base) {
  const parts = text.replace(/^[ \t>]*\d+[.)](?=\s)/gm, '').match(/[a-zA-Z\d\x80-\uffff]+|[^\s*_\-+\\|'"`,;():=~#]/g);
  const hashOf = (part) => {
    if (!/[a-zA-Z\d\x80-\uffff]/.test(part)) return Math.imul(part.charCodeAt(0), 0x9e3779b1);
    const units = part.replace(/[A-Z]/g, (letter) => letter.toLowerCase()).split('');
    const word = units.reduce((hash, unit) => Math.imul(hash ^ unit.charCodeAt(0), 0x01000193) + 1, 0);
    return Math.imul(word ^ (word >>> 15), 0x85ebca6b);
  };
  return (parts ?? []).reduce((gist, part) => (Math.imul(gist, base) + hashOf(part)) >>> 0, 0);
}

test('the gist of the bytes is that of the characters', () => {
  const aPiece = fc.constantFrom(...'\n\r\t >12.)aZ*!é€😀\u00a0\u2028\u2029\u3000\ufeff\0', '\n1.', '\n> 23)');
  for (const pieces of fc.sample(fc.array(aPiece, { maxLength: 12 }), { seed: 1, numRuns: 5000 }))
    for (const base of [1, 31]) assert.is(gistOf(pieces.join(''), base), spelledOut(pieces.join(''), base));
  const damaged = Buffer.from('caf\xe9 \xf0\n# b\xc3', 'latin1');
  assert.is(new Gists().of(damaged), spelledOut(damaged.toString(), 31));
});

test('a gist is what the records of earlier releases hold', () => {
  const text = '# Title\n\n1. One, *two*!\r\n> 12) Café 😀\n3.x';
  assert.equal([gistOf(text), gistOf(text, 1), gistOf('a\u20287.\u00a0b')], [3594145220, 1417729472, 868198451]);
});

test.run();

import { parse, stringify } from '@iarna/toml';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readPlainToml } from './plain-toml.js';

const piece = fc.constantFrom(
  'a',
  ' ',
  '\n',
  '\t',
  '"',
  '""',
  '"""',
  "'",
  '\\',
  '\\n',
  '\\"',
  '\\\\',
  '#',
  'é😀',
  '\r',
  'b = ',
);
const text = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
const key = fc.constantFrom('a', 'b', 'name');
const typed = fc
  .tuple(key, fc.boolean(), text)
  .map(([name, isLong, inner]) => (isLong ? `${name} = """\n${inner}"""\n` : `${name} = "${inner}"\n`));
const written = fc.tuple(key, text).map(([name, inner]) => stringify({ [name]: inner }));

test('what the short way reads, the library reads alike', () => {
  let taken = 0;
  const property = fc.property(fc.array(fc.oneof(typed, written), { minLength: 1, maxLength: 2 }), (pairs) => {
    const value = readPlainToml(pairs.join(''));
    if (!value) return;
    taken += 1;
    assert.equal(value, JSON.parse(JSON.stringify(parse(pairs.join('')))));
  });
  fc.assert(property, { seed: 8, numRuns: 5000 });
  assert.ok(taken > 500);
});

test.run();

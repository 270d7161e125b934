import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { jsonLines } from './json-lines.js';

test('the pieces make the very lines that JSON.stringify gives, and each is short', () => {
  const rows = (length) => Array.from({ length }, (_, index) => ({ index, text: 'a\n"é', gone: undefined }));
  const values = [{ a: { b: { c: rows(1001), '"': rows(200) }, gone: undefined, none: {} }, d: rows(100) }, null, []];
  const pieces = [...jsonLines(values)];
  assert.is(pieces.join(''), values.map((value) => `${JSON.stringify(value)}\n`).join(''));
  assert.ok(pieces.every(({ length }) => length < 4000));
});

test.run();

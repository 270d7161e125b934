import { stringify } from '@iarna/toml';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { anyText, holds, madeOf, SYNTAX } from '../testing/arbitraries.js';
import { parseAnyJson, parsePlainJson } from './json.js';
import { writePlainYaml } from './plain-yaml.js';
import { writeAnyYaml } from './to-yaml.js';
import { toToml } from './toml.js';
import { parseAnyYaml, parsePlainYaml } from './yaml.js';

const key = fc.constantFrom(
  '*_*',
  'git *',
  '"a"',
  '"on"',
  '"1"',
  '"name"',
  'a',
  'b',
  'tools',
  'name',
  'version',
  'argument-hint',
  'args',
  'on',
  'x.y',
  'constructor',
);
const words = fc
  .tuple(fc.constantFrom('Read', './a', '-y', '${A}', '[a', '1.2.3'), madeOf(SYNTAX, 2))
  .map((parts) => parts.join(''));
const scalar = fc.oneof(
  fc.constantFrom('a b', 'false', true, 7, 0.5, -0, null, undefined),
  words,
  words,
  anyText,
  fc.double(),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, scalar, scalar, fc.array(tie('value'), { maxLength: 2 }), tie('map')),
  map: fc.dictionary(key, tie('value'), { maxKeys: 2, noNullPrototype: true }),
}));
const fields = fc.dictionary(key, value, { maxKeys: 2, noNullPrototype: true });

function pathsIn(data, above = []) {
  const entries = Array.isArray(data)
    ? [...data.entries()]
    : Object.entries(typeof data === 'object' ? (data ?? {}) : {});
  return [above, [...above, 'absent'], ...entries.flatMap(([step, inner]) => pathsIn(inner, [...above, step]))];
}

/** Runs a property whose check says whether the fast path answered, and makes sure that it often did. */
function often(arbitrary, check, count) {
  let answers = 0;
  holds(arbitrary, (sample) => (answers += check(sample) ? 1 : 0), count);
  assert.ok(answers > count / 25, `the fast path answered only ${answers} times`);
}

function readsAlike(text) {
  const fast = parsePlainYaml({ file: 'a.yml', text });
  if (!fast) return false;
  const full = parseAnyYaml({ file: 'a.yml', text });
  assert.is(JSON.stringify(fast.value), JSON.stringify(full.value));
  assert.equal(full.doubts, []);
  for (const path of pathsIn(full.value)) assert.equal(fast.at(...path), full.at(...path), path.join('.'));
  return true;
}

test('plain YAML is written as the library writes it', () => {
  often(
    fields,
    (sample) => {
      const fast = writePlainYaml(sample);
      if (fast !== undefined) assert.is(fast, writeAnyYaml(sample));
      return fast !== undefined && fast !== '{}\n';
    },
    3000,
  );
  assert.is(writePlainYaml({ a: 'true', b: 'false' }), writeAnyYaml({ a: 'true', b: 'false' }));
});

test('plain YAML is read as the library reads it, places included', () => {
  const typed = fc.oneof(
    fc.constantFrom('', '', 'x', 'x y', '1.10', '0.5', 'true', '[a, b]', '[ a,"b" ]', '[]', '[a]', "'q'", '"q"'),
    words,
    words.map((text) => `[${text}]`),
    madeOf(['\\"', '\\n', '\\\\', '\\', '"', 'a', ' ', ', ', ' #'], 4).map((text) => `"${text}"`),
  );
  const margin = fc.constantFrom('', '', '', '', '  ', '  ', ' ', '    ', '- ', '  - ', '# ', '  # ', '-  ');
  const line = fc
    .tuple(margin, fc.option(key), typed)
    .map(([lead, name, text]) => lead + (name ? `${name}: ` : '') + text);
  often(
    fc
      .oneof(fc.array(line, { minLength: 1, maxLength: 5 }), fc.array(line, { minLength: 1, maxLength: 2 }))
      .map((lines) => lines.join('\n')),
    readsAlike,
    5000,
  );
  often(fields.map(writeAnyYaml), readsAlike, 2000);
});

test('a plain block of text is read as the library reads it', () => {
  const line = fc
    .tuple(
      fc.constantFrom('  ', '  ', '  ', '  ', '  ', '  ', '    ', ' ', '', '\n  ', '\n\n  '),
      fc.oneof(fc.constantFrom('x y', 'x y', 'b: c', '# d', '- e', '"f"', 'g ', ''), words),
    )
    .map((parts) => parts.join(''));
  const blocks = fc.tuple(
    fc.constantFrom('description: ', 'name: a\ntools: ', 'a:\n  b: ', 'version: '),
    fc.constantFrom('>', '|', '>', '|', '>-', '|-', '|+'),
    fc.array(line, { minLength: 1, maxLength: 3 }).map((lines) => `\n${lines.join('\n')}`),
    fc.constantFrom('', '\n', '\n\n', '\nx: z', '\n\nx: z', '\n# z', '\n  ', '\n\nx: >\n  z', '\n# z\n  z'),
  );
  often(
    blocks.map((parts) => parts.join('')),
    readsAlike,
    4000,
  );
});

test('long texts in TOML are printed as the library alone prints them', () => {
  const text = madeOf(['\n', '\n', '\n', '\n', 'a b', '"', '""', '\\', '\t', '\r', '$&', "'control", '<1>', 'é'], 30);
  holds(
    fc.record({ a: text, b: text, c: fc.record({ d: fc.array(text, { maxLength: 1 }) }) }),
    (sample) => {
      assert.is(toToml(sample), stringify(sample));
    },
    2000,
  );
});

const JSON_LEAVES = ['1', '1.10', '1e2', '-0', '"a b"', '"\\u0041"', '"\\" \\\\"', 'null', '[]', '1,', '1 // a\n'];
const JSON_KEYS = ['"a"', '"a"', '"version"', '"1"', '"__proto__"', '"toString"', '" "'];
const { aJson } = fc.letrec((tie) => ({
  aJson: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...JSON_LEAVES),
    fc.array(tie('aJson'), { maxLength: 2 }).map((parts) => `[ ${parts.join(',\n')}]`),
    fc
      .array(fc.tuple(fc.constantFrom(...JSON_KEYS), tie('aJson')), { maxLength: 2 })
      .map((pairs) => `{${pairs.map((pair) => pair.join(': ')).join(', ')}}`),
  ),
}));

test('JSON that is read directly has the value, the places and the doubts that the parser gives', () => {
  const summary = (data) => [
    JSON.stringify(data.value),
    data.doubts,
    pathsIn(data.value).map((path) => data.at(...path)),
  ];
  often(
    aJson,
    (text) => {
      const plain = parsePlainJson('a.json', text);
      if (plain) assert.equal(summary(plain), summary(parseAnyJson('a.json', text)), text);
      return plain;
    },
    2000,
  );
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  assert.equal(parsePlainJson('a.json', nested(64)).value, parseAnyJson('a.json', nested(64)).value);
  assert.is(parsePlainJson('a.json', nested(65)), undefined);
});

test.run();

import { compileFunction } from 'node:vm';
import fc from 'fast-check';
import { transform } from 'sucrase';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { asPlainScript } from './plain-script.js';

/** What the module exports, or the line at which it throws. */
function outcomeOf(code) {
  const exports = {};
  const require = () => ({ defineConfig: (value) => ({ defined: value }) });
  try {
    compileFunction(code, ['exports', 'require'], { filename: 'config' })(exports, require);
    return [exports.__esModule, JSON.stringify(exports.default)];
  } catch (cause) {
    return [cause.name, /config:\d+/.exec(cause.stack)?.[0]];
  }
}

const IMPORT = "import { defineConfig } from 'agloom';\n";
const aConfig = fc
  .tuple(
    fc.constantFrom('', '// export default 1\n', '\n// A\n\n// B\n', '/* A */\n', 'const a = 1;\n'),
    fc.constantFrom(IMPORT, IMPORT, 'import { defineConfig } from "agloom"\n\n// C\n', ''),
    fc.constantFrom(['{', '}'], ['defineConfig({', '})'], ['defineConfig({', '})'], ['defineConfig<A>({', '})']),
    fc.constantFrom('', "a: ['b']", '\na: missing,\n', 'a: 1 as number', 'a: Number<A>(1)', 'a: `export default`'),
    fc.constantFrom('', ';\n', ' satisfies Config;', '\nundeclared = 1;', '\nexport const b = 1;'),
  )
  .map(([lead, imports, [open, close], keys, end]) => `${lead}${imports}export default ${open}${keys}${close}${end}`);

test('a plain config gives the value, or fails at the line, that it does when it is compiled', () => {
  const plain = fc.sample(aConfig, { seed: 1, numRuns: 1000 }).filter(asPlainScript);
  for (const text of plain) {
    const { code } = transform(text, { transforms: ['typescript', 'imports'], disableESTransforms: true });
    assert.equal(outcomeOf(asPlainScript(text)), outcomeOf(code), text);
  }
  assert.ok(plain.length > 50, `only ${plain.length} were plain`);
});

test.run();

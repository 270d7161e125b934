// Most configs are one value in plain JavaScript, and the compiler takes longer to load than a small project to build.
import { compileFunction } from 'node:vm';

const COMMENTS = String.raw`(?:\s*//.*\n)*`;
const OUR_IMPORT = String.raw`import \{ defineConfig \} from (?:'agloom'|"agloom");?\n`;
const HEAD = new RegExp(String.raw`^${COMMENTS}(${OUR_IMPORT}${COMMENTS})?\s*export default(?= (?:defineConfig\(|\{))`);
/** With `<` or `=>`, a text may be sound both as JavaScript and as TypeScript, and mean something else in each. */
const NOT_PLAIN = /<|=>|\b(?:import|export)\b/;

/** The config as a CommonJS module, with each line in its place. Undefined if that takes the compiler. */
export function asPlainScript(text: string): string | undefined {
  const [head, hasImport] = HEAD.exec(text) ?? [];
  const rest = text.slice(head?.length);
  if (!head || NOT_PLAIN.test(rest)) return undefined;
  const imports = hasImport ? "const { defineConfig } = require('agloom');" : '';
  const code = `'use strict';exports.__esModule = true;${imports}${head.replace(/[^\n]/g, '')}exports.default =${rest}`;
  try {
    compileFunction(code);
    return code;
  } catch {
    return undefined;
  }
}

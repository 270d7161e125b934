import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { Failure, fail, messageOf, type Place } from '../../base/diagnostic.js';
import { placeAt, startOf } from '../../base/place.js';
import { diskFile } from '../../disk/tree.js';
import type { Data } from '../../formats/data.js';
import { parseJson } from '../../formats/json.js';
import { typedTextOf } from '../../formats/text.js';
import type { KeyPath } from '../../formats/values.js';
import { defineConfig } from './config.js';
import { type OwnModules, ownModules } from './own-modules.js';
import { asPlainScript } from './plain-script.js';

const ENDINGS = ['', '.ts', '.mts', '.js', '.mjs', '.json', '/index.ts', '/index.js'];
const NAMES_US = /\b(from|import|require)[\s(]*['"`]agloom(\/adapter|\/host)?['"`]/;
const LIGHT_IMPORT = /import\s*(type\s*{[^}]*}|{(\s*(defineConfig|type \w+)\s*,?)+\s*})\s*from\s*['"]agloom['"]/g;

interface Module {
  exports: Record<string, unknown>;
}

function findImport(from: string, specifier: string): string | undefined {
  const path = resolve(dirname(from), specifier);
  const candidates = [...ENDINGS.map((ending) => path + ending), path.replace(/\.([cm]?)js$/, '.$1ts')];
  return candidates.find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile());
}

/** Follows the keys through the text, since a script's values have no positions. */
function placeOfPath(file: string, text: string, path: KeyPath, value: unknown): Place {
  let offset = Math.max(0, text.search(/export\s+default|module\.exports/));
  let inner = value;
  for (const step of path) {
    inner = (inner as Record<string | number, unknown> | undefined)?.[step];
    const word = typeof step === 'string' ? step : typeof inner === 'string' && inner;
    const found = word ? text.indexOf(word, offset) : -1;
    if (found !== -1) offset = found;
  }
  return placeAt(file, text, offset);
}

/** Thrown to load something, and then start the config again. Most configs need neither of these. */
class Needs extends Error {
  constructor(readonly part: 'compiler' | 'library') {
    super();
  }
}

interface Parts {
  readonly compiler?: typeof import('sucrase');
  readonly library?: OwnModules;
}

/** By file, the text that was last compiled and its code. A build's stamp saves them, and seeds them again. */
export const compiledScripts = new Map<string, readonly [text: string, code: string]>();

function transform(file: string, text: string, compiler: NonNullable<Parts['compiler']>): string {
  try {
    return compiler.transform(text, { transforms: ['typescript', 'imports'], disableESTransforms: true }).code;
  } catch (cause) {
    const { line = 1, column = 1 } = (cause as { loc?: Partial<Place> }).loc ?? {};
    const message = `The config has a syntax error: ${messageOf(cause).replace(/ \(\d+:\d+\)$/, '')}.`;
    const at = { file, text, line, column };
    return fail('config-invalid', message, 'Check the brackets, commas and quotes here.', at);
  }
}

function compile(file: string, text: string, { compiler }: Parts): string {
  const [known, kept] = compiledScripts.get(file) ?? [];
  if (known === text && kept !== undefined) return kept;
  const code = compiler ? transform(file, text, compiler) : asPlainScript(text);
  if (code === undefined) throw new Needs('compiler');
  compiledScripts.set(file, [text, code]);
  return code;
}

/**
 * Runs a TypeScript or JavaScript config, afresh each time. `agloom` resolves to this very program,
 * so the project need not install it. Each file that is read is added to `inputs`.
 */
export async function runConfigScript(entry: string, inputs: Set<string>, parts: Parts = {}): Promise<Data> {
  try {
    return await evaluate(entry, inputs, parts);
  } catch (cause) {
    if (!(cause instanceof Needs)) throw cause;
    if (cause.part === 'compiler')
      return runConfigScript(entry, inputs, { ...parts, compiler: await import('sucrase') });
    return runConfigScript(entry, inputs, { ...parts, library: await ownModules.load() });
  }
}

async function evaluate(entry: string, inputs: Set<string>, parts: Parts): Promise<Data> {
  const ours: OwnModules = { agloom: { defineConfig }, ...parts.library };
  const modules = new Map<string, Module>();
  const texts = new Map<string, string>();

  const start = (file: string): { module: Module; done: unknown } => {
    const module: Module = { exports: {} };
    modules.set(file, module);
    inputs.add(file);
    const text = typedTextOf(diskFile(file));
    texts.set(file, text);
    if (file.endsWith('.json'))
      return { module: Object.assign(module, { exports: parseJson(file, text).value }), done: true };
    if (!parts.library && NAMES_US.test(text.replace(LIGHT_IMPORT, ''))) throw new Needs('library');
    const code = compile(file, text, parts);
    const require = (specifier: string): unknown => {
      if (Object.hasOwn(ours, specifier)) return ours[specifier];
      const found = /^\.{0,2}\//.test(specifier) ? findImport(file, specifier) : undefined;
      return found ? (modules.get(found) ?? start(found).module).exports : createRequire(file)(specifier);
    };
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
    const scope = { module, exports: module.exports, require, __meta: meta, __filename: file, __dirname: meta.dirname };
    const body = `return (${file === entry ? 'async ' : ''}() => {${code.replace(/\bimport\.meta\b/g, '__meta')}\n})();`;
    return { module, done: compileFunction(body, Object.keys(scope), { filename: file })(...Object.values(scope)) };
  };

  try {
    const { module, done } = start(entry);
    await done;
    const exported = await (module.exports.__esModule ? module.exports.default : module.exports);
    const text = texts.get(entry) ?? '';
    if (exported === undefined) {
      fail(
        'config-invalid',
        'The config exports nothing.',
        'Write: export default defineConfig({ … });',
        startOf(entry, text),
      );
    }
    return { value: exported, at: (...path) => placeOfPath(entry, text, path, exported) };
  } catch (cause) {
    if (cause instanceof Failure || cause instanceof Needs) throw cause;
    const stack = (cause instanceof Error && cause.stack) || '';
    const file = [...texts.keys()].findLast((known) => stack.includes(`${known}:`)) ?? entry;
    const line = Number.parseInt(stack.split(`${file}:`)[1] ?? '', 10) || 1;
    const message = `The config failed: ${messageOf(cause).split('\n')[0]}`;
    return fail('config-invalid', message, 'Fix the script at this line.', {
      file,
      text: texts.get(file),
      line,
      column: 1,
    });
  }
}

// Bundles the program into lib/agloom.cjs, and each large library into a file beside it that is read only when used.
import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { build, transform } from 'esbuild';

/** Nearly every command needs these, and only a small part of each. */
const INLINED = /^(agloom(\/adapter|\/host)?|valibot|@valibot\/.*|fastest-levenshtein|cac|ignore|.*-html-tag-name)$/;
const OPTIONS = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
  metafile: true,
  write: false,
};

const fileOf = (library) => `./vendor/${library.replace(/^@/, '').replaceAll('/', '-')}.cjs`;

function replaced(text, pattern, replacement) {
  if (text.search(pattern) === -1) throw new Error(`The bundle has nothing that matches ${pattern}`);
  return text.replace(pattern, replacement);
}

/** Each of Node's larger modules costs milliseconds to load, so it is loaded when first used and not when imported. */
function withLazyBuiltIns(code) {
  const imports = /(import_node_(?:child_process|crypto|net|os|zlib)\d* = )(require\("[\w:]+"\))/g;
  const lazy = 'var __lazy = (load, loaded) => new Proxy({}, { get: (_, key) => (loaded ??= load())[key] });';
  return replaced(replaced(code, imports, '$1__lazy(() => $2)'), /^var __esm = /m, `${lazy}\n$&`);
}

/** Each module's table of exports is made at the start. As a plain object, every key of it would cost V8 a new shape. */
function withCheapExports(code) {
  return replaced(code, /^(var \w+_exports\d* = )\{\};$/gm, '$1{ __proto__: null };');
}

/** Counts the modules that a run starts, for the launcher. */
function withModuleCount(code) {
  return replaced(code, /^(var __esm = .*\n(?:.*\n)*?.*?\bfn && \()/m, 'module.started = 1;\n$1module.started++, ');
}

/** The text of adapters/index.ts, in which no platform's modules run until its adapter is used. */
function withAdaptersOnFirstUse(index) {
  const imports = [...index.matchAll(/^import (\{.*\}) from ('.*');$/gm)];
  const required = imports.map(([, names, path]) => `const ${names} = require(${path});`).join(' ');
  const lines = [...index.matchAll(/^export (?:\{ (\w+) \} from ('.*')|const (\w+) = (.*));$/gm)].map(
    ([, given, path, made, value]) => {
      const name = given ?? made;
      const id = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      const load = given ? `require(${path}).${name}` : `{ ${required} return ${value}; }`;
      return `export const ${name} = onFirstUse('${id}', () => ${load});`;
    },
  );
  if (lines.length !== index.match(/^export /gm).length) throw new Error('adapters/index.ts has a line of a new form');
  return ["import { onFirstUse } from '../bin/first-use.js';", ...lines].join('\n');
}

/** Under `require` it runs. As a script its value is a function, so the launcher need not copy its text into one. */
function wrapped(code) {
  const start = '(run => typeof module === "object" ? run(module, exports, require) : run)';
  return `${start}(function (module, exports, require) {${code}\n});\n`;
}

/** Writes ASCII, which is the quickest to read, with a hash of it on the first line. */
async function save(path, text) {
  // A profile needs the names.
  const shortening = process.env.KEEP_NAMES ? { minifyWhitespace: true } : { minify: true, format: 'cjs' };
  const { code } = await transform(text, {
    ...shortening,
    target: OPTIONS.target,
    lineLimit: 500,
    legalComments: 'none',
  });
  // esbuild leaves other characters only in regular expressions and tagged templates.
  if (/String\.raw`[^`]*[^\0-\x7f]/.test(code)) throw new Error(`${path} has a raw template that is not ASCII`);
  const ascii = code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const id = hash('sha256', ascii).slice(0, 16);
  writeFileSync(`lib/${path}.draft`, `// ${id}\n${wrapped(ascii.replaceAll('"<build>"', `"${id}"`))}`);
  renameSync(`lib/${path}.draft`, `lib/${path}`);
}

/** Returns the paths of all the files that went in. */
export async function bundle() {
  rmSync('lib/cache', { recursive: true, force: true });
  mkdirSync('lib/vendor', { recursive: true });
  const libraries = new Map();
  const setup = ({ onLoad, onResolve }) => {
    // esbuild follows `require` only where it is the global one, and then keeps the library lazy.
    onLoad({ filter: /libraries\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^(const require = |import { createRequire }).*$/gm, ''),
      loader: 'ts',
    }));
    onLoad({ filter: /adapters[\\/]index\.ts$/ }, ({ path }) => ({
      contents: withAdaptersOnFirstUse(readFileSync(path, 'utf8')),
      loader: 'ts',
    }));
    onResolve({ filter: /^[@a-z][^:]*$/ }, ({ path, kind }) => {
      if (kind === 'entry-point' || INLINED.test(path)) return undefined;
      libraries.set(path, kind === 'require-call' ? 'require' : 'import');
      return { path: fileOf(path), external: true };
    });
  };
  const program = await build({
    ...OPTIONS,
    entryPoints: ['src/bundle.ts'],
    plugins: [{ name: 'libraries', setup }],
    define: { 'globalThis.AGLOOM_BUILD': '"<build>"', 'import.meta.dirname': 'module.path' },
  });
  // The same program without its commands' work, for --version and --help.
  const leaveOut = ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ path, kind }) => ({ external: kind === 'dynamic-import' && path !== './help.js' }));
  const front = await build({
    ...OPTIONS,
    entryPoints: ['src/cli/main.ts'],
    plugins: [{ name: 'front', setup: leaveOut }],
  });
  await save('front.cjs', withModuleCount(front.outputFiles[0].text));
  const parts = [...libraries].map(async ([library, condition]) => {
    const stdin = { contents: `module.exports = require(${JSON.stringify(library)});`, resolveDir: '.' };
    const part = await build({ ...OPTIONS, stdin, conditions: ['module', condition] });
    await save(fileOf(library), part.outputFiles[0].text);
    return part;
  });
  const all = [program, ...(await Promise.all(parts))];
  await save('agloom.cjs', withModuleCount(withCheapExports(withLazyBuiltIns(program.outputFiles[0].text))));
  return all.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** The same modules for a browser, in lib/browser/. Returns the paths of all the files that went in. */
export async function bundleForBrowser(entries) {
  rmSync('lib/browser', { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: {
      ...Object.fromEntries(entries.map((entry) => [entry, `./src/${entry}.ts`])),
      // `agloom web` joins these, and the chunks that they share with the library, into one page.
      'converter-worker': './src/commands/web/worker/index.ts',
    },
    outdir: 'lib/browser',
    bundle: true,
    splitting: true,
    platform: 'browser',
    format: 'esm',
    // Without "worker", remark needs a page's DOM.
    conditions: ['module', 'worker'],
    // gray-matter and @iarna/toml each name it, for things that we never ask of them.
    define: { eval: 'undefined' },
    // For tar-stream, which brings this stand-in itself.
    alias: { events: 'bare-events' },
    minify: true,
    legalComments: 'none',
    logLevel: 'warning',
    metafile: true,
  });
  return Object.keys(metafile.inputs).filter((path) => !path.startsWith('(disabled)'));
}

// Bundles the CLI and the library into lib/. With --types, also writes the declarations, schemas and licences.
import { execFileSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { licencesOf } from './licences.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('lib/cache', { recursive: true, force: true });
mkdirSync('lib', { recursive: true });

// esbuild follows `require` only where it is the global one, and then keeps the library lazy.
const globalRequire = {
  name: 'global-require',
  setup: ({ onLoad }) =>
    onLoad({ filter: /libraries\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^(const require = |import { createRequire }).*$/gm, ''),
      loader: 'ts',
    })),
};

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

/** The launcher keeps the compiled code of the run that started the most modules. */
function withModuleCount(code) {
  const starts = /^(var __esm = .*\n(?:.*\n)*?.*?\bfn && \()/m;
  return replaced(code, starts, 'module.started = 1;\n$1module.started++, ');
}

const { outputFiles, metafile } = await build({
  entryPoints: ['src/bundle.ts'],
  plugins: [globalRequire],
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  supported: { 'dynamic-import': false },
  define: { 'globalThis.AGLOOM_BUILD': '"<build>"' },
  logLevel: 'warning',
  metafile: true,
  write: false,
});
const { code } = await transform(withModuleCount(withLazyBuiltIns(outputFiles[0].text)), {
  minifyWhitespace: true,
  lineLimit: 500,
  legalComments: 'none',
});
// The launcher reads one byte to a character. What esbuild leaves unescaped stands in regular expressions.
const ascii = code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
const id = hash('sha256', ascii).slice(0, 16);
writeFileSync('lib/agloom.draft', `// ${id}\n${replaced(ascii, /"<build>"/g, `"${id}"`)}`);
renameSync('lib/agloom.draft', 'lib/agloom.cjs');

for (const [entry, namespace] of [
  ['index', 'library'],
  ['adapter', 'adapterApi'],
]) {
  const { metafile: exported } = await build({
    entryPoints: [`src/${entry}.ts`],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const names = Object.values(exported.outputs)[0].exports.join(', ');
  writeFileSync(
    `lib/${entry}.js`,
    `import bundle from './agloom.cjs';\n\nexport const { ${names} } = await bundle.${namespace}();\n`,
  );
}

if (process.argv.includes('--types')) {
  mkdirSync('lib/schemas', { recursive: true });
  const schemas = await createRequire(import.meta.url)('../lib/agloom.cjs').schemas();
  for (const [name, schema] of Object.entries(schemas))
    writeFileSync(`lib/schemas/${name}`, `${JSON.stringify(schema, null, 2)}\n`);
  writeFileSync('lib/LICENSES.md', licencesOf(Object.keys(metafile.inputs)));
  const flags = ['--declaration', '--emitDeclarationOnly', '--outDir', 'lib/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}

// Bundles the CLI and the library into lib/. With --types, also writes the declarations.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
mkdirSync('lib', { recursive: true });

// esbuild follows `require` only where it is the global one, and then keeps the library lazy.
const globalRequire = {
  name: 'global-require',
  setup: ({ onLoad }) =>
    onLoad({ filter: /libraries\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^const require = .*$/m, ''),
      loader: 'ts',
    })),
};

await build({
  entryPoints: ['src/bundle.ts'],
  plugins: [globalRequire],
  outfile: 'lib/agloom.cjs',
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  logLevel: 'warning',
});

for (const [entry, namespace] of [
  ['index', 'library'],
  ['adapter', 'adapterApi'],
]) {
  const { metafile } = await build({
    entryPoints: [`src/${entry}.ts`],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const names = Object.values(metafile.outputs)[0].exports.join(', ');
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
  const flags = ['--declaration', '--emitDeclarationOnly', '--outDir', 'lib/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}

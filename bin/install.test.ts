import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { REPO, tempDir, writeTree } from '../src/testing/files.js';
import { needing } from '../src/testing/shared.js';

const TEN_MINUTES = 600_000;
// npm passes its own settings to the scripts that it runs, and they would lead an inner npm back to this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_(local_)?prefix|package|lifecycle)/i.test(name)),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: TEN_MINUTES });

const TYPED = `import { build, type Result } from 'agloom';
export const result: Promise<Result> = build({ target: ['claude'], dryRun: true });
// @ts-expect-error A misspelt option must not pass.
build({ dryrun: true });
`;

/** Installs `source` outside the checkout, and uses it as a new user would. */
function installAndUse(source) {
  const project = tempDir({
    'package.json': '{ "private": true, "type": "module" }',
    'plugin/commands/go.md': 'Go on.\n',
  });
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const agloom = (...args) => JSON.parse(run(project, join(project, 'node_modules/.bin/agloom'), ...args, '--json'));
  for (const args of [
    ['init', '--yes'],
    ['build', '--strict'],
    ['pack', '--strict'],
    ['convert', 'plugin', '--to', 'm365', '--out', 'converted'],
  ]) {
    assert.is(agloom(...args).ok, true, args[0]);
  }
  const schema = /\$schema=(.*)/.exec(readFileSync(join(project, '.agloom/mcp.yml'), 'utf8'))[1];
  assert.equal([schema.includes('node_modules'), existsSync(join(project, '.agloom', schema))], [true, true]);

  const adapter = /```ts\n([\s\S]*?)```/.exec(readFileSync(join(REPO, 'docs/adapters.md'), 'utf8'))[1];
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', types: [] };
  writeTree(project, {
    'use.ts': TYPED,
    'custom.ts': adapter,
    'released.ts': readFileSync(join(REPO, 'fixtures/released/adapter.config.ts')),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  const tsc = spawnSync(process.execPath, [join(REPO, 'node_modules/typescript/bin/tsc')], {
    cwd: project,
    encoding: 'utf8',
  });
  assert.is(tsc.status, 0, tsc.stdout);

  const modules = join(project, 'node_modules');
  const files = readdirSync(modules, { recursive: true }).map((path) => join(modules, path));
  const size = files.reduce((sum, file) => sum + statSync(file).size, 0);
  assert.ok(size < 10e6, `It takes ${size} bytes.`);
  assert.equal(
    files.filter((file) => /\.(node|wasm|exe)$/.test(file)),
    [],
  );
  const licences = readFileSync(join(modules, 'agloom/lib/LICENSES.md'), 'utf8');
  for (const name of ['unified', 'gray-matter', '@iarna/toml', 'chokidar', 'cac'])
    assert.match(licences, `## ${name} `);
}

test('it installs from npm pack', () => {
  // A copy, since npm compiles again when it packs, and other tests are running from lib/.
  const folder = tempDir();
  for (const path of ['bin/agloom.cjs', 'lib', 'docs', 'LICENSE'])
    cpSync(join(REPO, path), join(folder, path), { recursive: true });
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8'));
  writeTree(folder, { 'package.json': JSON.stringify(manifest) });
  installAndUse(join(folder, run(folder, 'npm', 'pack', '--silent').trim()));
});

needing(join(REPO, '.git'), test)('it installs from a git URL', () => {
  const repository = tempDir();
  const tracked = run(REPO, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const path of tracked.filter(
    (name) => name && dirname(name).split('/')[0] !== 'fixtures' && existsSync(join(REPO, name)),
  )) {
    cpSync(join(REPO, path), join(repository, path));
  }
  const git = (...args) => run(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  git('init', '--quiet');
  git('add', '.');
  git('commit', '--quiet', '--no-gpg-sign', '--message', 'Snapshot');
  installAndUse(`git+file://${repository}`);
});

test.run();

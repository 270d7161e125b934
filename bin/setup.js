// Makes a fresh clone ready: installs what the lockfile names, then compiles.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const packagesOf = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {});
const installed = packagesOf('node_modules/.package-lock.json');
const isCurrent = Object.entries(packagesOf('package-lock.json')).every(
  ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
);

if (!isCurrent) execSync('npm ci --include=dev --ignore-scripts', { stdio: 'inherit', timeout: 600_000 });
execFileSync(process.execPath, ['bin/compile.js', '--types'], { stdio: 'inherit' });

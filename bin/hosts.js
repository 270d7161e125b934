// Installs the real hosts, at the versions that docs/targets.md names, into a git-ignored folder.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// Kilo's launcher is not published for every version, so its own program is installed.
const KILO = `@kilocode/cli-${process.platform}-${process.arch}`;
const HOSTS = {
  '@anthropic-ai/claude-code': '2.1.358',
  '@github/copilot': '1.0.102',
  '@google/gemini-cli': '0.72.0',
  [KILO]: '7.7.9',
  '@openai/codex': '0.177.3',
  'opencode-ai': '1.19.5',
};
const folder = fileURLToPath(new URL('../.tools/hosts', import.meta.url));
const stamp = `${folder}/installed.json`;
// Several hosts put their program in place with an install script.
const allowScripts = Object.fromEntries(Object.keys(HOSTS).map((name) => [name, true]));
const manifest = JSON.stringify({ private: true, dependencies: HOSTS, allowScripts }, null, 2);

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== manifest) {
  mkdirSync(`${folder}/home`, { recursive: true });
  writeFileSync(`${folder}/package.json`, manifest);
  const run = (command, env) => execSync(command, { cwd: folder, env, stdio: 'inherit', timeout: 1_200_000 });
  run('npm install --ignore-scripts --no-audit --no-fund --loglevel=error');
  // Those scripts may start the host, which must not see the real HOME.
  const home = { HOME: `${folder}/home`, USERPROFILE: `${folder}/home` };
  run(`npm rebuild --offline ${Object.keys(HOSTS).join(' ')}`, { PATH: process.env.PATH, ...home });
  const kilo = `${folder}/node_modules/.bin/kilo`;
  if (!existsSync(kilo)) symlinkSync(`../${KILO}/bin/kilo`, kilo);
  writeFileSync(stamp, manifest);
}

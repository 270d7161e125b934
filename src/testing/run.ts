import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Log } from '../base/log.js';
import { memoryTree } from '../base/tree.js';
import { adaptersWith } from '../compile/adapters.js';
import { findPackages } from '../compile/find.js';
import { compileTree } from '../compile/index.js';
import { planPackage } from '../compile/plan/package.js';
import { targetsOf } from '../compile/settings.js';
import { textOf } from '../formats/text.js';
import { REPO } from './files.js';

export const LAUNCHER = join(REPO, 'bin/agloom.cjs');

/** Runs the compiled CLI in `cwd`. With `--json`, `json` is what it printed. */
export function cli(cwd, args, { env = {}, input = '' } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, ...args], {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, NO_COLOR: '1', ...env },
  });
  return { status, stdout, stderr, json: args.includes('--json') ? JSON.parse(stdout) : undefined };
}

/** `{ path: content }` as a tree in memory. */
export function treeOf(files, origin = '/demo') {
  const executable = (content) => typeof content === 'string' && content.startsWith('#!');
  return memoryTree(
    origin,
    Object.entries(files).map(([path, content]) => ({ path, content, executable: executable(content) })),
  );
}

/** `compile` holds back a package that has an error, and tests look into those too. */
function packEvenIfRefused(tree, targets, settings, { report }) {
  const { projectDir, env, from } = settings;
  const adapters = adaptersWith(targets, () => undefined, report);
  const [target] = targetsOf(targets, adapters, settings, report);
  const [{ read }] = findPackages(tree, { adapters, from, exists: () => false }, report).candidates;
  const { parts, emission } = planPackage(read(report), target, { projectDir, env, adapters }, report);
  return { parts, items: emission.outcomes };
}

/**
 * Compiles `{ path: content }`, the inside of a source folder (or a plugin, with `native`), in memory.
 * A target is an id or an adapter. `files` is the workspace or the first part, as `{ path: text }`.
 */
export function compile(source, targetIds, { layout = 'workspace', options = {}, native = false, env = {} } = {}) {
  const log = new Log();
  const targets = [targetIds].flat();
  const settings = {
    layout,
    env,
    projectDir: '/project',
    from: native ? undefined : 'agloom',
    options: Object.fromEntries(targets.map((target) => [target.id ?? target, options])),
  };
  const plan = layout === 'workspace' ? compileTree : packEvenIfRefused;
  let output = { files: [], parts: [], items: [] };
  try {
    output = plan(treeOf(source), targets, settings, log);
  } catch (cause) {
    // Any other halt is a slip in the test, which would then find no files for the wrong reason.
    if (!log.diagnostics.some(({ code }) => code === 'adapter-invalid')) throw cause;
  }
  const asTexts = (files) => Object.fromEntries(files.map(({ path, content }) => [path, textOf(content)]));
  const parts = (layout === 'workspace' ? [{ files: output.files }] : output.parts).map((part) => ({
    ...part,
    files: asTexts(part.files),
  }));
  return {
    parts,
    files: parts[0]?.files ?? {},
    items: output.items,
    diagnostics: log.diagnostics,
    codes: log.diagnostics.filter(({ severity }) => severity !== 'info').map(({ code }) => code),
  };
}

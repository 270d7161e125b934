// Runs the CLI with a fault at its Nth change to the disk, halfway through if that is a write.
import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as assert from 'uvu/assert';
import { tempDir } from './files.js';
import { LAUNCHER } from './run.js';

const AT_ONCE = 4;
const SCRIPT = `
  const fs = require('node:fs');
  const { FAULT_AT, FAULT_KIND } = process.env;
  const { openSync, writeSync } = fs;
  const opened = {};
  fs.openSync = (path, ...rest) => {
    const descriptor = openSync(path, ...rest);
    opened[descriptor] = path;
    return descriptor;
  };
  const changes = [];
  for (const name of ['write', 'writeFile', 'appendFile', 'rename', 'link', 'unlink', 'mkdir', 'rmdir']) {
    const real = fs[name + 'Sync'];
    fs[name + 'Sync'] = (path, ...rest) => {
      const goal = String(name === 'rename' ? rest[0] : (opened[path] ?? path));
      if (!goal.startsWith(process.cwd())) return real(path, ...rest);
      const count = changes.push(name + ' ' + goal.slice(process.cwd().length + 1));
      const isHit = FAULT_KIND === 'full' ? count >= FAULT_AT && /write|append|mkdir/.test(name) : count === +FAULT_AT;
      if (!isHit) return real(path, ...rest);
      if (/write|append/.test(name)) writeSync(path in opened ? path : openSync(path, 'a'), rest[0].slice(0, rest[0].length / 2));
      if (FAULT_KIND === 'kill') process.kill(process.pid, 'SIGKILL');
      const [code, text] = FAULT_KIND === 'full' ? ['ENOSPC', 'no space left on device'] : ['EPERM', 'operation not permitted'];
      throw Object.assign(new Error(code + ': ' + text), { code, syscall: name });
    };
  }
  const { open } = fs;
  fs.open = (path, flags, mode, done) =>
    open(path, flags, mode, (refusal, descriptor) => {
      opened[descriptor] = path;
      done(refusal, descriptor);
    });
  fs.mkdir = (path, done) =>
    setImmediate(() => {
      try {
        fs.mkdirSync(path);
      } catch (refusal) {
        return done(refusal);
      }
      done(null);
    });
  process.on('exit', () => console.log('changes', JSON.stringify(changes)));`;
const FAULT = join(tempDir({ 'fault.cjs': SCRIPT }), 'fault.cjs');

export function copyOf(project) {
  const copy = tempDir();
  cpSync(project, copy, { recursive: true, verbatimSymlinks: true });
  return copy;
}

/** `kind` is `kill`; `full`, which fails every write from then on; or `refuse`, which fails that one change. */
export function runWithFault(cwd, args, kind = '', at = 0) {
  // Reading extra certificates can take longer than the command.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, FAULT_KIND: kind, FAULT_AT: String(at) };
  return promisify(execFile)(process.execPath, ['-r', FAULT, LAUNCHER, ...args], { cwd, env }).catch(
    (failed) => failed,
  );
}

/** What an undisturbed run does, as `{ at, change }`; a change reads like `rename dist/release.json`. */
export async function changesOf(project, args) {
  const { code, stdout, stderr } = await runWithFault(copyOf(project), args);
  assert.is(code, undefined, stderr);
  return JSON.parse(/^changes (.*)/m.exec(stdout)[1]).map((change, index) => ({ at: index + 1, change }));
}

/** `count` of the points, from the first to the last. */
export function spread(points, count) {
  assert.ok(points.length >= count, `only ${points.length} points`);
  return Array.from({ length: count }, (_, index) => points[Math.round((index * (points.length - 1)) / (count - 1))]);
}

/** Runs a copy of the project with the fault at each point, and hands the outcome to `check`. */
export async function faultEach(project, args, kind, points, check) {
  assert.ok(points.length > 0, 'no point to stop at');
  const queue = [...points.entries()];
  const work = async () => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const [index, { at, change }] = next;
      const projectDir = copyOf(project);
      await check({ ...(await runWithFault(projectDir, args, kind, at)), projectDir, index, change });
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
}

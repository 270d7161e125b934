#!/usr/bin/env node
// Runs the bundle with V8's compiled code from an earlier run, which saves most of the start-up time.
const fs = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const words = process.argv.slice(2);
const filename = join(import.meta.dirname, '../lib/agloom.cjs');
const source = fs.readFileSync(filename, 'latin1');
// V8 would take code that was compiled from any other text of the same length, so the bundle's id is checked.
const id = source.slice(0, source.indexOf('\n'));
const folder = join(filename, '../cache');
const file = join(folder, `${/^[a-z]{1,12}$/.exec(words[0] ?? '')?.[0] ?? 'start'}-${process.version}-${process.arch}`);

/** The file holds a line with the bundle's id and the number of modules that the code covers, and then the code. */
function readCache() {
  try {
    const bytes = fs.readFileSync(file);
    const end = bytes.indexOf('\n');
    const [owner, modules, length] = JSON.parse(bytes.toString('latin1', 0, end));
    return owner === id && length === bytes.length - end - 1 ? { modules, code: bytes.subarray(end + 1) } : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(modules) {
  const draft = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, '.gitignore'), '*\n');
    const code = script.createCachedData();
    fs.writeFileSync(draft, Buffer.concat([Buffer.from(`${JSON.stringify([id, modules, code.length])}\n`), code]));
    fs.renameSync(draft, file);
  } catch {
    // A read-only install only starts more slowly.
  }
}

const cache = readCache();
const script = new Script(`(function (module, require) {${source}\n})`, { filename, cachedData: cache?.code });
const bundle = {};
script.runInThisContext()(bundle, createRequire(filename));
await bundle.exports.main(words);
const covered = cache && !script.cachedDataRejected ? cache.modules : 0;
if (bundle.started > covered && !words.includes('watch')) writeCache(bundle.started);

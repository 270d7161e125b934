#!/usr/bin/env node
// Runs the bundle with V8's compiled code from an earlier run, which saves most of the start-up time.
// It is no ES module, as Node would start its loader for those, and its thread pool before the size can be set.
const fs = process.getBuiltinModule('node:fs');
const { basename, join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const major = Number.parseInt(process.versions.node, 10);
/** A Node that lacks a flag would print a complaint. */
const isTried = major === 20 || (major >= 22 && major <= 26);
/** V8 is set for programs that run long, and have memory to spare. */
const FLAGS = [
  // In a short run these take longer than they save: to optimize what is only warm, to inline, and to polish patterns.
  major === 20 ? '--interrupt-budget=500000' : '--invocation-count-for-turbofan=20000 --no-maglev',
  '--no-turbo-inlining',
  '--regexp-tier-up-ticks=30',
  '--no-regexp-peephole-optimization',
  // The young generation stays too small to be worth a second thread. The old one is tidied early, and in one go.
  '--semi-space-growth-factor=1',
  '--no-parallel-scavenge',
  '--heap-growing-percent=75',
  '--no-incremental-marking',
];
const MOST_THREADS = 4;

const words = process.argv.slice(2);
const lib = join(__dirname, '../lib');
const cacheDir = join(lib, 'cache');
const command = /^[a-z]{1,12}$/.exec(words[0] ?? '')?.[0] ?? 'start';
const isFront = words.length < 2 && /^(--version|-v|--help|-h|)$/.test(words[0] ?? '');
const program = isFront ? './front.cjs' : './agloom.cjs';
const runsLong = command === 'watch' || words.includes('--watch');
const isTuned = !isFront && !runsLong && isTried;
// V8 takes no cache that was made under other flags.
const setting = isTuned ? 'tuned' : 'plain';
// The less code a cache holds, the quicker it loads, so the command that runs most often has its own of the program.
const group = command === 'build' ? command : 'others';
const loaded = new Map();

/** A cache holds a line of JSON, and then the code. V8 would take the code of any other text of the same length. */
function readCache(file, id) {
  try {
    const bytes = fs.readFileSync(file);
    const start = bytes.indexOf('\n') + 1;
    const header = JSON.parse(bytes.toString('latin1', 0, start));
    if (header.id === id && header.length === bytes.length - start) return { ...header, code: bytes.subarray(start) };
  } catch {
    // There is none yet.
  }
}

function writeCache({ file, id, script }, started) {
  const draft = `${file}.${process.pid}`;
  try {
    fs.mkdirSync(cacheDir, { recursive: true });
    fs.writeFileSync(join(cacheDir, '.gitignore'), '*\n');
    const code = script.createCachedData();
    const header = Buffer.from(`${JSON.stringify({ id, started, length: code.length })}\n`);
    fs.writeFileSync(draft, Buffer.concat([header, code]));
    fs.renameSync(draft, file);
  } catch {
    // A read-only install only starts more slowly.
  }
}

/** A library may try for a package that it can do without. */
function builtIn(name) {
  const found = process.getBuiltinModule(name);
  if (!found) throw new Error(`${name} is not part of agloom`);
  return found;
}

function load(path) {
  if (!path.startsWith('./')) return builtIn(path);
  if (loaded.has(path)) return loaded.get(path).module.exports;
  const filename = join(lib, path);
  const source = fs.readFileSync(filename, 'latin1');
  const id = source.slice(0, source.indexOf('\n'));
  const file = join(
    cacheDir,
    `${path.includes('/vendor/') ? 'all' : group}-${basename(path, '.cjs')}-${setting}-${process.version}-${process.arch}`,
  );
  const cache = readCache(file, id);
  const script = new Script(source, { filename, cachedData: cache?.code });
  const module = { exports: {}, path: lib };
  loaded.set(path, { module, file, id, script, covered: cache && !script.cachedDataRejected ? cache.started : {} });
  script.runInThisContext()(module, module.exports, load);
  return module.exports;
}

/** The pool makes a build's files. With more threads than idle cores, they only take turns with the main one. */
function startPool() {
  if (process.env.UV_THREADPOOL_SIZE !== undefined) return;
  process.env.UV_THREADPOOL_SIZE = Math.min(MOST_THREADS, Math.max(1, builtIn('node:os').availableParallelism() - 1));
  fs.access(lib, () => {});
  // The programs that we start do not inherit it.
  delete process.env.UV_THREADPOOL_SIZE;
}

function finish() {
  // Only what has run is compiled, so a cache gains the code of each run that starts more modules than before.
  const { started } = loaded.get(program).module;
  for (const part of loaded.values())
    if ((part.covered[command] ?? 0) < started) writeCache(part, { ...part.covered, [command]: started });
  // An ordinary end would wait for V8 to finish optimizing code that will never run again.
  if (/^(build|pack)$/.test(command) && process.stdout.writableLength + process.stderr.writableLength === 0)
    process.exit();
}

/** A config script may wait for something that never comes. The code is Node's own for that. */
function giveUp() {
  process.exitCode = 13;
}

if (/^(build|watch)$/.test(command)) startPool();
if (isTuned) {
  // Node's own modules have a cache too, so those that nearly every run needs come first.
  builtIn('node:crypto');
  void process.stdout;
  builtIn('node:v8').setFlagsFromString(FLAGS.join(' '));
}
process.once('beforeExit', giveUp);
load(program)
  .main(words)
  .then(() => {
    process.off('beforeExit', giveUp);
    finish();
  });

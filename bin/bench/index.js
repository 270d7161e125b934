// Usage: npm run bench [-- [--no-peer] <size>...]. Prints ratios that were all measured in this one run.
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { interleave, peakMegabytes, run } from './measure.js';
import { PEER_VERSION, preparePeer } from './peer.js';
import { writeOurs, writePeers } from './project.js';
import { watchGrowth, watchLatency } from './watch.js';

const SAVES = 21;
const REBUILDS = 1000;
const { values, positionals } = parseArgs({ options: { 'no-peer': { type: 'boolean' } }, allowPositionals: true });
const sizes = positionals.length > 0 ? positionals.map(Number) : [10, 100, 1000];
const { node, script, reason } = values['no-peer']
  ? { node: process.execPath, reason: '--no-peer was given' }
  : preparePeer();
const agloom = [node, fileURLToPath(new URL('../agloom.js', import.meta.url))];
const peer = script && [node, script, 'generate'];
const scratch = mkdtempSync(join(tmpdir(), 'agloom-bench-'));

let folders = 0;
/** A new folder each time: deleting a large tree would slow the run that follows. */
function fresh(write, count) {
  const folder = join(scratch, String(++folders));
  mkdirSync(folder);
  write?.(folder, count);
  run(['sync']);
  return folder;
}

function editsIn(project, count) {
  const written = readdirSync(project, { recursive: true }).filter((path) => !path.startsWith('.agloom'));
  return Array.from({ length: SAVES }, (_, index) => {
    const number = (index % count) + 1;
    const [name, source] = [
      [`skill-${number}`, `skills/skill-${number}/SKILL.md`],
      [`agent-${number}`, `agents/agent-${number}.md`],
      [`command-${number}`, `commands/command-${number}.md`],
    ][index % 3];
    const outputs = written.filter(
      (path) => path.endsWith(`/${name}/SKILL.md`) || basename(path).startsWith(`${name}.`),
    );
    if (outputs.length === 0) throw new Error(`${source} has no output`);
    return { source: join(project, '.agloom', source), outputs: outputs.map((path) => join(project, path)) };
  });
}

/** At the largest size the peer takes a minute a run, so it runs once. */
function slow(count, time) {
  let once;
  return () => {
    if (count < 1000 || once === undefined) once = time();
    return once;
  };
}

async function measure(count) {
  // The first run of each command leaves V8's code cache behind, as it does for a user.
  for (const word of ['build', 'pack', '--help']) run([...agloom, word], fresh(writeOurs, 1));
  const built = fresh(writeOurs, count);
  const ourMemory = peakMegabytes([...agloom, 'build'], built);
  const output = fresh();
  cpSync(built, output, { recursive: true, filter: (path) => !/^(\.agloom|agloom\.config\.ts)$/.test(basename(path)) });
  const packed = fresh(writeOurs, count);
  run([...agloom, 'pack'], packed);
  const trees = fresh();
  for (const target of readdirSync(join(packed, 'dist')).filter((name) => /^[a-z]+$/.test(name))) {
    renameSync(join(packed, 'dist', target, 'bench'), join(trees, target));
  }
  const peerBuilt = peer && fresh(writePeers, count);
  const peerMemory = peer && peakMegabytes(peer, peerBuilt);

  const times = interleave(
    {
      node: () => run([node, '-e', '0']).ms,
      version: () => run([...agloom, '--version']).ms,
      help: () => run([...agloom, '--help']).ms,
      copy: () => run(['cp', '-r', output, fresh()]).ms,
      cold: () => run([...agloom, 'build'], fresh(writeOurs, count)).ms,
      again: () => run([...agloom, 'build'], built).ms,
      edited: () => {
        appendFileSync(join(built, '.agloom/agents/agent-1.md'), 'More.\n');
        return run([...agloom, 'build'], built).ms;
      },
      check: () => run([...agloom, 'build', '--check'], built).ms,
      copyAndZip: () =>
        run(['sh', '-c', 'cp -r "$0"/* . && for tree in *; do zip -qr "$tree.zip" "$tree"; done', trees], fresh()).ms,
      pack: () => run([...agloom, 'pack'], fresh(writeOurs, count)).ms,
      ...(peer && {
        peerCold: slow(count, () => run(peer, fresh(writePeers, count)).ms),
        peerAgain: slow(count, () => run(peer, peerBuilt).ms),
      }),
    },
    count >= 1000 ? 3 : 9,
  );
  const edits = editsIn(built, count);
  const watch = await watchLatency([...agloom, 'watch'], built, edits);
  const heap = count === 100 ? await watchGrowth([...agloom, 'watch'], built, edits, REBUILDS) : {};
  return { ...times, watch, ...heap, ourMemory, peerMemory };
}

const ratio = (left, right) => (left && right ? `${(left / right).toFixed(2)}x` : 'not measured');
const ROWS = {
  'Cold build: rulesync / agloom': (m) => ratio(m.peerCold, m.cold),
  'Cold build / floor': (m) => ratio(m.cold, m.node + m.copy),
  'No change, build: rulesync / agloom': (m) => ratio(m.peerAgain, m.again),
  'No change, --check: rulesync / agloom': (m) => ratio(m.peerAgain, m.check),
  'One edit, build: rulesync (no change) / agloom': (m) => ratio(m.peerAgain, m.edited),
  'No change, build / node -e 0': (m) => ratio(m.again, m.node),
  'No change, --check / node -e 0': (m) => ratio(m.check, m.node),
  'Watch, save to outputs / node -e 0': (m) => ratio(m.watch, m.node),
  'Watch, heap after 1,000 rebuilds / after 100': (m) => (m.lateHeap ? ratio(m.lateHeap, m.earlyHeap) : ''),
  '--version / node -e 0': (m) => ratio(m.version, m.node),
  '--help / node -e 0': (m) => ratio(m.help, m.node),
  'Peak memory: agloom / rulesync': (m) => ratio(m.ourMemory, m.peerMemory),
  'pack / (node -e 0, cp -r, zip -r)': (m) => ratio(m.pack, m.node + m.copyAndZip),
  'Cold build / that of the size before': (m, before) => (before ? ratio(m.cold, before.cold) : ''),
  'Watch / that of the size before': (m, before) => (before ? ratio(m.watch, before.watch) : ''),
};

try {
  console.log(
    `${cpus().length} x ${cpus()[0].model}, Node ${run([node, '-e', 'console.error(process.version)']).stderr.trim()}`,
  );
  console.log(peer ? `Peer: rulesync ${PEER_VERSION}, on the same Node` : `The peer does not run, since ${reason}`);
  const results = [];
  for (const count of sizes) {
    results.push(await measure(count));
    const figures = Object.entries(results.at(-1)).flatMap(([name, value]) =>
      value ? [`${name} ${value.toFixed(1)}`] : [],
    );
    console.log(`${count} of each (ms, MB): ${figures.join(', ')}`);
  }
  console.log(`\n| Ratio | ${sizes.join(' | ')} |\n|---|${'---|'.repeat(sizes.length)}`);
  for (const [label, cell] of Object.entries(ROWS)) {
    console.log(`| ${label} | ${results.map((result, index) => cell(result, results[index - 1])).join(' | ')} |`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

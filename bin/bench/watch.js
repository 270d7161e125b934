// Measures a running watch. Each of `edits` is a source and the outputs that must follow it.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { env, median, run } from './measure.js';

const TIMEOUT_MS = 600_000;
const PAUSE_BETWEEN_SAVES_MS = 300;
/** One rebuild in this many is a whole one, as a file comes or goes. */
const WHOLE_EVERY = 20;
const REPORT_HEAP =
  'data:text/javascript,process.on("SIGUSR2",()=>{gc();console.log("heap",process.memoryUsage().heapUsed)})';

/** `work` gets the process, and a function that waits for its next output that matches. */
async function whileWatching([program, ...args], cwd, work) {
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const exited = once(child, 'exit');
  let printed = '';
  child.stdout.on('data', (data) => {
    printed += data;
  });
  const next = async (pattern) => {
    while (!pattern.test(printed)) await once(child.stdout, 'data', { signal });
    const match = pattern.exec(printed);
    printed = '';
    return match;
  };
  try {
    await next(/Watching/);
    return await work(child, next, signal);
  } finally {
    child.kill('SIGINT');
    await exited;
  }
}

/**
 * The median time from saving a source until each of its outputs holds the new text, and that of `node -e 0` between the
 * saves: a shared machine's speed drifts within a minute.
 */
export function watchLatency(command, cwd, edits) {
  return whileWatching(command, cwd, async (_child, _next, signal) => {
    const [times, floors] = [[], []];
    for (const [index, { source, outputs, text: template }] of edits.entries()) {
      // To poll would take a core from what is measured.
      const folders = new EventEmitter();
      const watchers = outputs.map((output) => watch(dirname(output), () => folders.emit('change')));
      await setTimeout(PAUSE_BETWEEN_SAVES_MS);
      const mark = `Edit number ${index}.`;
      const text = template?.replace('MARK', mark) ?? `${readFileSync(source, 'utf8')}\n${mark}\n`;
      const start = performance.now();
      writeFileSync(source, text);
      for (const output of outputs)
        while (!readFileSync(output, 'utf8').includes(mark)) await once(folders, 'change', { signal });
      times.push(performance.now() - start);
      for (const watcher of watchers) watcher.close();
      await setTimeout(PAUSE_BETWEEN_SAVES_MS);
      // The first start after a pause may be slower, which would flatter the ratio.
      floors.push([1, 2].map(() => run([command[0], '-e', '0']).wall)[1]);
    }
    return { latency: median(times), floor: median(floors) };
  });
}

/** The megabytes of heap in use after a tenth of the rebuilds, and after all. */
export function watchGrowth([node, ...args], cwd, edits, rebuilds) {
  return whileWatching([node, '--expose-gc', '--import', REPORT_HEAP, ...args], cwd, async (child, next) => {
    const texts = edits.map(({ source }) => readFileSync(source, 'utf8'));
    const heaps = [];
    for (let round = 1; round <= rebuilds; round += 1) {
      const index = round % edits.length;
      const extra = `${cwd}/.agloom/commands/extra.md`;
      if (round % (2 * WHOLE_EVERY) === 0) rmSync(extra);
      else if (round % WHOLE_EVERY === 0) writeFileSync(extra, `Round ${round}.\n`);
      else writeFileSync(edits[index].source, `${texts[index]}\nRound ${round}.\n`);
      await next(/wrote|removed/);
      if (round !== rebuilds / 10 && round !== rebuilds) continue;
      child.kill('SIGUSR2');
      heaps.push(Number((await next(/heap (\d+)\n/))[1]) / 2 ** 20);
    }
    return { earlyHeap: heaps[0], lateHeap: heaps[1] };
  });
}

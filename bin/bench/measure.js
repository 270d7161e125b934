// Times whole processes.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';

const WATCH_TIMEOUT_MS = 120_000;
const PAUSE_BETWEEN_SAVES_MS = 300;
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("\\npeak",process.resourceUsage().maxRSS))';

// Extra certificates nearly triple Node's start, which would flatter every ratio.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export function median(values) {
  return [...values].sort((left, right) => left - right)[Math.floor(values.length / 2)];
}

export function run([program, ...args], cwd) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { ms: performance.now() - start, stderr };
}

/** Runs the cases in turn, round after round, so that a busy moment hits them all alike. Gives medians. */
export function interleave(cases, rounds) {
  const times = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  for (let round = 0; round < rounds; round += 1) {
    for (const [name, measure] of Object.entries(cases)) times[name].push(measure());
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

export function peakMegabytes([node, ...args], cwd) {
  return Number(/peak (\d+)/.exec(run([node, '--import', REPORT_PEAK, ...args], cwd).stderr)[1]) / 1024;
}

/** The median time from saving a source until each of its `outputs` holds the new text. */
export async function watchLatency([program, ...args], cwd, edits) {
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  const times = [];
  try {
    let printed = '';
    const signal = AbortSignal.timeout(WATCH_TIMEOUT_MS);
    while (!printed.includes('Watching')) printed += await once(child.stdout, 'data', { signal });
    child.stdout.resume();
    for (const [index, { source, outputs }] of edits.entries()) {
      await setTimeout(PAUSE_BETWEEN_SAVES_MS);
      const mark = `Edit number ${index}.`;
      const text = `${readFileSync(source, 'utf8')}\n${mark}\n`;
      const start = performance.now();
      writeFileSync(source, text);
      for (const output of outputs) {
        while (!readFileSync(output, 'utf8').includes(mark)) {
          signal.throwIfAborted();
          await setImmediate();
        }
      }
      times.push(performance.now() - start);
    }
  } finally {
    child.kill('SIGINT');
  }
  await once(child, 'exit');
  return median(times);
}

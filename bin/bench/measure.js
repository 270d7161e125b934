// Times whole processes.
import { spawnSync } from 'node:child_process';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("\\npeak",process.resourceUsage().maxRSS))';

// Extra certificates nearly triple Node's start, which would flatter every ratio.
const { NODE_EXTRA_CA_CERTS: _, ...plain } = process.env;
export const env = plain;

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

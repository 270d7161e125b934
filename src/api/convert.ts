import { resolve } from 'node:path';
import { adapterById, BUILT_IN_ADAPTERS } from '../config/adapters.js';
import { selectTargets, type TargetOptions } from '../config/targets.js';
import { startOf } from '../diagnostics/place.js';
import { planPackage } from '../plan/package.js';
import { openInput } from '../read/input.js';
import { readNative } from '../read/native.js';
import { writeRelease } from '../write/release.js';
import { type Result, type RunOptions, runCommand } from './result.js';

export interface ConvertOptions extends TargetOptions, RunOptions {
  readonly input: string;
  readonly to?: string | readonly string[];
  readonly from?: string;
  readonly out?: string;
}

export function convert(options: ConvertOptions): Promise<Result> {
  return runCommand(options, async (log) => {
    const setup = {
      projectDir: resolve('.'),
      adapters: BUILT_IN_ADAPTERS,
      env: {},
      config: {},
      configData: { value: {}, at: () => startOf(resolve('.')) },
    };
    const { chosen } = await selectTargets(
      setup,
      { ...options, target: options.to ?? options.target },
      'package',
      log.report,
    );
    const tree = await openInput(resolve(options.input), log.report);
    const from = options.from === undefined ? undefined : adapterById(options.from, setup.adapters);
    const source = readNative(tree, setup.adapters, log.report, { from });
    const plans = chosen.map((target) => planPackage(source, target, setup, log.report));
    const items = plans.flatMap(({ emission }) => emission.outcomes);
    return log.failed
      ? { items }
      : { items, artifacts: await writeRelease(plans, resolve(options.out ?? 'dist'), log.report) };
  });
}

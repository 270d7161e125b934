import type { ProjectOptions } from '../config/project.js';
import type { TargetOptions } from '../config/targets.js';
import type { DependencyOptions } from '../dependencies/layers.js';
import { fail } from '../diagnostics/diagnostic.js';
import { recall } from '../stamp/stamp.js';
import type { Witness } from '../stamp/witness.js';
import type { Written } from '../write/workspace.js';
import { type Result, type RunOptions, runCommand } from './result.js';

export interface BuildOptions extends ProjectOptions, TargetOptions, DependencyOptions, RunOptions {
  /** Write nothing, and fail if a build would change anything. */
  readonly check?: boolean;
  /** Write nothing, and list what a build would change. */
  readonly dryRun?: boolean;
  /** Replace files that are not ours, keeping a backup. */
  readonly force?: boolean;
  /** Write every file anew, as after `clean`. */
  readonly clean?: boolean;
  /** Write to each host's user-level folders, and not to the project. */
  readonly global?: boolean;
}

export type BuildExtras = Omit<Written, 'files'>;
export type BuildResult = Result & BuildExtras;

/** Writes each target's workspace files. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const unchanged = await recall(options);
  if (unchanged) return unchanged;
  let witness: Witness | undefined;
  const result = await runCommand<BuildExtras>(options, async (log) => {
    if (options.check && options.clean) fail('usage', '--check and --clean cannot be used together.', 'Choose one.');
    const [{ loadProject }, { planBuild, writeBuild }, { Witness }] = await Promise.all([
      import('../config/project.js'),
      import('./build-steps.js'),
      import('../stamp/witness.js'),
    ]);
    witness = new Witness(options);
    const project = witness.follow(await loadProject(options, log));
    return writeBuild(project, witness.note(await planBuild(project, options, log)), log);
  });
  await witness?.stamp(result);
  return result;
}

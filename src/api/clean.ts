import { adapterById } from '../config/adapters.js';
import { loadProject, type ProjectOptions } from '../config/project.js';
import type { TargetOptions } from '../config/targets.js';
import { fail } from '../diagnostics/diagnostic.js';
import { toList } from '../formats/values.js';
import { removeIdleState } from '../write/commit.js';
import { writeWorkspace } from '../write/workspace.js';
import type { BuildExtras, BuildOptions, BuildResult } from './build.js';
import { destinationOf } from './build-steps.js';
import { type RunOptions, runCommand } from './result.js';

export interface CleanOptions
  extends ProjectOptions,
    RunOptions,
    Pick<TargetOptions, 'target' | 'all'>,
    Pick<BuildOptions, 'dryRun' | 'global'> {}

/** Removes the files and entries that builds wrote, and nothing else. The source is not read, so it may be broken. */
export function clean(options: CleanOptions = {}): Promise<BuildResult> {
  return runCommand<BuildExtras>(options, async (log) => {
    const project = await loadProject(options, log);
    const named = [options.target ?? []].flat().flatMap((list) => toList(list));
    if (options.all && named.length > 0) fail('usage', '--all and --target cannot be used together.', 'Choose one.');
    const only = named.length > 0 ? named.map((id) => adapterById(id, project.adapters).id) : undefined;
    const destination = await destinationOf(project, options.global);
    const { root, stateDir } = destination;
    const sources = [project.sourceDir, ...project.configInputs].filter((source) => source !== root);
    const request = { ...destination, only, sources, mode: options.dryRun ? 'dry-run' : 'write' } as const;
    const written = await writeWorkspace({ files: new Map(), shared: new Map() }, request, log.report);
    if (!only && !options.dryRun) removeIdleState(stateDir);
    return written;
  });
}

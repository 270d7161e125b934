import { loadProject, type Project, type ProjectOptions } from '../config/project.js';
import { selectTargets, type TargetOptions } from '../config/targets.js';
import { type DependencyOptions, loadLayers } from '../dependencies/layers.js';
import type { Log } from '../diagnostics/log.js';
import { planWorkspace } from '../plan/workspace.js';
import { readProject } from '../read/project.js';
import { writeWorkspace } from '../write/workspace.js';
import { type Findings, type Result, type RunOptions, runCommand } from './result.js';

export interface BuildOptions extends ProjectOptions, TargetOptions, DependencyOptions, RunOptions {
  /** Write nothing, and fail if a build would change anything. */
  readonly check?: boolean;
  /** Write nothing, and list what a build would change. */
  readonly dryRun?: boolean;
  /** Replace files that are not ours, keeping a backup. */
  readonly force?: boolean;
}

export async function buildProject(project: Project, options: BuildOptions, log: Log): Promise<Findings> {
  const { planned, chosen } = await selectTargets(project, options, 'workspace', log.report);
  const layers = await loadLayers(project, readProject(project, 'workspace', log.report), options, log.report);
  const plan = planWorkspace(layers, planned, project, log.report);
  const ids = chosen.map(({ adapter }) => adapter.id);
  const items = plan.emissions.flatMap(({ outcomes }) => outcomes).filter(({ target }) => ids.includes(target));
  if (log.failed) return { items };
  const request = {
    root: project.projectDir,
    stateDir: project.stateDir,
    only: options.target?.length ? ids : undefined,
    mode: options.check ? 'check' : options.dryRun ? 'dry-run' : 'write',
    force: options.force,
    sources: [project.sourceDir, ...project.configInputs],
    sections: project.config.sections,
    gitignore: project.config.gitignore,
  } as const;
  return { items, files: await writeWorkspace(plan, request, log.report) };
}

/** Writes each target's workspace files. */
export function build(options: BuildOptions = {}): Promise<Result> {
  return runCommand(options, async (log) => buildProject(await loadProject(options, log), options, log));
}

import { resolve } from 'node:path';
import { loadProject, type Project, type ProjectOptions } from '../config/project.js';
import { selectTargets, type TargetOptions } from '../config/targets.js';
import type { Log } from '../diagnostics/log.js';
import { planPackage } from '../plan/package.js';
import { readProject } from '../read/project.js';
import { writeRelease } from '../write/release.js';
import { type Findings, type Result, type RunOptions, runCommand } from './result.js';

export interface PackOptions extends ProjectOptions, TargetOptions, RunOptions {
  /** Default: the config's `outDir`. */
  readonly out?: string;
}

export async function packProject(project: Project, options: PackOptions, log: Log): Promise<Findings> {
  const { chosen } = await selectTargets(project, options, 'package', log.report);
  const source = readProject(project, 'package', log.report);
  const plans = chosen.map((target) => planPackage(source, target, project, log.report));
  const items = plans.flatMap(({ emission }) => emission.outcomes);
  if (log.failed) return { items };
  const outDir = options.out ? resolve(options.out) : resolve(project.projectDir, project.config.outDir ?? 'dist');
  return { items, artifacts: await writeRelease(plans, outDir, log.report) };
}

/** Writes each target's package, marketplace and archive. */
export function pack(options: PackOptions = {}): Promise<Result> {
  return runCommand(options, async (log) => packProject(await loadProject(options, log), options, log));
}

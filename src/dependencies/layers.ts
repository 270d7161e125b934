import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../config/project.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Package } from '../model/package.js';
import type { Layer } from '../resolve/variables.js';

export const LOCK_FILE = 'agloom.lock';

export interface DependencyOptions {
  /** Fail on any difference from `agloom.lock`. */
  readonly frozen?: boolean;
  /** Look branches up again. */
  readonly refresh?: boolean;
}

export interface Layers {
  /** The packages of one workspace, lowest priority first: the dependencies, then the project's own. */
  readonly packages: readonly Layer[];
  /** The local folders and archives that were read. Watch follows them, and nothing is written there. */
  readonly inputs: readonly string[];
  /** Set if `agloom.lock` is out of date: its path, and the way to bring it up to date. */
  readonly lock?: { readonly file: string; save(): void };
}

/** Fetches and reads the project's dependencies. A project with none loads none of the code for that. */
export async function openLayers(
  project: Project,
  own: Package,
  options: DependencyOptions,
  report: Report,
): Promise<Layers> {
  const hasNone = !project.config.plugins?.length && !existsSync(join(project.projectDir, LOCK_FILE));
  if (hasNone) return { packages: [own], inputs: [] };
  return (await import('./install.js')).install(project, own, options, report);
}

/** The packages alone, for a command that writes no lock. */
export async function loadLayers(...request: Parameters<typeof openLayers>): Promise<readonly Layer[]> {
  return (await openLayers(...request)).packages;
}

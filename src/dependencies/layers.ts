import type { Project } from '../config/project.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Package } from '../model/package.js';

export interface DependencyOptions {
  /** Fail on any difference from `agloom.lock`. */
  readonly frozen?: boolean;
  /** Look branches up again. */
  readonly refresh?: boolean;
}

/** The packages of one workspace, lowest priority first: the dependencies, then `own`. */
export async function loadLayers(
  _project: Project,
  own: Package,
  _options: DependencyOptions,
  _report: Report,
): Promise<Package[]> {
  return [own];
}

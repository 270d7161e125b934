import { dirname, sep } from 'node:path';
import type { Project } from '../config/project.js';
import { selectTargets } from '../config/targets.js';
import { type Layers, openLayers } from '../dependencies/layers.js';
import { error } from '../diagnostics/diagnostic.js';
import type { Log } from '../diagnostics/log.js';
import { startOf } from '../diagnostics/place.js';
import type { ItemOutcome } from '../emit/output.js';
import type { Package } from '../model/package.js';
import { planWorkspace, type WorkspacePlan } from '../plan/workspace.js';
import { readProject } from '../read/project.js';
import type { WriteRequest } from '../write/request.js';
import { writeWorkspace } from '../write/workspace.js';
import type { BuildExtras, BuildOptions } from './build.js';
import type { Findings } from './result.js';

/** A build up to the moment before it writes. */
export interface PlannedBuild {
  readonly own: Package;
  readonly layers: Layers;
  readonly plan: WorkspacePlan;
  readonly items: readonly ItemOutcome[];
  readonly request: WriteRequest;
}

const SECRET_NAME = /token|secret|password|credential|key/i;
const SHORTEST_SECRET = 8;

export async function destinationOf(
  { projectDir, stateDir, config }: Project,
  isGlobal?: boolean,
): Promise<Pick<WriteRequest, 'root' | 'stateDir' | 'lockDir' | 'gitignore'>> {
  if (!isGlobal) return { root: projectDir, stateDir, gitignore: config.gitignore };
  const destination = (await import('../global/plan.js')).globalDestination(projectDir);
  return { ...destination, lockDir: dirname(destination.stateDir) };
}

/** A source that is the project itself holds the outputs too, so there only its items' files count. */
function sourcesOf(project: Project, own: Package, root: string): string[] {
  const holdsRoot = (root + sep).startsWith(project.sourceDir + sep);
  const items = own.items.filter(({ kind }) => holdsRoot || kind === 'instructions');
  return [...(holdsRoot ? [] : [project.sourceDir]), ...items.map(({ at }) => at.file), ...project.configInputs];
}

export async function planBuild(project: Project, options: BuildOptions, log: Log): Promise<PlannedBuild> {
  const { planned, chosen } = await selectTargets(project, options, 'workspace', log.report);
  const own = readProject(project, 'workspace', log.report);
  const layers = await openLayers(project, own, options, log.report);
  const planner = options.global ? (await import('../global/plan.js')).planGlobal : planWorkspace;
  const plan = planner(layers.packages, planned, project, log.report);
  const ids = chosen.map(({ adapter }) => adapter.id);
  const items = plan.emissions.flatMap(({ outcomes }) => outcomes).filter(({ target }) => ids.includes(target));
  const destination = await destinationOf(project, options.global);
  const request = {
    ...destination,
    only: options.target?.length ? ids : undefined,
    mode: options.check ? 'check' : options.dryRun ? 'dry-run' : 'write',
    force: options.force,
    rewrite: options.clean,
    sources: [...sourcesOf(project, own, destination.root), ...layers.inputs],
    sections: project.config.sections,
  } as const;
  return { own, layers, plan, items, request };
}

/** A diff often lands in a CI log, and `${env:X}` can put a secret into an output. */
function withoutSecrets(diffs: readonly string[], env: Project['env']): string[] {
  const secrets = Object.entries(env).flatMap(([name, value = '']) =>
    SECRET_NAME.test(name) && value.length >= SHORTEST_SECRET ? [value] : [],
  );
  return diffs.map((diff) => secrets.reduce((text, secret) => text.replaceAll(secret, '***'), diff));
}

export async function writeBuild(project: Project, planned: PlannedBuild, log: Log): Promise<Findings<BuildExtras>> {
  const { layers, plan, items, request } = planned;
  if (log.failed) return { items };
  if (request.force && request.mode === 'write' && request.root === project.projectDir)
    await (await import('../migrate/leftovers.js')).adoptLeftovers(plan, request, log.report);
  const { diffs, ...written } = await writeWorkspace(plan, request, log.report);
  if (request.sections) (await import('../write/overridden.js')).reportOverridden(plan, request.root, log.report);
  const { lock } = layers;
  if (lock && written.files) {
    if (request.mode === 'write') lock.save();
    else if (request.mode === 'check')
      log.report(error('output-outdated', 'The lock is out of date.', 'Run "agloom build".', startOf(lock.file)));
    written.files = { ...written.files, written: [...written.files.written, lock.file] };
  }
  return { items, ...written, ...(diffs?.length && { diffs: withoutSecrets(diffs, project.env) }) };
}

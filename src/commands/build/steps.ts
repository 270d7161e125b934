import { dirname, join, resolve } from 'node:path';
import { error, type Report, warning } from '../../base/diagnostic.js';
import type { Log } from '../../base/log.js';
import { isAtOrBelow } from '../../base/paths.js';
import { startOf } from '../../base/place.js';
import { isSecretName, masked } from '../../base/secrets.js';
import type { Target } from '../../compile/emit/run.js';
import { type ContextSize, contextSizes } from '../../compile/plan/context.js';
import type { WorkspacePlan } from '../../compile/plan/workspace.js';
import type { Trace } from '../../compile/trace.js';
import { isThere, posixRelative } from '../../disk/paths.js';
import { hideFromGit } from '../../disk/write/exclude.js';
import { isPersonal, RECORD_FILE } from '../../disk/write/ledger.js';
import type { WriteRequest } from '../../disk/write/request.js';
import { writeWorkspace } from '../../disk/write/workspace.js';
import { DOCUMENT_KINDS } from '../../model/items.js';
import type { ItemOutcome } from '../../model/output.js';
import type { Package } from '../../model/package.js';
import type { Project } from '../../project/config/project.js';
import { selectTargets } from '../../project/config/targets.js';
import type { Layers } from '../../project/dependencies/installed.js';
import { openLayers } from '../../project/dependencies/layers.js';
import { globalDestination, noteGlobalName } from '../../project/global.js';
import { noteOthers } from '../../project/others.js';
import { planProject } from '../../project/plan.js';
import { PERSONAL_FOLDER, readProject, surveyOf } from '../../project/source.js';
import type { Findings } from '../result.js';
import type { BuildExtras, BuildOptions } from './options.js';

/** A build up to the moment before it writes. */
export interface PlannedBuild {
  readonly own: Package;
  readonly layers: Layers;
  readonly plan: WorkspacePlan;
  readonly items: readonly ItemOutcome[];
  readonly request: WriteRequest;
  readonly context?: readonly ContextSize[];
  /** The files and folders that were read beside the source folders. */
  readonly inputs: readonly string[];
  /** The hosts' own settings that the plan depends on. Absolute. */
  readonly settingsFiles: readonly string[];
  readonly isGlobal?: boolean;
  /** The project's own package, its sub-folders' and the personal one. */
  readonly packages: readonly Package[];
  readonly trace?: Trace;
  /** With what an earlier build said of the items that rest. It is asked last, since no output has to wait for it. */
  withResting?(): Pick<Findings, 'items' | 'standing'>;
}

const SHORTEST_SECRET = 8;

export function destinationOf(
  { projectDir, stateDir, config }: Project,
  isGlobal?: boolean,
): Pick<WriteRequest, 'root' | 'stateDir' | 'lockDir' | 'gitignore' | 'sectionName'> {
  if (!isGlobal) return { root: projectDir, stateDir, gitignore: config.gitignore };
  const destination = globalDestination({ projectDir, stateDir });
  return { ...destination, lockDir: dirname(destination.stateDir) };
}

function instructionFilesOf({ items }: Package): string[] {
  return items.flatMap(({ kind, at }) => (kind === 'instructions' ? at.file : []));
}

/** A source that is the project itself holds the outputs too, so there only its items' files count. */
function sourcesOf(project: Project, own: Package, root: string): string[] {
  const holdsRoot = isAtOrBelow(root, project.sourceDir);
  const items = own.items.filter(({ kind }) => holdsRoot || kind === 'instructions');
  return [...(holdsRoot ? [] : [project.sourceDir]), ...items.map(({ at }) => at.file), ...project.configInputs];
}

/** The folders that hold a file for each item, with the targets that write there. */
function foldersOf(targets: readonly Target[]): Map<string, string[]> {
  const folders = new Map<string, string[]>();
  for (const { adapter } of targets) {
    for (const folder of DOCUMENT_KINDS.flatMap((kind) => adapter.workspace?.emit[kind].folder ?? []))
      folders.set(folder, [...new Set([...(folders.get(folder) ?? []), adapter.id])]);
  }
  return folders;
}

/** Without the record, a teammate's build cannot tell an old output that has no mark from a hand-written file. */
function reportIgnoredRecord(
  { projectDir, stateDir, checkout, config, trace }: Project,
  plan: WorkspacePlan,
  report: Report,
): void {
  const record = join(stateDir, RECORD_FILE);
  const isInProject = isAtOrBelow(stateDir, projectDir);
  if (!isInProject || config.gitignore || !checkout.isIgnored(RECORD_FILE, false, posixRelative(projectDir, stateDir)))
    return;
  const resting = [...(trace?.resting.values() ?? [])].flatMap(({ outputs }) => outputs);
  if ([...plan.files.keys(), ...resting].every((path) => checkout.isIgnored(path))) return;
  const message = `Git ignores ${RECORD_FILE}, so in a clone a build cannot tell which old files are its own.`;
  report(warning('record-ignored', message, `Add the line "!${RECORD_FILE}" to .gitignore.`, startOf(record)));
}

export async function planBuild(given: Project, options: BuildOptions, log: Log, trace?: Trace): Promise<PlannedBuild> {
  const project = { ...given, trace };
  const { planned, chosen } = await selectTargets(project, options, 'workspace', log.report);
  const ids = chosen.map(({ adapter }) => adapter.id);
  if (chosen.length < planned.length) log.rules.targets = ids;
  const own = readProject(project, 'workspace', log.report);
  const layers = await openLayers(project, own, options, log.report);
  const destination = destinationOf(project, options.global);
  const home = destination.root;
  const whole = options.global ? undefined : planProject(project, layers.packages, planned, log.report);
  const plan =
    whole ?? (await import('./global.js')).planAtHome(layers.packages, planned, { ...project, home }, log.report);
  const others = whole?.others.flatMap(({ source, folder }) => [folder, ...instructionFilesOf(source)]) ?? [];
  const skills = (project.config.skills ?? []).map((folder) => resolve(project.projectDir, folder));
  if (options.global)
    noteOthers(project, 'a global build', "To have an item everywhere, move it to the root's source.", log.report);
  else reportIgnoredRecord(project, plan, log.report);
  const context = whole && contextSizes(plan, ids);
  const items = (whole?.outcomes ?? plan.emissions.flatMap(({ outcomes }) => outcomes)).filter(({ target }) =>
    ids.includes(target),
  );
  const request = {
    ...destination,
    only: options.target?.length ? ids : undefined,
    mode: options.check ? 'check' : options.dryRun ? 'dry-run' : 'write',
    force: options.force,
    rewrite: options.clean,
    sources: [...sourcesOf(project, own, destination.root), ...layers.inputs, ...others, ...skills],
    isApart: whole?.isApart,
    sections: project.config.sections,
    ...(!options.global && { isIgnored: project.isIgnored, folders: foldersOf(planned) }),
  } as const;
  const read = {
    inputs: [...layers.inputs, ...skills, ...project.checkout.linked],
    settingsFiles: whole?.settingsFiles ?? [],
  };
  const packages = [own, ...(whole?.others.map(({ source }) => source) ?? [])];
  return { own, packages, trace, layers, plan, items, request, context, ...read, isGlobal: options.global };
}

/** A diff often lands in a CI log, and `${env:X}` can put a secret into an output. */
function withoutSecrets(diffs: readonly string[], env: Project['env']): string[] {
  const secrets = Object.entries(env).flatMap(([name, value = '']) =>
    isSecretName(name) && value.length >= SHORTEST_SECRET ? [value] : [],
  );
  return diffs.map((diff) => masked(diff, secrets));
}

/** The personal sources and outputs that git would otherwise show. */
function personalPaths(project: Project, { files, shared }: WorkspacePlan): string[] {
  const { projectDir, checkout } = project;
  const paths = [
    ...(isThere(join(projectDir, PERSONAL_FOLDER)) ? [PERSONAL_FOLDER] : []),
    ...surveyOf(project).files.filter(isPersonal),
    ...[...files.values()].flatMap(({ path, personal, joined }) =>
      personal || (joined && isPersonal(path)) ? path : [],
    ),
    ...[...shared].flatMap(([path, entries]) => (entries.every(({ personal }) => personal) ? path : [])),
  ];
  return paths.filter((path) => !checkout.matches(path, path === PERSONAL_FOLDER));
}

export async function writeBuild(project: Project, planned: PlannedBuild, log: Log): Promise<Findings<BuildExtras>> {
  const { layers, plan, items, request, context } = planned;
  if (log.failed) return { items };
  const isInProject = request.root === project.projectDir && !request.sectionName;
  if (request.mode === 'write' && !isInProject) noteGlobalName(project);
  // Before they are written, so that git never sees them. The old lines go once their files have.
  const personal = request.mode === 'write' && isInProject ? personalPaths(project, plan) : undefined;
  if (personal?.length) await hideFromGit(project.checkout, personal, true);
  if (request.force && request.mode === 'write' && request.root === project.projectDir)
    await (await import('../../disk/write/leftovers.js')).adoptLeftovers(plan, request, log.report);
  const { diffs, ...written } = planned.isGlobal
    ? await (await import('./global.js')).writeAtHome(plan, request, project.adapters, log.report)
    : await writeWorkspace(plan, request, log.report);
  if (personal && written.files && !request.only) await hideFromGit(project.checkout, personal);
  if (request.sections)
    (await import('../../disk/write/overridden.js')).reportOverridden(plan, request.root, log.report);
  const { lock } = layers;
  if (lock && written.files) {
    if (request.mode === 'write') await lock.save();
    else if (request.mode === 'check')
      log.report(error('output-outdated', 'The lock is out of date.', 'Run "agloom build".', startOf(lock.file)));
    written.files = { ...written.files, written: [...written.files.written, lock.file] };
  }
  return {
    items,
    ...planned.withResting?.(),
    ...written,
    ...(context && { context }),
    ...(diffs?.length && { diffs: withoutSecrets(diffs, project.env) }),
  };
}

import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { type Diagnostic, fail, info, type Report, warning } from '../base/diagnostic.js';
import { compareText, isBelow, kebabCase, lastSegment } from '../base/paths.js';
import { startOf } from '../base/place.js';
import { type FileTree, memoryTree } from '../base/tree.js';
import { isFolder, posixRelative } from '../disk/paths.js';
import { withLinksFollowed } from '../disk/stand-ins.js';
import { diskFile, diskTree, refreshed } from '../disk/tree.js';
import { compact } from '../formats/values.js';
import type { LayoutName, SourceItem } from '../model/items.js';
import { type Package, withMeta } from '../model/package.js';
import { readCanonical } from '../read/canonical.js';
import { readSkill, readSkills } from '../read/folders.js';
import { readNative } from '../read/native.js';
import { INSTRUCTIONS, inProject, readOuterInstructions } from '../read/outer.js';
import { isPlatformPackage, PROJECT_FILE, STATE_FILE } from '../read/own.js';
import type { Reading } from '../read/reading.js';
import { Shelf } from '../read/shelf.js';
import { outDirOf, type Project } from './config/project.js';
import { instructionsOf } from './members.js';
import { type Survey, survey } from './survey.js';

export const UNNAMED = 'project';
export const PERSONAL_FOLDER = '.agloom.local';

/** What tools leave behind, and nobody means as source. */
const LITTER = /(^|\/)(node_modules|__pycache__|\.venv|\.\w+_cache|\.env(\..*)?|[^/]*\.(pyc|log))$/;
/** An item, or code that one is likely to need. */
const ITEM =
  /^(skills|agents|commands|rules)(\/[^/]+)?$|^(mcp|lsp|hooks|permissions)\.\w+$|^(skills|agents|commands|rules)\/.*(\.md|\/(lib|bin|scripts))$/;

function walk(project: Project, folder: string, report: Report): FileTree {
  const base = posixRelative(project.checkout.root, folder);
  const outDir = posixRelative(folder, outDirOf(project));
  const ours = folder === project.stateDir ? STATE_FILE : PROJECT_FILE;
  const skip = (path: string, isInner: boolean): boolean => {
    if (path === outDir || ours.test(path)) return true;
    if (!project.checkout.isIgnored(path, isInner, base)) return false;
    if (!LITTER.test(path)) {
      const message = `${path} is left out: git ignores it, so no clone has it.`;
      const hint = 'To build it, add it with "git add --force". Personal items belong in .agloom.local/.';
      report((ITEM.test(path) ? warning : info)('file-omitted', message, hint, startOf(join(folder, path))));
    }
    return true;
  };
  return diskTree(folder, report, { skip });
}

/** A package's folder in the project, without what git ignores and what we wrote. */
export function sourceTree(project: Project, folder: string, report: Report): FileTree {
  const { checkout, trace } = project;
  const { gitRoot } = checkout;
  const earlier = trace?.earlierWalks[folder];
  const diagnostics = [...(earlier?.diagnostics ?? [])];
  const tree = earlier
    ? { origin: folder, files: refreshed(earlier.files, trace.restingFiles) }
    : walk(project, folder, (found) => diagnostics.push(found));
  if (trace) trace.walks[folder] = { files: [...tree.files], diagnostics };
  for (const diagnostic of diagnostics) report(diagnostic);
  return withDrafts(
    gitRoot
      ? withLinksFollowed(tree, gitRoot, report, (_, target) => checkout.linked.add(join(gitRoot, target)))
      : tree,
    project,
  );
}

function withDrafts(tree: FileTree, { drafts }: Project): FileTree {
  const own = [...(drafts ?? [])].flatMap(([file, draft]) =>
    isBelow(file, tree.origin) ? { ...draft, path: posixRelative(tree.origin, file) } : [],
  );
  if (own.length === 0) return tree;
  const all = [...new Map([...tree.files, ...memoryTree(tree.origin, own).files])].filter(
    ([path]) => !STATE_FILE.test(path),
  );
  return { ...tree, files: new Map(all.sort(([left], [right]) => compareText(left, right))) };
}

/** A build asks several times, and walks the project once. */
const surveys = new WeakMap<Project['checkout'], { readonly found: Survey; readonly diagnostics: Diagnostic[] }>();

/** The survey of the whole project, with what its drafts add. */
export function surveyOf(project: Project, report?: Report): Survey {
  const { checkout, drafts } = project;
  const heard: Diagnostic[] = [];
  const known = surveys.get(checkout) ?? { found: survey(project, (each) => heard.push(each)), diagnostics: heard };
  surveys.set(checkout, known);
  const { found, diagnostics } = known;
  for (const diagnostic of diagnostics) report?.(diagnostic);
  if (!drafts) return found;
  const paths = [...drafts.keys()].map((file) => posixRelative(checkout.root, file));
  const files = paths.filter((path) => INSTRUCTIONS.test(lastSegment(path)) && !/(^|\/)\./.test(path));
  const members = paths.flatMap((path) => /^(.+)\/\.agloom\//.exec(path)?.[1] ?? []);
  const sorted = (list: readonly string[]): string[] => [...new Set(list)].sort(compareText);
  return { ...found, files: sorted([...found.files, ...files]), members: sorted([...found.members, ...members]) };
}

function knownIn({ trace }: Project): Reading['known'] {
  return trace?.resting.size ? (origin) => trace.resting.get(origin) : undefined;
}

/** Each `AGLOOM.md` outside the source folder. They belong to this workspace and are never packed. */
function readProjectInstructions(project: Project, report: Report): SourceItem<'instructions'>[] {
  return instructionsOf(project.folder ?? '', surveyOf(project, report)).flatMap((name) => {
    const origin = join(project.projectDir, name);
    const draft = project.drafts?.get(origin);
    const drafted = draft && memoryTree(project.projectDir, [{ ...draft, path: name }]).files.get(name);
    const source = { name, path: posixRelative(project.sourceDir, origin), file: drafted ?? diskFile(origin) };
    return readOuterInstructions(source, project.adapters, report);
  });
}

/** The skills that the config's `skills` names. In a workspace their links start where they lie. */
function readOuterSkills(project: Project, layout: LayoutName, report: Report): SourceItem[] {
  const reading = {
    report,
    known: knownIn(project),
    canonical: { knownTargets: project.adapters.map(({ id }) => id) },
  };
  return (project.config.skills ?? []).flatMap((typed, index) => {
    const folder = resolve(project.projectDir, typed);
    const at = project.configData.at('skills', index);
    if (!isFolder(folder)) fail('input-missing', `There is no folder "${typed}".`, 'Check "skills" in the config.', at);
    const { files } = sourceTree(project, folder, report);
    const isOne = files.has('SKILL.md');
    const packed = isOne ? `skills/${basename(folder)}` : 'skills';
    const place = layout === 'package' ? packed : posixRelative(project.sourceDir, folder);
    const shelf = new Shelf({
      origin: folder,
      files: new Map([...files].map(([path, file]) => [`${place}/${path}`, file])),
    });
    return (isOne ? readSkill : readSkills)(shelf, place, reading);
  });
}

/** `.agloom.local/`, if there is one. Git has no say in it. */
export function readPersonal(project: Project, report: Report): Package | undefined {
  const folder = join(project.projectDir, PERSONAL_FOLDER);
  const skip = (path: string): boolean => STATE_FILE.test(path) || lastSegment(path) === 'node_modules';
  const tree = withDrafts(diskTree(folder, report, { skip }), project);
  if (tree.files.size === 0) return undefined;
  const source = readCanonical(tree, 'personal', {
    report,
    canonical: { knownTargets: project.adapters.map(({ id }) => id) },
  });
  for (const { file } of source.overlays ?? [])
    report(
      warning(
        'no-personal-place',
        'A personal source has no overlays.',
        "Edit the host's own personal settings.",
        startOf(file.origin),
      ),
    );
  const items = source.items.map((item) => (item.kind === 'instructions' ? { ...item, local: false } : item));
  return { ...source, items, base: PERSONAL_FOLDER };
}

/** Reads a package's folder: as a platform's if it has that platform's manifest, else as our own format. */
export function readFolder(
  tree: FileTree,
  fallbackName: string,
  adapters: Project['adapters'],
  report: Report,
  known?: Reading['known'],
): Package {
  if (isPlatformPackage(tree, adapters)) return readNative(tree, adapters, report);
  return readCanonical(tree, fallbackName, {
    report,
    known,
    canonical: { knownTargets: adapters.map(({ id }) => id) },
  });
}

/** The project's own package, with the config's metadata over the source's. */
export function readProject(project: Project, layout: LayoutName, report: Report): Package {
  const { projectDir, sourceDir, config, configData, adapters } = project;
  const base = posixRelative(projectDir, sourceDir);
  const outer = layout === 'workspace' ? readProjectInstructions(project, report) : [];
  if (
    !existsSync(sourceDir) &&
    !project.drafts &&
    (config.source !== undefined || (outer.length === 0 && !project.configFile))
  ) {
    const hint = config.source
      ? 'Check "source" in the config.'
      : 'Run "agloom init" to start a project, or pass --project-dir.';
    fail(
      'input-missing',
      `There is no source folder "${base}".`,
      hint,
      config.source ? configData.at('source') : undefined,
    );
  }
  const source = readFolder(sourceTree(project, sourceDir, report), UNNAMED, adapters, report, knownIn(project));
  const meta = {
    ...source.meta,
    ...config.package,
    ...compact({ variables: { ...source.meta.variables, ...config.variables } }),
  };
  // A workspace must not change when its folder is renamed, so only a package is named after it.
  if (layout === 'package' && meta.name === UNNAMED && !config.package?.name) {
    meta.name = kebabCase(basename(projectDir)) || UNNAMED;
    const message = `The package has no name, so it is called "${meta.name}" after its folder.`;
    report(
      warning(
        'metadata-missing',
        message,
        'Set "package.name" in the config.',
        startOf(project.configFile ?? sourceDir),
      ),
    );
  }
  const placeOf = (field: string) =>
    project.configFile && (field in (config.package ?? {}) || !(field in source.meta))
      ? configData.at('package', field)
      : source.placeOf(field);
  const own = withMeta(source, config.package ?? {});
  const items = [...own.items, ...readOuterSkills(project, layout, report)];
  return inProject({ ...own, items, meta, placeOf }, base, outer);
}

// Sorts the hosts' files of the project's own repository: what is imported, to where, and what stays.

import { type Diagnostic, type Report, warning } from '../../base/diagnostic.js';
import { folderOf, isAtOrBelow, isBelow, joinPath, lastSegment } from '../../base/paths.js';
import { startOf } from '../../base/place.js';
import { type FileTree, subtree } from '../../base/tree.js';
import { PEERS, type Peer, type PeerSource } from '../../compile/import/peers/index.js';
import type { Found, Variant } from '../../compile/import/variant.js';
import { readsInstructions, styleOf } from '../../compile/plan/sharing/hosts.js';
import { posixRelative } from '../../disk/paths.js';
import { claimsFor, withoutOurs } from '../../disk/write/adopt.js';
import { groupBy } from '../../formats/values.js';
import type { Adapter } from '../../model/contract.js';
import type { Original } from '../../model/plan.js';
import type { Project } from '../../project/config/project.js';
import { surveyOf } from '../../project/source.js';
import { ignoredByConfig } from '../../project/survey.js';
import { filesOfItem } from '../../read/folders.js';
import { filtered, type HostTree, hostTree, matches, pathsOf, splitAtHidden } from './host-tree.js';
import { hostsIn, readWorkspace } from './workspace.js';

/** Folders whose files are samples for other projects, and not meant for work in this one. */
const SAMPLES =
  /(^|\/)_*(templates?([-_][^/]*)?|[^/]*[-_]templates?|([^/]*[-_])?fixtures?|test-?data|snapshots|mocks|assets|vendor|third[-_]party|boilerplates?|scaffolds?|starters?|skeletons?)_*\//i;

const PERSONAL = 'git ignores it, so it stays personal';

/** The files of the root, or of a sub-folder that has hosts' folders of its own. Paths start at that folder. */
export interface Place extends Found {
  readonly folder: string;
  readonly tree: FileTree;
  /** What was found here and needs no import, since the source says it already. The next build may replace it. */
  readonly spare: Found;
}

export interface Repository {
  /** All that was seen, ours included. */
  readonly whole: HostTree;
  /** The paths in it that are not ours. */
  readonly seen: readonly string[];
  readonly places: readonly Place[];
  /** The instructions at the root that git ignores. */
  readonly personal: readonly Variant[];
  /** The folders of skills that links lead to, which stay the source. */
  readonly skills: readonly string[];
  readonly peer?: PeerSource & { readonly tool: Peer };
  /** The paths that stay as they are, with the reason. */
  readonly left: Map<string, string>;
}

export interface Reach {
  readonly hosts: readonly Adapter[];
  readonly peers: readonly Peer[];
  /** The hosts that the project builds for. */
  readonly configured: readonly Adapter[];
  /** Outputs that were edited by hand. */
  readonly edited?: readonly string[];
  readonly editedEntries?: readonly Original[];
}

/** The links that lead from a host's folder to skills in plain sight. */
function publishedSkills({ links, files }: HostTree): Map<string, string> {
  const holdsSkill = (link: string): boolean =>
    [...files.keys()].some(
      (path) => lastSegment(path) === 'SKILL.md' && [path, folderOf(path)].map(folderOf).includes(link),
    );
  return new Map(
    [...links].filter(([link, target]) => !/(^|\/)\./.test(target) && link.startsWith('.') && holdsSkill(link)),
  );
}

/** The sub-folder whose own hosts' files a path is among. Instructions in plain sight are the root's business. */
function placesOf(paths: readonly string[], hosts: readonly Adapter[]): (path: string) => string {
  const anywhere = pathsOf(hosts).filter((pattern) => pattern.startsWith('**/'));
  const folders = new Set(paths.map(splitAtHidden).flatMap(([folder, rest]) => (rest.includes('/') ? folder : [])));
  return (path) => {
    const [folder] = splitAtHidden(path);
    return folders.has(folder) && !anywhere.some((pattern) => matches(path, pattern)) ? folder : '';
  };
}

function inFolder({ host, item }: Variant, folder: string): Variant {
  if (item.kind !== 'instructions') return { host, item };
  return { host, item: { ...item, path: joinPath(folder, item.path), folder: joinPath(folder, item.folder) } };
}

function split({ variants, files }: Found, isOut: (path: string, item?: Variant['item']) => boolean): [Found, Found] {
  const part = (wanted: boolean): Found => ({
    variants: variants.filter(({ item }) => isOut(item.path, item) === wanted),
    files: files.filter(({ asset }) => isOut(asset.path) === wanted),
  });
  return [part(false), part(true)];
}

/** The ids of the hosts that load the instruction files of these targets. */
function readersOf(targets: readonly string[], all: readonly Adapter[]): string[] {
  const names = all.flatMap((host) => (targets.includes(host.id) && styleOf(host)?.name) || []);
  return all.flatMap((host) => (names.some((name) => readsInstructions(host, name, '')) ? host.id : []));
}

class Sorter {
  readonly left = new Map<string, string>();

  constructor(
    private readonly project: Project,
    private readonly whole: HostTree,
  ) {}

  /** Outside a repository nobody can say what is tracked. Git knows a link, and not what lies behind it. */
  isPersonal(path: string): boolean {
    const { checkout } = this.project;
    const known = [...this.whole.links.keys()].find((link) => isAtOrBelow(path, link)) ?? path;
    return checkout.gitRoot !== undefined && checkout.isIgnored(known);
  }

  /** A file with a personal name that git tracks is the team's, and a clone must not lose it. */
  asTeams(variant: Variant, report: Report): Variant {
    const { projectDir, checkout, adapters } = this.project;
    const { item } = variant;
    const path = posixRelative(projectDir, item.at.file);
    if (item.kind !== 'instructions' || !item.local || !checkout.gitRoot || !checkout.isTracked(path)) return variant;
    const message = `Git tracks ${path}, so its text is the team's, and goes to AGLOOM.md.`;
    const hint = 'If it is personal, move that block to AGLOOM.local.md.';
    report(warning('import-differs', message, hint, startOf(item.at.file)));
    const only = adapters.flatMap((host) => (styleOf(host)?.localFile ? host.id : []));
    return { ...variant, item: { ...item, local: false, audience: { only } } };
  }

  /** Why the file is not for this project's source; undefined if it is. */
  reasonFor(path: string): string | undefined {
    const [folder] = splitAtHidden(path);
    const apart = [...surveyOf(this.project).apart].find(([each]) => isBelow(path, each));
    if (apart) return `${apart[0]} is left alone, as ${apart[1]}`;
    if (ignoredByConfig(this.project)(path)) return 'the config ignores it';
    return SAMPLES.test(`${folder}/`) ? 'it looks like a template or a fixture' : undefined;
  }
}

export async function readRepository(project: Project, reach: Reach, report: Report): Promise<Repository> {
  const { projectDir: root, stateDir, config } = project;
  const { hosts, peers, configured } = reach;
  const patterns = [...pathsOf(hosts), ...peers.flatMap(({ paths }) => paths)];
  const isClosed = (folder: string): boolean => folder === (config.outDir ?? 'dist');
  const whole = hostTree(root, { patterns, isNested: true, isClosed }, report);
  const sorter = new Sorter(project, whole);
  const { left } = sorter;
  const theirs = await withoutOurs(
    { root, stateDir },
    filtered(whole, (path) => !reach.edited?.includes(path)),
    report,
    await claimsFor({ root, stateDir }, reach.editedEntries ?? [], report),
  );
  // A link to one of our outputs says nothing new.
  const fresh = filtered(theirs, (path) => {
    const target = whole.links.get(path) ?? '';
    return !whole.files.has(target) || theirs.files.has(target);
  });
  const published = publishedSkills(whole);
  const isPublished = (path: string): boolean => [...published.keys()].some((link) => isBelow(path, link));
  const tree = filtered(fresh, (path) => {
    const reason = sorter.reasonFor(path);
    if (reason) left.set(path, reason);
    return !reason && !isPublished(path);
  });
  const isOf = ({ paths }: Peer, path: string): boolean => paths.some((pattern) => matches(path, pattern));
  const tool = peers.find((each) => [...tree.files.keys()].some((path) => path.startsWith('.') && isOf(each, path)));
  const peer = tool && {
    ...tool.read(tree, { known: project.adapters, takesPlugins: !project.configFile }, report),
    tool,
  };
  for (const path of peer?.left ?? []) left.set(path, `${tool?.title} does not use it, or agloom has no such thing`);

  const readers = peer && readersOf(peer.targets, project.adapters);
  const hostPaths = [...tree.files.keys()].filter((path) => !peers.some((each) => isOf(each, path)));
  const peerPlaces = (peer?.places ?? []).map(({ folder }) => folder);
  const placeOf = placesOf(hostPaths, hosts);
  const groups = groupBy(hostPaths, placeOf);
  const personal: Variant[] = [];
  const lifted: Variant[] = [];
  const places = [...new Set([...groups.keys(), ...peerPlaces, ''])]
    .sort()
    .reverse()
    .map((folder): Place => {
      const paths = new Set(groups.get(folder));
      const own = subtree(
        filtered(tree, (path) => paths.has(path)),
        folder,
      );
      const full = (path: string): string => joinPath(folder, path);
      const said: Diagnostic[] = [];
      const note: Report = (found) => said.push(found);
      const [unknown, spare] = split(readWorkspace(own, hosts, note, configured), (path, item) =>
        Boolean(peer?.wrote(folder, path, item)),
      );
      const [kept, hidden] = split(
        unknown,
        (path, item) => sorter.isPersonal(full(path)) && !(item?.kind === 'instructions' && item.local),
      );
      const used = new Set(
        [...kept.variants.map(({ item }) => item.path), ...kept.files.map(({ asset }) => asset.path)].map(full),
      );
      for (const found of said) {
        // What is wrong with a personal file, or with another tool's output, is not for this import to say.
        const path = found.at ? posixRelative(root, found.at.file) : '';
        if (!tree.files.has(path) || !(peer || sorter.isPersonal(path))) report(found);
        else if (used.has(path)) report(found.severity === 'error' && peer ? { ...found, severity: 'warning' } : found);
      }
      // Instructions say their folder themselves, so the root has them all.
      const theirs = (peer?.places ?? []).flatMap((place) =>
        place.items.filter(({ kind }) => folder === (kind === 'instructions' ? '' : place.folder)),
      );
      const isInstructions = ({ item }: Variant): boolean => item.kind === 'instructions';
      lifted.push(...kept.variants.filter(isInstructions).map((variant) => inFolder(variant, folder)));
      personal.push(...hidden.variants.filter(isInstructions).map((variant) => inFolder(variant, folder)));
      const variants = [
        ...(peer ? theirs.map((item) => ({ host: peer.tool, item, readers })) : []),
        ...(folder === '' ? lifted : []),
        ...kept.variants.filter((variant) => !isInstructions(variant)),
      ];
      return {
        folder,
        tree: own,
        variants: variants.map((variant) => sorter.asTeams(variant, report)),
        files: kept.files,
        spare,
      };
    });
  for (const path of hostPaths) if (sorter.isPersonal(path)) left.set(path, PERSONAL);
  for (const { folder, spare } of places) {
    const paths = [
      ...spare.variants.flatMap(({ item }) => filesOfItem(item)),
      ...spare.files.map(({ asset }) => asset.path),
    ];
    for (const path of paths) left.set(joinPath(folder, path), `${tool?.title} wrote it, for a host that is no target`);
  }
  const skills = [...published].flatMap(([link, target]) =>
    [...fresh.files.keys()].some((path) => isBelow(path, link)) ? target : [],
  );
  return {
    whole,
    seen: [...fresh.files.keys()],
    places: places.reverse(),
    personal,
    skills: [...new Set(skills)],
    peer,
    left,
  };
}

/** The hosts that the project has files for, with those files. Another tool's targets count, and so does a broken file. */
export async function hostsInUse(project: Project): Promise<{ id: string; paths: string[] }[]> {
  const { projectDir, adapters } = project;
  const { peer, places, left } = await readRepository(
    project,
    { hosts: adapters, peers: PEERS, configured: [] },
    () => {},
  );
  const isOwn = (path: string): boolean => !peer && (left.get(path) ?? PERSONAL) === PERSONAL;
  const found = [
    ...(peer?.targets ?? []).map((id) => ({ id, paths: [peer?.tool.paths[0]?.replace('**/', '') ?? ''] })),
    ...hostsIn(projectDir, adapters, isOwn),
    ...places.flatMap(({ folder, variants }) =>
      (folder || peer ? variants : []).flatMap(({ host, item }) =>
        host.workspace ? [{ id: host.id, paths: [joinPath(folder, item.path)] }] : [],
      ),
    ),
  ];
  return [...groupBy(found, ({ id }) => id)].map(([id, group]) => ({ id, paths: group.flatMap(({ paths }) => paths) }));
}

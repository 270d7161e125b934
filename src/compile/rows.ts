// The plugins that a repository holds: those that any host's marketplace lists, or else each folder with a manifest.
import { attempt, info, type Report, unreported } from '../base/diagnostic.js';
import { folderOf, isAtOrBelow, lastSegment, resolveInside } from '../base/paths.js';
import { startOf } from '../base/place.js';
import { type FileTree, subtree } from '../base/tree.js';
import { childOf, type Data } from '../formats/data.js';
import { shorten } from '../formats/text.js';
import { asMap, groupBy } from '../formats/values.js';
import type { Adapter } from '../model/contract.js';
import { CONFIDENCE, type Listing } from '../model/reader.js';
import { detectFormat } from '../read/native.js';
import { type Home, homesIn } from '../read/several-hosts.js';
import { skillFoldersIn } from '../read/skill-groups.js';

const MANIFEST = /^(.+?)\/(\.[\w-]*plugin\/plugin|\.github\/plugin\/plugin|plugin|[\w-]+-extension)\.json$/;
const NOT_FOR_USE = /(^|\/)(\.|(node_modules|tests?|__tests__|fixtures|testdata|examples?|samples?|templates?)(\/|$))/;
const OTHER_ITEM = /(^|\/)((agents|commands|rules|instructions)\/(?!README)[^/]+\.mdc?|hooks\.json)$/;
/** The keys of a marketplace's row that add nothing to the plugin. */
const LABEL =
  /^(name|displayName|description|version|author|homepage|repository|license|keywords|tags|category|source)$/;
const NAMED_SKILLS = 8;
const LISTED_LENGTH = 600;

export interface Row {
  readonly name: string;
  /** Undefined for a plugin that is hosted elsewhere. */
  readonly folder?: string;
  readonly entry?: Data;
  readonly lister: Adapter;
  /** Where other hosts find the same plugin. */
  readonly homes: Home[];
}

function nameAt({ adapter, tree }: Pick<Home, 'adapter' | 'tree'>, entry?: Data): string | undefined {
  return attempt(unreported, () => adapter.reader?.read(tree, unreported, entry).meta.name);
}

/** The folders below the root that have a manifest, and lie in no other such folder. */
function pluginFolders(tree: FileTree, adapters: readonly Adapter[]): string[] {
  const all = [...new Set([...tree.files.keys()].flatMap((path) => MANIFEST.exec(path)?.[1] ?? []))]
    .filter((folder) => !NOT_FOR_USE.test(folder))
    .filter((folder) => homesIn(subtree(tree, folder), adapters).length > 0);
  return all.filter((folder) => !all.some((other) => other !== folder && isAtOrBelow(folder, other)));
}

/** A row that names a folder of its own repository by URL finds that folder here. */
function folderFor({ folder, entry }: Listing['plugins'][number], lister: Adapter, tree: FileTree): string | undefined {
  const { value } = childOf(entry, 'source', 'path');
  const inner = folder === undefined && typeof value === 'string' ? resolveInside('', value) : undefined;
  return inner && homesIn(subtree(tree, inner), [lister]).length > 0 ? inner : folder;
}

/** The rows of every marketplace in `tree`. The first with a local plugin leads; the others add to it. */
export function listedRows(tree: FileTree, listers: readonly Adapter[], report: Report) {
  const all = listers.flatMap((lister) => {
    const listing = lister.reader?.list?.(tree, report);
    return listing ? { lister, listing, file: listing.plugins[0]?.entry.at().file } : [];
  });
  // One host may read another's file too.
  const distinct = all.filter(({ file }, index) => all.findIndex((other) => other.file === file) === index);
  const main =
    distinct.find(({ listing }) => listing.plugins.some(({ folder }) => folder !== undefined)) ?? distinct[0];
  if (!main) return undefined;
  const rows: Row[] = main.listing.plugins.map((row) => ({ ...row, lister: main.lister, homes: [] }));
  for (const { lister, listing } of distinct.filter((other) => other !== main)) {
    const earlier = [...rows];
    for (const row of listing.plugins) {
      const twin =
        earlier.find(({ name }) => name === row.name) ??
        earlier.find(({ folder }) => folder !== undefined && folder === row.folder);
      const folder = twin && folderFor(row, lister, tree);
      const homes = folder === undefined ? [] : homesIn(subtree(tree, folder), [lister]);
      if (!twin) rows.push({ ...row, lister, homes: [] });
      else if (folder !== twin.folder) twin.homes.push(...homes.map((home) => ({ ...home, entry: row.entry })));
    }
  }
  // A host with no marketplace installs the repository's root.
  for (const home of rows.some(({ folder }) => folder === '') ? [] : homesIn(tree, listers)) {
    const name = nameAt(home);
    rows.find((row) => row.name === name)?.homes.push(home);
  }
  return { listing: main.listing, rows };
}

/** A marketplace may keep a plugin's earlier names, as more rows for the same folder. Its own name stands for them all. */
export function withoutAliases(rows: readonly Row[], tree: FileTree, report: Report): Row[] {
  const alike = groupBy(
    rows.filter(({ folder }) => folder !== undefined),
    ({ folder, entry }) => {
      const parts = Object.entries(asMap(entry?.value)).filter(([key]) => !LABEL.test(key));
      return JSON.stringify([folder, parts.sort()]);
    },
  );
  const aliases = new Set<Row>();
  for (const group of [...alike.values()].filter(({ length }) => length > 1)) {
    const names = group.map(({ lister, folder = '', entry }) =>
      nameAt({ adapter: lister, tree: subtree(tree, folder) }, entry),
    );
    for (const [index, row] of group.entries()) {
      const twins = group.filter((_, other) => names[other] === names[index]);
      const main = twins.find(({ name }) => name === names[index]) ?? twins[0];
      if (!main || main === row) continue;
      aliases.add(row);
      const message = `"${row.name}" is the same plugin as "${main.name}", so it gets no package of its own.`;
      report(info('plugin-alias', message, 'Nothing to do.', row.entry?.at('name')));
    }
  }
  return rows.filter((row) => !aliases.has(row));
}

/** For a repository that has no marketplace and is no plugin itself. Folders with one name are one plugin. */
export function unlistedRows(tree: FileTree, adapters: readonly Adapter[]): Row[] {
  const folders = pluginFolders(tree, adapters);
  if (folders.length === 0) return [];
  const isRest = (path: string): boolean =>
    !NOT_FOR_USE.test(folderOf(path)) && path !== '.mcp.json' && !folders.some((folder) => isAtOrBelow(path, folder));
  const rest = { ...tree, files: new Map([...tree.files].filter(([path]) => isRest(path))) };
  if (Math.max(detectFormat(rest, adapters).confidence, detectFormat(tree, adapters).confidence - 1) > CONFIDENCE.none)
    return [];
  const rows = new Map<string, Row>();
  for (const folder of folders) {
    const homes = homesIn(subtree(tree, folder), adapters);
    const [first] = homes;
    const name = (first && nameAt(first)) ?? lastSegment(folder);
    if (rows.has(name)) rows.get(name)?.homes.push(...homes);
    else if (first) rows.set(name, { name, folder, lister: first.adapter, homes: [] });
  }
  return [...rows.values()];
}

/** Names the plugins and items that lie in the repository and in none of its rows. */
export function reportOutside(
  tree: FileTree,
  rows: readonly Row[],
  adapters: readonly Adapter[],
  report: Report,
): void {
  const inner = ({ tree: { origin } }: Home): string => origin.slice(tree.origin.length + 1) || 'skills';
  // Plugins that share the root have only the skills that their rows list.
  const partsOf = ({ folder, entry, lister }: Row): string[] => {
    if (folder !== '' || !entry || childOf(entry, 'skills').value === undefined)
      return folder === undefined ? [] : [folder];
    const items = attempt(unreported, () => lister.reader?.read(tree, unreported, entry).items) ?? [];
    return items.map(({ kind, path }) => (kind === 'skill' ? folderOf(path) : path));
  };
  const covered = rows.flatMap((row) => [...partsOf(row), ...row.homes.map(inner)]);
  const isOutside = (folders: readonly string[]) => (path: string) =>
    !folders.some((folder) => isAtOrBelow(path, folder));
  const plugins = pluginFolders(tree, adapters).filter(isOutside(covered.filter(Boolean)));
  const skills = skillFoldersIn(tree.files.keys()).filter(isOutside([...covered, ...plugins]));
  const isLoose = isOutside([...covered, ...plugins, ...skills]);
  const others = [...tree.files.keys()].flatMap((path) =>
    OTHER_ITEM.test(path) && isLoose(path) ? folderOf(path) : [],
  );
  const homes = skills.length > NAMED_SKILLS ? skills.map((folder) => folderOf(folder) || folder) : skills;
  const places = [...new Set([...plugins, ...homes, ...others])].sort((left, right) => left.length - right.length);
  if (places.length === 0) return;
  const message = `These hold items that are in no listed plugin, and are left out: ${shorten(places.join(', '), LISTED_LENGTH)}.`;
  report(info('path-unlisted', message, 'To convert one, name its folder.', startOf(tree.origin)));
}

/** Names the plugins that lie inside the one that is read. */
export function reportNested(tree: FileTree, adapters: readonly Adapter[], report: Report): void {
  const folders = pluginFolders(tree, adapters);
  if (folders.length === 0) return;
  const message = `These are plugins of their own, whose manifests are not read here: ${shorten(folders.join(', '), LISTED_LENGTH)}.`;
  report(info('path-unlisted', message, 'To convert one, name its folder.', startOf(tree.origin)));
}

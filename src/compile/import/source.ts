import { sameContent } from '../../base/content.js';
import type { Report } from '../../base/diagnostic.js';
import { folderOf, isBelow, joinPath } from '../../base/paths.js';
import { toYaml } from '../../formats/to-yaml.js';
import type { Fields } from '../../formats/values.js';
import { groupBy } from '../../formats/values.js';
import type { Adapter } from '../../model/contract.js';
import type { Kind, LayoutName, SourceItem } from '../../model/items.js';
import { TEXT_ENDING } from '../../read/canonical.js';
import { filesOfItem } from '../../read/folders.js';
import { overlayDraft, packageFileDraft, publishedPath, sourceContent } from './assets.js';
import { hooksOf, permissionsOf, serversOf } from './data-files.js';
import { type Drafting, documentDrafts, documentPath } from './documents.js';
import { type Group, groupsOf } from './groups.js';
import { instructionsDraft, instructionsPath } from './instructions.js';
import { Moves } from './moves.js';
import {
  type DocumentVariant,
  type Draft,
  type Found,
  isAtHome,
  isDocument,
  type Loose,
  type Variant,
} from './variant.js';

export interface Destination {
  /** What was read. */
  readonly layout: LayoutName;
  /** The source folder, from the project's root. */
  readonly base: string;
  /** Whether the project has a file at this path already. */
  isTaken(path: string): boolean;
  /** Whether the input has a file or a folder at this path. */
  wasThere(path: string): boolean;
  /** The hosts that the source is for. One that read another's instructions goes on getting them. */
  readonly targets?: readonly Adapter[];
}

function hostFileDrafts(files: readonly Loose[], { base, moves }: Drafting): Draft[] {
  const groups = groupBy(files, (loose) => publishedPath(loose) ?? `\0${loose.asset.path}`);
  return [...groups.values()].flatMap((group) => {
    const [{ asset }] = group;
    const path = publishedPath(group[0]);
    const shared = path === undefined ? [] : group.filter((other) => sameContent(other.asset.file, asset.file));
    const overlays = group
      .filter((other) => !shared.includes(other))
      .map((other) => overlayDraft(other.host.id, other.asset.path, other.asset.file, base));
    if (path === undefined) return overlays;
    const content = sourceContent(asset.path, asset.file, TEXT_ENDING.test(path), moves);
    const from = shared.map((other) => other.asset.path);
    return [{ path: joinPath(base, path), content, executable: asset.file.executable, from }, ...overlays];
  });
}

/** A skill may go to the folder that its host shares with others. */
function staysInPlace(variant: Variant): boolean {
  const { host, item } = variant;
  const shared = item.kind === 'skill' ? (host.workspace?.alsoReads?.skill ?? []) : [];
  return isAtHome(variant) && (shared.length === 0 || shared.some((folder) => isBelow(item.path, folder)));
}

/** The files of a source that holds all that was found. Pure. */
export function draftSource(
  found: Found,
  { layout, base, isTaken, wasThere, targets = [] }: Destination,
  report: Report,
): Draft[] {
  const ofKind = <K extends Kind>(kind: K) =>
    found.variants.filter(({ item }) => item.kind === kind) as Variant<Extract<SourceItem, { kind: K }>>[];
  const named = found.variants.filter(({ item }) => item.kind !== 'hook' && item.kind !== 'permission');
  const groups = groupsOf(named, report);
  const documents = groups.filter(({ variants }) => isDocument(variants[0])) as Group<DocumentVariant>[];
  const rules = documents.filter(({ variants }) => variants[0].item.kind === 'rule');
  // The source folder's own AGLOOM.md is the one that is packed, and is joined with the project's.
  const instructions = groupBy(ofKind('instructions'), ({ item }) => {
    const path = instructionsPath(item);
    return item.folder === '' && (layout === 'package' || isTaken(path)) ? joinPath(base, path) : path;
  });

  const moves = new Moves(wasThere);
  const root = layout === 'workspace' ? base : '';
  for (const group of documents) {
    const to = joinPath(root, documentPath(group));
    for (const { item } of [...group.variants, ...group.copies]) {
      moves.add(item.path, to);
      for (const { path } of item.kind === 'skill' ? item.files : []) {
        moves.add(joinPath(folderOf(item.path), path), joinPath(folderOf(to), path));
      }
    }
  }
  for (const [path, variants] of instructions) {
    for (const { item } of variants) moves.add(item.path, layout === 'workspace' ? path : instructionsPath(item));
  }
  for (const { item } of found.variants.filter((variant) => targets.includes(variant.host) && staysInPlace(variant)))
    for (const path of filesOfItem(item)) moves.rebuild(path);
  for (const loose of layout === 'workspace' ? found.files : []) {
    const path = publishedPath(loose);
    if (path) moves.add(loose.asset.path, joinPath(base, path));
  }

  const drafting = { base, layout, moves, report };
  const servers = (kind: Kind) =>
    serversOf(
      groups.filter(({ variants }) => variants[0].item.kind === kind),
      drafting,
    );
  const dataFile = (name: string, kind: Kind, entries: Fields, wrapper?: string): Draft[] => {
    const from = [...new Set(ofKind(kind).map(({ item }) => item.path))];
    if (from.length === 0) return [];
    const content = toYaml(wrapper && kind !== 'hook' ? { [wrapper]: entries } : entries);
    return [{ path: joinPath(base, name), content, from, data: { kind, wrapper, entries } }];
  };
  return [
    ...[...instructions].flatMap(([path, variants]) => instructionsDraft(path, variants, drafting, targets, rules)),
    ...documents.flatMap((group) => documentDrafts(group, drafting)),
    ...dataFile('hooks.yml', 'hook', hooksOf(ofKind('hook'), drafting), 'hooks'),
    ...dataFile('mcp.yml', 'mcp', servers('mcp'), 'mcpServers'),
    ...dataFile('lsp.yml', 'lsp', servers('lsp'), 'lspServers'),
    ...dataFile('permissions.yml', 'permission', permissionsOf(ofKind('permission'), found.variants, report)),
    ...(layout === 'workspace'
      ? hostFileDrafts(found.files, drafting)
      : found.files.map(({ asset }) => packageFileDraft(asset, base, moves))),
  ];
}

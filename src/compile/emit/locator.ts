import { posix } from 'node:path';
import { folderOf, isAtOrBelow, joinPath, resolveInside } from '../../base/paths.js';
import { getOrMake } from '../../formats/values.js';
import type { Adapter, Emitters } from '../../model/contract.js';
import type { Item, ResolvedAsset } from '../../model/items.js';
import { emitterFor } from './names.js';

export interface Location {
  readonly path: string;
  /** The package files that must be there for it. */
  readonly needs: readonly ResolvedAsset[];
}

export interface LocatorInput {
  /** In order, each that may have a file at or below the path. */
  itemsAround(path: string): readonly Item[];
  readonly emitters: Emitters;
  readonly files: readonly ResolvedAsset[];
  readonly root: string;
  readonly neighbours: readonly Adapter[];
  /** The package's folder in the project, where links may leave it. */
  readonly base?: string;
  /** The sub-folder that is being built into. Links may leave it for the project around it. */
  readonly folder?: string;
  placeFile(file: ResolvedAsset): string;
}

type Locations = Map<string, { readonly path: string; readonly needs: ResolvedAsset[] }>;

/** Adds `from` and, as long as their names agree, the folders above it. */
function add(locations: Locations, from: string, to: string, file?: ResolvedAsset): void {
  if (!locations.has(from)) locations.set(from, { path: to, needs: [] });
  if (file) locations.get(from)?.needs.push(file);
  const name = from.slice(from.lastIndexOf('/'));
  if (from.includes('/') && to.endsWith(name)) add(locations, folderOf(from), folderOf(to), file);
}

function locationsOf(item: Item, { emitters, neighbours, base }: LocatorInput): Locations {
  const locations: Locations = new Map();
  const output = emitterFor(emitters, item.kind).path?.(item);
  // A rule that joins the instructions has no file of its own but its source.
  if (output === undefined && item.kind === 'rule' && base !== undefined)
    locations.set(item.path, { path: posix.join(base, item.path), needs: [] });
  if (output === undefined) return locations;
  add(locations, item.path, output);
  if (item.kind !== 'skill') return locations;
  for (const { path } of item.files) {
    const own = emitters.skill.companion?.(path, item, neighbours) ?? path;
    add(locations, joinPath(folderOf(item.path), path), joinPath(folderOf(output), own));
  }
  return locations;
}

/** Says where a path of the source lands in the output. */
export function createLocator(input: LocatorInput): (path: string) => Location | undefined {
  const ofFiles: Locations = new Map();
  for (const file of input.files) add(ofFiles, file.path, input.placeFile(file), file);
  const ofItems = new Map<Item, Locations>();
  const found = new Map<string, Location | undefined>();
  const amongItems = (path: string): Location | undefined => {
    for (const item of input.itemsAround(path)) {
      const location = getOrMake(ofItems, item, () => locationsOf(item, input)).get(path);
      if (location) return location;
    }
    return undefined;
  };
  const find = (path: string): Location | undefined => {
    const ofItem = getOrMake(found, path, amongItems);
    const ofFile = ofFiles.get(path);
    return ofItem && ofFile ? { path: ofItem.path, needs: ofFile.needs } : (ofItem ?? ofFile);
  };
  return (path) => {
    const inside = resolveInside('', path);
    if (inside === '') return { path: input.root, needs: input.files };
    if (inside !== undefined) return find(inside);
    if (input.base === undefined) return undefined;
    // A skill may lie outside the source folder.
    const isOuter = input
      .itemsAround(path)
      .some(({ kind, path: own }) => kind === 'skill' && isAtOrBelow(path, folderOf(own)));
    const isInProject = resolveInside(joinPath(input.folder ?? '', input.base), path) !== undefined;
    const inProject = posix.join(input.base, path).replace(/^\.$/, '');
    return (isOuter ? find(path) : undefined) ?? (isInProject ? { path: inProject, needs: [] } : undefined);
  };
}

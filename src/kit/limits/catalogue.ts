import { folderOf, joinPath, lastSegment, upFrom } from '../../base/paths.js';
import { isEnvFile } from '../../base/secrets.js';
import { addTo } from '../../formats/values.js';
import type { Item, ResolvedAsset } from '../../model/items.js';
import type { ResolvedPackage } from '../../model/package.js';

const catalogues = new WeakMap<ResolvedPackage, Catalogue>();

/** A package by path, so that no question about one walks through all of them. Files go by their path in the source. */
export class Catalogue {
  private readonly files = new Map<string, ResolvedAsset>();
  private readonly below = new Map<string, ResolvedAsset[]>();
  private readonly byName = new Map<string, ResolvedAsset[]>();
  /** By its file, and a skill by its folder too. */
  private readonly items = new Map<string, Item>();
  private readonly holdsItems = new Set(['']);

  private constructor({ files, items }: ResolvedPackage) {
    for (const file of files) this.add(file);
    for (const item of items) {
      if (!this.items.has(item.path)) this.items.set(item.path, item);
      for (const path of upFrom(item.path)) this.holdsItems.add(path);
      if (item.kind !== 'skill') continue;
      this.items.set(folderOf(item.path), item);
      for (const file of item.files) this.add({ ...file, path: joinPath(folderOf(item.path), file.path) });
    }
  }

  static of(source: ResolvedPackage): Catalogue {
    const catalogue = catalogues.get(source) ?? new Catalogue(source);
    catalogues.set(source, catalogue);
    return catalogue;
  }

  fileAt(path: string): ResolvedAsset | undefined {
    return this.files.get(path);
  }

  /** The file at `path`, or those in that folder. A folder that holds items, such as the root, is no thing to copy. */
  filesAt(path: string): readonly ResolvedAsset[] {
    const file = this.files.get(path);
    if (this.holdsItems.has(path)) return [];
    return file ? [file] : (this.below.get(path) ?? []);
  }

  filesNamed(name: string): readonly ResolvedAsset[] {
    return this.byName.get(name) ?? [];
  }

  itemAt(path: string): Item | undefined {
    return this.items.get(path);
  }

  /** The skill that has `path` among its companions. */
  ownerOf(path: string): Item | undefined {
    for (const folder of upFrom(folderOf(path))) {
      const item = this.items.get(folder);
      if (item) return item.path === path ? undefined : item;
    }
    return undefined;
  }

  private add(file: ResolvedAsset): void {
    if (isEnvFile(file.path) || this.files.has(file.path)) return;
    this.files.set(file.path, file);
    addTo(this.byName, lastSegment(file.path), file);
    for (const folder of upFrom(folderOf(file.path))) addTo(this.below, folder, file);
  }
}

import { type Report, warning } from '../../diagnostics/diagnostic.js';
import { startOf } from '../../diagnostics/place.js';
import { kebabCase, lastSegment, resolveInside } from '../../files/names.js';
import { childOf, type Data, withValue } from '../../formats/data.js';
import { type Fields, isMap } from '../../formats/values.js';
import type { SourceItem } from '../../model/items.js';
import { readDocument } from '../../read/documents.js';
import { readMarkdownFiles, readSkill, readSkills } from '../../read/folders.js';
import type { Shelf } from '../../read/shelf.js';

/** A plugin folder in Claude's style: a manifest whose keys may point at components elsewhere. */
export class PluginFolder {
  readonly manifest: Data<Fields>;
  /** The folder's or archive's name, for a plugin with no manifest. */
  readonly fallbackName: string;

  /** Takes the first of `manifests` that exists; else `entry`, a marketplace's row, stands in. */
  constructor(
    readonly shelf: Shelf,
    manifests: readonly string[],
    readonly report: Report,
    entry?: Data,
  ) {
    const { origin, files } = shelf.tree;
    const path = manifests.find((candidate) => files.has(candidate));
    const data = path === undefined ? entry : shelf.takeData(path, report);
    const { source: _source, strict: _strict, ...fromEntry } = isMap(entry?.value) ? entry.value : {};
    const value = path !== undefined && isMap(data?.value) ? data.value : fromEntry;
    this.manifest = data ? withValue(data, value) : { value, at: () => startOf(origin) };
    this.fallbackName =
      kebabCase((origin.split(/[\\/]/).at(-1) ?? '').replace(/\.(zip|plugin|tgz|tar\.gz)$/i, '')) || 'plugin';
  }

  /** The paths under a manifest key, from the plugin root; undefined if the key is absent. One that is missing is reported. */
  pathsOf(key: string): string[] | undefined {
    const value = this.manifest.value[key];
    if (value === undefined) return undefined;
    const present = [...this.shelf.tree.files.keys()];
    return [value].flat().flatMap((typed) => {
      if (typeof typed !== 'string') return [];
      const path = resolveInside('', typed);
      if (path === '' || present.some((file) => file === path || file.startsWith(`${path}/`))) return [path ?? ''];
      const message = `"${key}" names "${typed}", which is not in the plugin.`;
      this.report(warning('path-missing', message, 'Correct the path, or remove it.', this.manifest.at(key)));
      return [];
    });
  }

  /** Each path is one skill's folder, or a folder of skills. */
  skills(paths: readonly string[]): SourceItem<'skill'>[] {
    const reading = { report: this.report };
    return paths.flatMap((path) => {
      const { name = this.fallbackName } = path === '' ? this.manifest.value : { name: lastSegment(path) };
      const single = readSkill(this.shelf, path, reading, { name: String(name) });
      return single.length > 0 ? single : readSkills(this.shelf, path, reading);
    });
  }

  /** Each path is one file, or a folder of them. */
  documents<K extends 'rule' | 'agent' | 'command'>(
    kind: K,
    paths: readonly string[],
    ending = /\.md$/i,
  ): SourceItem<K>[] {
    const reading = { report: this.report };
    return paths.flatMap((path) => {
      const file = this.shelf.take(path);
      if (!file) return readMarkdownFiles(this.shelf, kind, path, reading, ending);
      const document = readDocument({ kind, name: lastSegment(path).replace(ending, ''), path, file }, reading);
      return document ? [document as SourceItem<K>] : [];
    });
  }

  /** The data for a manifest key: the files in `defaults`, the files it names, and what it holds inline. */
  data(key: string, defaults: readonly string[]): { data: Data; path: string }[] {
    const files = [...defaults, ...(this.pathsOf(key) ?? [])].flatMap((path) => {
      const data = this.shelf.takeData(path, this.report);
      return data ? [{ data, path }] : [];
    });
    const given = childOf(this.manifest, key);
    const parts = Array.isArray(given.value) ? given.value.map((_, index) => childOf(given, index)) : [given];
    return [...files, ...parts.filter(({ value }) => isMap(value)).map((data) => ({ data, path: 'plugin.json' }))];
  }
}

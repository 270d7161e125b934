import type { Place, Report } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import type { Adapter } from '../emit/contract.js';
import { folderOf, joinPath } from '../files/names.js';
import { lookUp, mapStrings, mapValues } from '../formats/values.js';
import {
  type Asset,
  type Item,
  isFor,
  type LayoutName,
  type ResolvedAsset,
  type Segments,
  type SourceItem,
} from '../model/items.js';
import type { Package } from '../model/package.js';
import { interpolate, type Namespaces } from './interpolate.js';

/** What a run knows beyond its packages. */
export interface Surroundings {
  readonly projectDir: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Every adapter that could be named, configured or not. */
  readonly adapters: readonly Adapter[];
}

/** Applies one target's `targets:`, `override:`, blocks and variables to one package. */
export class Resolver {
  private readonly namespaces: Namespaces;

  constructor(
    private readonly source: Package,
    private readonly target: string,
    private readonly layout: LayoutName,
    surroundings: Surroundings,
  ) {
    const values = mapValues(source.meta.variables ?? {}, (variable) => variable.default);
    this.namespaces = { agloom: { ROOT: '${CLAUDE_PLUGIN_ROOT}' }, env: surroundings.env, values };
  }

  /** Undefined if the item is not for this target or layout. */
  item(source: SourceItem, report: Report): Item | undefined {
    const { audience, layouts, overrides, ...shared } = source;
    if (!isFor(audience, this.target) || (layouts && !layouts.includes(this.layout))) return undefined;
    const fill = (text: string): string => this.fill(text, source.at, report);
    const final = mapStrings(lookUp(overrides, this.target) ?? {}, fill);
    const kept = Object.entries(source.fields).filter(([key]) => !Object.hasOwn(final, key));
    const item = { ...shared, source, final, fields: mapStrings(Object.fromEntries(kept), fill) };
    if (!('segments' in source)) return item as Item;
    return {
      ...item,
      name:
        source.kind === 'command' && typeof final.name === 'string'
          ? joinPath(folderOf(source.name), final.name)
          : source.name,
      body: fill(this.select(source.segments)),
      ...(source.kind === 'skill' && { files: source.files.map((file) => this.asset(file, report)) }),
    } as Item;
  }

  asset({ file, segments, ...rest }: Asset, report: Report): ResolvedAsset {
    const at = startOf(file.origin);
    const content = segments ? this.fill(this.select(segments), at, report) : file;
    return { ...rest, at, content, executable: file.executable };
  }

  private select(segments: Segments): string {
    return segments.reduce((text, segment) => (isFor(segment.audience, this.target) ? text + segment.text : text), '');
  }

  private fill(text: string, at: Place, report: Report): string {
    return this.source.format ? text : interpolate(text, this.namespaces, at, report);
  }
}

import { folderOf, upFrom } from '../../base/paths.js';
import { addTo, getOrMake } from '../../formats/values.js';
import { type Item, KINDS, type Kind, type SourceItem } from '../../model/items.js';
import type { ResolvedPackage } from '../../model/package.js';
import { isCallable } from '../../read/references/lexicon.js';
import type { Footprint, Trace } from '../trace.js';

/** What is the same for each target's roster. */
class Census {
  readonly awake: SourceItem[] = [];
  readonly resting = new Map<SourceItem, Footprint>();
  /** Both hold places in `sources`: the items at or below a path, and the skills whose folder it is. */
  private index?: Record<'below' | 'skills', Map<string, number[]>>;
  private readonly answers = new Map<string, readonly SourceItem[]>();

  constructor(
    readonly sources: readonly SourceItem[],
    readonly trace?: Trace,
  ) {
    for (const source of sources) {
      const footprint = trace?.restingAs(source);
      if (footprint) this.resting.set(source, footprint);
      else this.awake.push(source);
    }
  }

  /** In order, the items of which the path may be a file, or a folder that holds one. */
  touching(path: string): readonly SourceItem[] {
    return getOrMake(this.answers, path, () => this.search(path));
  }

  private search(path: string): SourceItem[] {
    if (!this.index) {
      const [below, skills] = [new Map(), new Map()];
      this.sources.forEach(({ kind, path: own }, place) => {
        for (const up of upFrom(own)) addTo(below, up, place);
        if (kind === 'skill') addTo(skills, folderOf(own), place);
      });
      this.index = { below, skills };
    }
    const { below, skills } = this.index;
    const places = new Set([
      ...(below.get(path) ?? []),
      ...[...upFrom(path), ''].flatMap((up) => skills.get(up) ?? []),
    ]);
    return [...places].sort((left, right) => left - right).map((place) => this.sources[place] as SourceItem);
  }
}

const censuses = new WeakMap<readonly SourceItem[], Census>();

/** A package's items as one target sees them. One that rests is resolved only once it is asked for. */
export class Roster {
  private readonly census: Census;
  private readonly items = new Map<SourceItem, Item | undefined>();

  constructor(
    sources: readonly SourceItem[],
    private readonly target: string,
    private readonly resolve: (source: SourceItem) => Item | undefined,
    private readonly trace?: Trace,
  ) {
    const known = censuses.get(sources);
    this.census = known && known.trace === trace ? known : new Census(sources, trace);
    censuses.set(sources, this.census);
  }

  /** Those to resolve and emit. */
  get awake(): readonly SourceItem[] {
    return this.census.awake;
  }

  /** Takes the items that are awake, as they now stand. */
  seat(items: readonly Item[]): void {
    for (const item of items) this.items.set(item.source, item);
  }

  /** Undefined if it is not for this target. */
  itemOf(source: SourceItem): Item | undefined {
    if (!this.items.has(source) && this.restsHere(source)) this.items.set(source, this.resolve(source));
    return this.items.get(source);
  }

  /** In order: those that are awake, and of the resting ones at least those that are wanted. */
  including(isWanted: (footprint: Footprint) => boolean): Item[] {
    this.census.resting.forEach((footprint, source) => {
      if (isWanted(footprint)) this.itemOf(source);
    });
    return this.census.sources.flatMap((source) => this.items.get(source) ?? []);
  }

  /** In order, each that may have a file at or below the path. */
  around(path: string): Item[] {
    return this.census.touching(path).flatMap((source) => this.itemOf(source) ?? []);
  }

  /** Each under its final name, which a resting one has from the start. */
  get outline(): (Item | SourceItem)[] {
    return this.census.sources
      .map((source) => (this.restsHere(source) ? source : this.items.get(source)))
      .filter((item) => item !== undefined);
  }

  /** The skills that have this file are not to rest. */
  tieOwnersOf(path: string): void {
    for (const source of this.trace ? this.census.touching(path) : [])
      if (source.kind === 'skill') this.trace?.tie(source);
  }

  names(): ResolvedPackage['names'] {
    const names = Object.fromEntries(KINDS.map((kind) => [kind, new Set<string>()])) as Record<Kind, Set<string>>;
    for (const { kind, name } of this.outline) names[kind].add(name);
    const { trace } = this;
    if (!trace) return names;
    return new Proxy(names, {
      get(all, kind: Kind) {
        // These cannot change while any item rests.
        if (!isCallable({ kind } as SourceItem)) trace.read(kind);
        return all[kind];
      },
    });
  }

  private restsHere(source: SourceItem): boolean {
    return this.census.resting.get(source)?.targets.includes(this.target) ?? false;
  }
}

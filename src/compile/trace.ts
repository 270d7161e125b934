// What each skill, agent and command has to do with the rest of a build. The next build lets those rest that no edit
// reaches: it neither reads nor emits them, and is right as long as all that they could see is as it was.
import type { Diagnostic } from '../base/diagnostic.js';
import type { SourceFile } from '../base/tree.js';
import type { SourceItem } from '../model/items.js';
import { isCallable } from '../read/references/lexicon.js';
import { ownNameOf } from '../read/unread.js';

export interface Footprint {
  /** Its own file, and then its companions. Absolute. */
  readonly files: readonly string[];
  /** From the project's root. Filled in once the plan stands. */
  readonly outputs: string[];
  readonly ownName?: string;
  /** The other files that it drew in, and the kinds of item that it asked about. */
  readonly reads: string[];
  /** The targets that it is for. */
  readonly targets: string[];
  /** All that other items can see of it. */
  face: string;
  /** What it adds to things that items make together, by topic. A value may come more than once. */
  readonly notes: Record<string, string[]>;
  /** It has more to do with the rest than can be noted here, so it never rests. */
  isTied?: boolean;
}

/** What was found in one folder of sources. A stamp keeps all of it but the way to read each file. */
export interface Walk {
  readonly files: readonly (readonly [path: string, file: Omit<SourceFile, 'read'> & Partial<SourceFile>])[];
  readonly diagnostics: readonly Diagnostic[];
}

export class Trace {
  /** By folder. */
  readonly walks: Record<string, Walk> = {};
  /** Those of the items that this build emits, by their file. */
  readonly footprints = new Map<string, Footprint>();
  /** What any item can see, beside the faces of the others. */
  readonly facts: string[] = [];
  /** One of the resting items had to be emitted after all. */
  isSpoiled = false;
  private current?: Footprint;
  private filesAtRest?: ReadonlySet<string>;

  constructor(
    /** By the item's file. */
    readonly resting: ReadonlyMap<string, Footprint> = new Map(),
    /** Those of the last build, since which no file has come or gone. */
    readonly earlierWalks: Readonly<Record<string, Walk>> = {},
  ) {}

  /** Each folder of sources asks for them. */
  get restingFiles(): ReadonlySet<string> {
    this.filesAtRest ??= new Set([...this.resting.values()].flatMap(({ files }) => files));
    return this.filesAtRest;
  }

  restingAs(item: SourceItem): Footprint | undefined {
    return this.resting.size > 0 && isCallable(item) ? this.resting.get(item.at.file) : undefined;
  }

  /** Undefined for an item that rests, and for the kinds that never do. */
  footprintOf(item: SourceItem): Footprint | undefined {
    if (!isCallable(item) || this.restingAs(item)) return undefined;
    let footprint = this.footprints.get(item.at.file);
    if (!footprint) {
      const files = [item.at.file, ...(item.kind === 'skill' ? item.files.map(({ file }) => file.origin) : [])];
      footprint = { files, outputs: [], ownName: ownNameOf(item), reads: [], targets: [], face: '', notes: {} };
      this.footprints.set(item.at.file, footprint);
    }
    return footprint;
  }

  /** Puts all that `work` reads, notes and reports down to `item`. */
  during<T>(item: SourceItem, work: () => T): T {
    const outer = this.current;
    this.current = this.footprintOf(item);
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  read(fileOrKind: string): void {
    if (this.current && !this.current.reads.includes(fileOrKind)) this.current.reads.push(fileOrKind);
  }

  /** Default: the item at hand. */
  tie(item?: SourceItem): void {
    const footprint = item ? this.footprintOf(item) : this.current;
    if (footprint) footprint.isTied = true;
    else if (item && this.restingAs(item)) this.isSpoiled = true;
  }

  /** A resting item's diagnostics are known by their place, so one with another place ties it. */
  heed({ at }: Diagnostic): void {
    if (this.current && !this.current.files.includes(at?.file ?? '')) this.tie();
  }

  note(topic: string, value: string): void {
    if (!this.current) return;
    this.current.notes[topic] ??= [];
    this.current.notes[topic].push(value);
  }

  /** What the resting items once noted. */
  noted(topic: string): string[] {
    const values = new Set<string>();
    this.resting.forEach(({ notes }) => {
      for (const value of notes[topic] ?? []) values.add(value);
    });
    return [...values];
  }
}

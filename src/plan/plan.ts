import type { Place } from '../diagnostics/diagnostic.js';
import type { Entry } from '../emit/output.js';
import type { OutputFile } from '../files/tree.js';

interface Owned {
  /** The targets that want it. It goes with the last of them. */
  readonly owners: readonly string[];
  /** The source that it came from. */
  readonly at?: Place;
}

export interface PlannedFile extends OutputFile, Owned {
  /** Joined from passages: instructions, which can also live in a section of a hand-written file. */
  readonly joined?: boolean;
}

export interface PlannedEntry extends Entry, Owned {}

/** Everything that a set of targets wants below one root. No path is in both maps. */
export interface Plan {
  readonly files: ReadonlyMap<string, PlannedFile>;
  /** Our entries in files that we share with the user, by path. */
  readonly shared: ReadonlyMap<string, readonly PlannedEntry[]>;
}

/** Absolute paths. */
export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
  readonly unchanged: number;
}

export interface Settled {
  /** Absolute, with a separator at its end. */
  readonly root: string;
  /** The planned files, from there. */
  readonly paths: readonly string[];
  /** Those that this build wrote. */
  readonly written: ReadonlySet<string>;
  /** When the last of them got its content, on the clock of `Date.now`. */
  readonly writtenAt: number;
  /** False once another build has written. */
  isCurrent(): boolean;
}

export interface Scope {
  /** The folder that the paths start from. */
  readonly root: string;
  /** Absolute files and folders that were read as source, and are never written. */
  readonly sources: readonly string[];
  /** Only these targets' files and entries are written or removed. Default: all, also those no longer configured. */
  readonly only?: readonly string[];
  /** Replace files that we did not write, keeping a backup. */
  readonly force?: boolean;
  /** Write each file again, also one that is up to date. */
  readonly rewrite?: boolean;
  /** Whole files that are wanted too, and known to be as the last build left them. They are not looked at. */
  readonly kept?: ReadonlySet<string>;
  /** Put our instructions in a marked section of a hand-written file. */
  readonly sections?: boolean;
  /** Tells our section from those of other projects in the same file. */
  readonly sectionName?: string;
  /** Whether a path lies in a folder that is now someone else's. What we once wrote there is given up, not removed. */
  isApart?(path: string): boolean;
}

export interface WriteRequest extends Scope {
  /** The folder that holds `generated.json`. */
  readonly stateDir: string;
  /** The folder whose lock is taken, if other projects write below `root` too. Default: `stateDir`. */
  readonly lockDir?: string;
  readonly mode: 'write' | 'dry-run' | 'check';
  /** Keep a marked block in `.gitignore`. */
  readonly gitignore?: boolean;
  /** Whether a clone lacks the file at this path, so that its absence is no drift. */
  isIgnored?(path: string): boolean;
  /** The folders of whole files, each with its targets, in which marks stand in for a lost record. */
  readonly folders?: ReadonlyMap<string, readonly string[]>;
  /** Called after a write that had nothing to report, once the folder is known to match the plan. */
  onSettled?(settled: Settled): void;
}

export interface Written {
  readonly files?: Changes;
  /** The folder that holds what was replaced of the user's, from the working directory. */
  readonly backup?: string;
  /** Under `check`, a unified diff for each file that is out of date. */
  readonly diffs?: readonly string[];
}

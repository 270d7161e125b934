import {
  chmodSync,
  cpSync,
  linkSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
  writeSync,
  writevSync,
} from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { bytesOf, type Content, isArchive, sizeOf } from '../../base/content.js';
import { isFolder as leadsToFolder, realPath } from '../paths.js';
import { codeOf, overwrite, patiently, rename } from '../rename.js';
import type { Change } from './change.js';
import { Drafts } from './drafts.js';
import type { Spot } from './site.js';

/** The mode of the file that is replaced, so that a private file stays private. */
function keptMode({ spot: { stats }, executable }: Change): number | undefined {
  if (!stats?.isFile()) return undefined;
  const mode = stats.mode & 0o777;
  if (executable === undefined) return mode;
  return executable ? mode | ((mode & 0o444) >> 2) : mode & 0o666;
}

/** An archive goes out without a buffer of its own, which spares the garbage collector. */
function write(descriptor: number, content: Content): void {
  const done = isArchive(content) ? writevSync(descriptor, content.chunks) : writeSync(descriptor, bytesOf(content));
  if (done < sizeOf(content)) writeFileSync(descriptor, bytesOf(content).subarray(done));
}

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** A rename cannot cross file systems, so there the copy is made beside its goal first. */
function moveAcross(from: string, to: string): void {
  try {
    rename(from, to);
  } catch (cause) {
    if (codeOf(cause) !== 'EXDEV') throw cause;
    const beside = join(dirname(to), `.${basename(to)}.agloom-draft`);
    rmSync(beside, { recursive: true, force: true });
    try {
      cpSync(from, beside, { recursive: true, verbatimSymlinks: true });
      rename(beside, to);
    } finally {
      rmSync(beside, { recursive: true, force: true });
    }
  }
}

function move(from: string, to: string): void {
  try {
    moveAcross(from, to);
  } catch (cause) {
    // On Windows the same code says that the file is held open.
    if (codeOf(cause) !== 'EBUSY' || process.platform === 'win32' || !isFile(from) || !isFile(to)) throw cause;
    overwrite(to, readFileSync(from));
  }
}

/** False on another file system, or on one without hard links. */
function tryHardLink(file: string, copy: string): boolean {
  try {
    linkSync(file, copy);
    return true;
  } catch {
    return false;
  }
}

/** Windows lets few users make a link. Anyone may make a junction, or a second name for the link itself. */
function duplicateLink(link: string, copy: string): void {
  try {
    symlinkSync(readlinkSync(link), copy);
  } catch (cause) {
    if (codeOf(cause) !== 'EPERM') throw cause;
    if (leadsToFolder(link)) symlinkSync(realPath(link), copy, 'junction');
    else if (!tryHardLink(link, copy)) writeFileSync(copy, isFile(link) ? readFileSync(link) : readlinkSync(link));
  }
}

/** Puts what is at `spot` at `copy` too. With `mayShare`, the two may be one file. */
export function duplicate({ file, stats }: Spot, copy: string, mayShare: boolean): void {
  // Node 22's cpSync takes a link to a folder for that folder.
  if (stats?.isSymbolicLink()) duplicateLink(file, copy);
  else if (!mayShare || !tryHardLink(file, copy)) cpSync(file, copy, { preserveTimestamps: true });
}

/** One step of a commit: a file that goes, or a file or new folder that takes its place. */
interface Step {
  readonly goal: string;
  readonly draft?: string;
  /** Where the file that was there is kept until all is done. */
  readonly old?: string;
  /** An emptied folder is there. */
  readonly isFolder?: boolean;
}

function takeBack({ goal, old, isFolder }: Step): void {
  if (old) {
    mkdirSync(dirname(goal), { recursive: true });
    move(old, goal);
  } else {
    rmSync(goal, { recursive: true, force: true });
    if (isFolder) mkdirSync(goal);
  }
}

/**
 * New content is written out of sight first, so a full disk changes nothing. A rename then puts each file in its place
 * in one step; a new folder takes one rename for all that it holds.
 */
export class Stage {
  /** Both by goal, in the order of the changes. Through a link, two paths can have one goal. */
  private readonly removals = new Map<string, Step>();
  private readonly arrivals = new Map<string, Step>();
  private readonly taken: Step[] = [];
  private readonly drafts: Drafts;

  /** `folder` does not exist yet. */
  constructor(
    folder: string,
    changes: readonly Change[],
    private readonly fixesModes = false,
  ) {
    mkdirSync(folder);
    this.drafts = new Drafts(folder);
    for (const { spot, content } of changes) {
      const goal = spot.newFolder ?? spot.file;
      const steps = content === undefined ? this.removals : this.arrivals;
      if (steps.has(goal)) continue;
      const draft = folder + sep + (this.arrivals.size + this.removals.size);
      const isFolder = spot.stats?.isDirectory();
      const old = spot.stats && !isFolder ? `${draft}-old` : undefined;
      if (old) duplicate(spot, old, true);
      steps.set(goal, content === undefined ? { goal, old } : { goal, draft, old, isFolder });
    }
  }

  /** `contentOf` is asked for each change just as it is written. */
  fill(changes: readonly Change[], contentOf: (change: Change) => Content): Promise<void> {
    const drafts = changes.map((change) => {
      const { spot, executable } = change;
      const goal = spot.newFolder ?? spot.file;
      const file = this.arrivals.get(goal)?.draft + spot.file.slice(goal.length);
      const kept = this.fixesModes ? undefined : keptMode(change);
      return { change, file, kept, mode: kept ?? (executable ? 0o777 : 0o666) & (this.fixesModes ? 0o755 : 0o777) };
    });
    return this.drafts.make(drafts, ({ change, file, kept }, descriptor) => {
      write(descriptor, contentOf(change));
      if (kept !== undefined) chmodSync(file, kept);
    });
  }

  publish(): void {
    for (const step of [...this.removals.values(), ...this.arrivals.values()]) {
      // The comparison found no file that stays in a folder that makes way for a file.
      if (step.isFolder) rmSync(step.goal, { recursive: true });
      if (step.draft) move(step.draft, step.goal);
      else patiently(() => unlinkSync(step.goal));
      this.taken.push(step);
    }
  }

  /** Takes back the steps of a `publish` that failed. False if the system refused that too. */
  rollBack(): boolean {
    let isWhole = true;
    for (const step of this.taken.reverse()) {
      try {
        takeBack(step);
      } catch {
        isWhole = false;
      }
    }
    return isWhole;
  }
}

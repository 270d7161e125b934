import { posix } from 'node:path';
import { folderOf, followPath, joinPath, relativePath } from '../../base/paths.js';
import { splice } from '../../formats/markdown.js';
import { ROOT_PATH, ROOT_VARIABLE } from '../../model/variables.js';
import { isLive, linkCandidates, relinked } from '../../read/references/links.js';

const AT_PATH = /(?<=^|\s)@([\w.][\w./-]*\w)/g;

/** Where each imported file goes, so that links and paths to it can follow. */
export class Moves {
  private readonly places = new Map<string, string>();
  private readonly rebuilt = new Set<string>();

  /** All paths start at one root: the project's for a workspace, the package's own for a package. */
  constructor(private readonly exists: (path: string) => boolean = () => false) {}

  add(from: string, to: string): void {
    if (!this.places.has(from)) this.places.set(from, to);
    if (from.includes('/') && to.endsWith(from.slice(from.lastIndexOf('/')))) this.add(folderOf(from), folderOf(to));
  }

  /** The build puts a file at this path again. */
  rebuild(path: string): void {
    this.rebuilt.add(path);
  }

  /** `text` with its links right for the new place of the file `from`. With `isInPlace`, it goes on naming the hosts' files. */
  relink(text: string, from: string, isInPlace = false): string {
    const [before, after] = [folderOf(from), folderOf(this.places.get(from) ?? from)];
    const edits = linkCandidates(text).flatMap((link) => {
      const old = followPath(before, link.path);
      const target = isInPlace && this.rebuilt.has(old) ? old : (this.places.get(old) ?? old);
      const isSound = target === followPath(after, link.path);
      // A link that led nowhere may be meant from the project's root, and stays as typed.
      if (isSound || old.startsWith('../') || !(this.places.has(old) || this.exists(old))) return [];
      if (!isLive(text, link)) return [];
      return [relinked(link, relativePath(after, target))];
    });
    return this.reroot(splice(text, edits));
  }

  /** Instructions from the file `from`, with each `@path` that names a file starting at `folder`. */
  reimport(text: string, from: string, folder: string): string {
    if (folderOf(from) === folder) return text;
    return text.replace(AT_PATH, (whole, path: string) => {
      const target = posix.join(folderOf(from), path);
      return this.exists(target) ? `@${relativePath(folder, target)}` : whole;
    });
  }

  /** `text` with each `${CLAUDE_PLUGIN_ROOT}/path` following its file. */
  reroot(text: string): string {
    return text.replace(ROOT_PATH, (whole, tail = '') => {
      const [, path = '', punctuation = ''] = /^\/(.*?)([/.:!?]*)$/.exec(tail) ?? [];
      const target = this.places.get(path) ?? path;
      return target === path ? whole : joinPath(ROOT_VARIABLE, target) + punctuation;
    });
  }
}

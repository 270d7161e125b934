import { readFileSync, type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import { bufferOf } from '../base/buffer.js';
import { sameContent } from '../base/content.js';
import { attempt, costing, error, type Report } from '../base/diagnostic.js';
import { enforceLimit } from '../base/limits.js';
import { LINK_FAULTS } from '../base/link-faults.js';
import { compareText, isAtOrBelow, isClutter, joinPath } from '../base/paths.js';
import { startOf } from '../base/place.js';
import type { FileTree, SourceFile } from '../base/tree.js';
import type { Walk } from '../compile/trace.js';
import { entriesOf } from './folders.js';
import { isExecutable } from './modes.js';
import { targetOf } from './paths.js';

/** Files up to this size are read once for all targets. */
const KEPT_BYTES = 128 * 1024;

export interface WalkOptions {
  /** Leaves out a file or a whole folder, by its path in the tree. */
  readonly skip?: (path: string, isFolder: boolean) => boolean;
  /** The folder is someone else's: a link that leads out of it is reported and left out. */
  readonly confined?: boolean;
}

/** A small file is read once. Most are only wanted as text, and then their bytes are not kept. */
class DiskFile implements SourceFile {
  #bytes?: Uint8Array;
  #text?: string | false;

  constructor(
    readonly origin: string,
    readonly executable: boolean,
    readonly size: number,
  ) {}

  get text(): string | undefined {
    if (this.#text === undefined && this.size <= KEPT_BYTES) {
      const text = this.#bytes ? bufferOf(this.#bytes).toString() : readFileSync(this.origin, 'utf8');
      // It may stand for bytes that are no UTF-8.
      this.#text = !text.includes('\ufffd') && text;
    }
    return this.#text === false ? undefined : this.#text;
  }

  readonly read = (): Uint8Array => {
    const bytes = this.#bytes ?? (typeof this.#text === 'string' ? Buffer.from(this.#text) : readFileSync(this.origin));
    if (bytes.length <= KEPT_BYTES) this.#bytes = bytes;
    return bytes;
  };
}

export function diskFile(origin: string, stats: Stats = statSync(origin)): SourceFile {
  return new DiskFile(origin, isExecutable(origin, stats), stats.size);
}

/** The real path that the link at `origin` leads to; undefined, after a report, if it must not be followed. */
function follow(origin: string, above: readonly string[], confined: boolean, report: Report): string | undefined {
  const real = targetOf(origin);
  const [root = ''] = above;
  if (real === undefined) report({ ...LINK_FAULTS.dangling(origin), severity: confined ? 'warning' : 'error' });
  else if (confined && (!isAtOrBelow(real, root) || real.slice(root.length).split(sep).includes('.git')))
    report(LINK_FAULTS.outside(origin));
  else if (above.some((folder) => isAtOrBelow(folder, real))) report(LINK_FAULTS.cycle(origin));
  else return real;
  return undefined;
}

/** The files below `root`, without editors' and systems' clutter. Throws a `Failure` if there are too many. */
export function diskTree(root: string, report: Report, { skip, confined = false }: WalkOptions = {}): FileTree {
  const files: [string, SourceFile][] = [];
  let count = 0;
  /** `above` are the real paths of the folders from `root` down to this one. */
  const walk = (folder: string, absolute: string, above: readonly string[]): void => {
    enforceLimit('folderDepth', above.length - 1, absolute);
    for (const entry of entriesOf(absolute, (found) => report({ ...found, severity: 'warning' }))) {
      if (isClutter(entry.name)) continue;
      const path = joinPath(folder, entry.name.normalize());
      const origin = absolute + sep + entry.name;
      const isLink = entry.isSymbolicLink();
      const isFolder = isLink ? targetOf(origin) !== undefined && statSync(origin).isDirectory() : entry.isDirectory();
      if (skip?.(path, isFolder)) continue;
      count += 1;
      enforceLimit('fileCount', count, root);
      const real = isLink ? follow(origin, above, confined, report) : above.at(-1) + sep + entry.name;
      if (real === undefined) continue;
      if (isFolder) walk(path, origin, [...above, real]);
      else addFile(path, origin);
    }
  };
  const addFile = (path: string, origin: string): void => {
    // An editor's temporary file may be gone by now. Pipes and sockets would never end.
    const stats = statSync(origin, { throwIfNoEntry: false });
    if (!stats?.isFile()) return;
    attempt(costing(report, { part: path }), () => {
      enforceLimit('fileBytes', stats.size, origin);
      files.push([path, diskFile(origin, stats)]);
    });
  };
  const realRoot = targetOf(root);
  if (realRoot !== undefined) walk('', root, [realRoot]);
  files.sort(([left], [right]) => compareText(left, right));
  for (const [index, [path, { origin }]] of files.entries()) {
    if (path !== files[index - 1]?.[0]) continue;
    const message = `Two files are called "${path}", with an accent encoded in two ways.`;
    report(error('file-ambiguous', message, 'Rename one of them.', startOf(origin)));
  }
  return { origin: root, files: new Map(files) };
}

type Known = Walk['files'][number][1];

const isReadable = (file: Known): file is SourceFile => file.read !== undefined;

function refresh(known: Known, isUnchanged: boolean): SourceFile {
  const { origin, executable, size } = known;
  if (isUnchanged) return isReadable(known) ? known : new DiskFile(origin, executable, size);
  const file = diskFile(origin);
  enforceLimit('fileBytes', file.size, origin);
  const isAlike = isReadable(known) && size <= KEPT_BYTES && file.executable === executable;
  return isAlike && sameContent(file, known) ? known : file;
}

/** The files of an earlier walk as they are now. A small one that is as it was stays the same object. */
export function refreshed(files: Walk['files'], unchanged: ReadonlySet<string>): FileTree['files'] {
  return new Map(files.map(([path, known]) => [path, refresh(known, unchanged.has(known.origin))]));
}

import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { error, type Report } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import { compareText, joinPath } from './names.js';
import type { FileTree, SourceFile } from './tree.js';

const CLUTTER = /^(\.git|\.DS_Store|Thumbs\.db|desktop\.ini|\._.*|\.#.*|#.*#|.*~|\..*\.sw[a-p])$/;

/** Files up to this size are read once for all targets. */
const KEPT_BYTES = 128 * 1024;

export interface WalkOptions {
  /** Leaves out a file or a whole folder, by its path in the tree. */
  readonly skip?: (path: string, isFolder: boolean) => boolean;
}

export function diskFile(origin: string, stats: Stats = statSync(origin)): SourceFile {
  let kept: Uint8Array | undefined;
  const read = (): Uint8Array => {
    const bytes = kept ?? readFileSync(origin);
    if (bytes.length <= KEPT_BYTES) kept = bytes;
    return bytes;
  };
  return { origin, executable: (stats.mode & 0o100) !== 0, size: stats.size, read };
}

export function diskTree(root: string, report: Report, { skip }: WalkOptions = {}): FileTree {
  const files: [string, SourceFile][] = [];
  const walk = (folder: string, ancestors: readonly number[]): void => {
    for (const name of readdirSync(join(root, folder))) {
      if (CLUTTER.test(name)) continue;
      const path = joinPath(folder, name);
      const origin = join(root, path);
      const stats = statSync(origin);
      if (skip?.(path, stats.isDirectory())) continue;
      if (stats.isFile()) files.push([path, diskFile(origin, stats)]);
      else if (ancestors.includes(stats.ino)) {
        report(
          error('symlink-cycle', 'This link leads to a folder that holds it.', 'Remove the link.', startOf(origin)),
        );
      } else if (stats.isDirectory()) walk(path, [...ancestors, stats.ino]);
    }
  };
  const stats = statSync(root, { throwIfNoEntry: false });
  if (stats) walk('', [stats.ino]);
  return { origin: root, files: new Map(files.sort(([left], [right]) => compareText(left, right))) };
}

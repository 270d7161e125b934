import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { fail } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import { posixRelative } from '../files/disk.js';
import { gitIgnoreOf } from '../files/git-ignore.js';
import { loadRelease, RECORD_FILE } from '../write/release-record.js';
import { isFolder } from './folders.js';

const OUR_LEFTOVERS = /^(\.agloom-.*|report\.html|\.DS_Store|\.gitkeep)$/;

/** Without links, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder + sep);
}

/** An output folder inside a source is not read, so it must hold nothing of that source. */
export function enforceApart(outDir: string, sources: readonly string[]): void {
  const out = realPath(outDir);
  for (const source of sources.map(realPath).filter((folder) => isWithin(out, folder))) {
    const isFree =
      out !== source &&
      (!isFolder(out) ||
        readdirSync(out).every((name) => OUR_LEFTOVERS.test(name)) ||
        loadRelease(join(out, RECORD_FILE)) ||
        gitIgnoreOf(source)(posixRelative(source, out), true));
    if (isFree) continue;
    const message = 'The output folder is part of the input, and holds files that are not from a release.';
    fail('path-unsafe', message, 'Choose another folder with --out.', startOf(outDir));
  }
}

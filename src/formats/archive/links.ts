import { bytesOf, sizeOf } from '../../base/content.js';
import type { Report } from '../../base/diagnostic.js';
import { LINK_FAULTS } from '../../base/link-faults.js';
import { folderOf, isAtOrBelow, joinPath, lastSegment, upFrom } from '../../base/paths.js';
import type { OutputFile } from '../../base/tree.js';
import { type Entry, EntryGuard } from './entries.js';

/** As on Linux. */
const MOST_HOPS = 40;
const LONGEST_PATH = 4096;

type Target = { readonly real: string } | { readonly fault: keyof typeof LINK_FAULTS };

/** The paths in each folder. */
function foldersOf(entries: readonly Entry[]): Map<string, Set<string>> {
  const folders = new Map<string, Set<string>>();
  for (const entry of entries) {
    for (const path of upFrom(entry.path))
      folders.set(folderOf(path), (folders.get(folderOf(path)) ?? new Set<string>()).add(path));
  }
  return folders;
}

/** The files as they would be seen in the unpacked folder: a copy of what each link names stands in its place. */
export function followLinks(entries: readonly Entry[], origin: string, report: Report): readonly OutputFile[] {
  if (!entries.some(({ link }) => link)) return entries;
  const byPath = new Map(entries.map((entry) => [entry.path, entry]));
  const folders = foldersOf(entries);
  const [first = '', second] = folders.get('') ?? [];
  // What leaves a wrapping folder has left the package.
  const root = second === undefined && folders.has(first) ? first : '';

  const targetOf = (path: string): Target => {
    const ahead = [lastSegment(path)];
    let real = folderOf(path);
    for (let hops = 0; ahead.length > 0; ) {
      const name = ahead.shift() ?? '';
      if (name === '.git' || (name === '..' && real === root)) return { fault: 'outside' };
      real = name === '..' ? folderOf(real) : joinPath(real, name === '.' ? '' : name);
      const entry = byPath.get(real);
      if (!entry?.link) continue;
      hops += 1;
      if (hops > MOST_HOPS || sizeOf(entry.content) > LONGEST_PATH) return { fault: 'dangling' };
      const named = Buffer.from(bytesOf(entry.content)).toString();
      if (/^([/\\]|[a-z]:)/i.test(named)) return { fault: 'outside' };
      ahead.unshift(...named.split('/'));
      real = entry.link === 'hard' ? '' : folderOf(real);
    }
    return real !== '' && !byPath.has(real) && !folders.has(real) ? { fault: 'dangling' } : { real };
  };

  // A few links to folders can stand for billions of files, so the copies count against the limits.
  const guard = new EntryGuard(origin);
  const targets = new Map<string, Target>();
  const files: OutputFile[] = [];
  const walk = (folder: string, above: readonly string[]): void => {
    for (const stored of folders.get(above.at(-1) ?? '') ?? []) {
      const path = joinPath(folder, lastSegment(stored));
      const isLink = byPath.get(stored)?.link !== undefined;
      const target = isLink ? (targets.get(stored) ?? targetOf(stored)) : { real: stored };
      targets.set(stored, target);
      const file = 'real' in target ? byPath.get(target.real) : undefined;
      guard.admit(path, file ? 'file' : 'folder', file ? sizeOf(file.content) : 0);
      if ('fault' in target) report(LINK_FAULTS[target.fault](`${origin}/${path}`));
      else if (file) files.push({ ...file, path });
      else if (above.some((open) => isAtOrBelow(open, target.real))) report(LINK_FAULTS.cycle(`${origin}/${path}`));
      else walk(path, [...above, target.real]);
    }
  };
  walk('', ['']);
  return files;
}

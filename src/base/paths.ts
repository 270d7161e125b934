import { posix, sep } from 'node:path';

const CLUTTER =
  /^(\.git|\.DS_Store|Icon\r|__MACOSX|__pycache__|[Tt]humbs\.db|[Dd]esktop\.ini|(\._|\.#|~\$|\.~lock\.).*|#.*#|.*(~|\.(md|ya?ml|json|toml)\.(bak|orig|rej|tmp)|___jb_\w+___|:Zone\.Identifier|\.crswap)|\..*\.sw[a-p])$/;

export const ARCHIVE_ENDING = /\.(zip|plugin|ccpkg|aam|tgz|tar|tar\.gz)$/i;

/** Whether a file or folder of this name is something that an editor, git or the system left behind. */
export function isClutter(name: string): boolean {
  return CLUTTER.test(name);
}

/** Orders by code unit, so that no locale changes an output. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}

/** Lower-case ASCII words joined by single hyphens; empty if `text` has none. */
export function kebabCase(text: string): string {
  if (/^[a-z\d]+(-[a-z\d]+)*$/.test(text)) return text;
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
}

/** As `kebabCase`, in at most `limit` characters. */
export function slugOf(text: string, limit: number): string {
  return kebabCase(kebabCase(text).slice(0, limit));
}

/** `dryRun` is `dry-run`. */
export function flagName(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** What a package with no name of its own is called, after its folder or its archive. */
export function nameAfter(fileName: string): string {
  return kebabCase(fileName.replace(ARCHIVE_ENDING, '')) || 'plugin';
}

export function titleCase(name: string): string {
  return name
    .split(/[-_\s]+/)
    .filter(Boolean)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join(' ');
}

/** Joins relative paths of which any may be empty. */
export function joinPath(...parts: readonly string[]): string {
  let path = '';
  for (const part of parts) if (part) path = path ? `${path}/${part}` : part;
  return path;
}

/** `lastIndexOf` is a call out of compiled code, and paths are taken apart all the time. */
function lastSlashIn(path: string): number {
  let index = path.length - 1;
  while (index >= 0 && path.charCodeAt(index) !== 47) index -= 1;
  return index;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, lastSlashIn(path)));
}

export function lastSegment(path: string): string {
  return path.slice(lastSlashIn(path) + 1);
}

/** The path, and then each folder above it but the root. */
export function upFrom(path: string): string[] {
  const paths: string[] = [];
  for (let up = path; up !== ''; up = folderOf(up)) paths.push(up);
  return paths;
}

/** The paths, and each folder above any of them but the root. */
export function withFolders(paths: Iterable<string>): Set<string> {
  const all = new Set<string>();
  for (const path of paths) for (let up = path; up !== '' && !all.has(up); up = folderOf(up)) all.add(up);
  return all;
}

/** Whether it is relative, and each of its parts is a name. */
const isTidy = (path: string): boolean => !/(?:^|\/)\.{0,2}(?:\/|$)/.test(path);

/** Where `path` leads from `folder`, which may be above their root. The root itself is `.`. */
export function followPath(folder: string, path: string): string {
  let above = folder;
  let start = path.startsWith('./') ? 2 : 0;
  for (; above !== '' && path.startsWith('../', start); start += 3) above = folderOf(above);
  const rest = path.slice(start);
  if (isTidy(rest) && (folder === '' || isTidy(folder))) return joinPath(above, rest);
  return posix.join(folder, path).replace(/\/$/, '');
}

/** The path from `folder` to `path`, both relative to one root. */
export function relativePath(folder: string, path: string): string {
  if (isTidy(folder) && isTidy(path)) {
    let [shared, up] = [folder, ''];
    for (; !isAtOrBelow(path, shared, '/'); shared = folderOf(shared)) up = joinPath(up, '..');
    return joinPath(up, path.slice(shared === '' ? 0 : shared.length + 1)) || '.';
  }
  // Room for a path that leads above the root.
  const root = `/${'\0/'.repeat((/^(\.\.(\/|$))*/.exec(path)?.[0].length ?? 0) / 2)}`;
  return posix.relative(root + folder, root + path) || '.';
}

/** `path` seen from `folder`, relative to their root; undefined if it leaves that root. */
export function resolveInside(folder: string, path: string): string | undefined {
  const joined = followPath(folder, path);
  if (path.startsWith('/') || joined === '..' || joined.startsWith('../')) return undefined;
  return joined === '.' ? '' : joined;
}

/**
 * Whether `path` lies inside `folder`, by their text alone. Both are paths of one tree, whose root is the empty path,
 * or both are absolute. `separator` is the system's; `/` counts everywhere.
 */
export function isBelow(path: string, folder: string, separator: string = sep): boolean {
  if (separator !== '/') return isBelow(path.replaceAll(separator, '/'), folder.replaceAll(separator, '/'), '/');
  if (path.length <= folder.length || !path.startsWith(folder)) return false;
  // The root of a disk already ends in a separator.
  return folder === '' || path[folder.length] === '/' || path[folder.length - 1] === '/';
}

export function isAtOrBelow(path: string, folder: string, separator: string = sep): boolean {
  if (separator !== '/') return isAtOrBelow(path.replaceAll(separator, '/'), folder.replaceAll(separator, '/'), '/');
  return path === folder || isBelow(path, folder, '/');
}

/** By its ending, a file that a program makes when it runs, and that therefore need not be in a package. */
export function isMadeAtRunTime(path: string): boolean {
  return /\.(log|db|sqlite3?|lock|tmp)$/.test(path);
}

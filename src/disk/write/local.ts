import { closeSync, lstatSync, mkdirSync, openSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../../base/diagnostic.js';
import { startOf } from '../../base/place.js';
import { rename } from '../rename.js';

/** The folder in `.local` for what only saves time, and may be deleted at any moment. */
export const CACHE = 'cache';

/** Where this checkout's own state lives: its record, lock, backups and caches. Nothing is created. */
export function localDir(stateDir: string): string {
  return join(stateDir, '.local');
}

/** Creates folders of our own in `outer`, each in the one before and none through a link. Returns the innermost. */
export function ownFolder(outer: string, ...names: readonly string[]): string {
  let folder = outer;
  for (const name of names) {
    folder = join(folder, name);
    const stats = lstatSync(folder, { throwIfNoEntry: false });
    if (!stats) mkdirSync(folder, { recursive: true });
    else if (!stats.isDirectory()) {
      fail('path-unsafe', 'agloom keeps its state here, but this is a file or a link.', 'Remove it.', startOf(folder));
    }
  }
  return folder;
}

/** Creates this checkout's own folder, hidden from git, and any `inner` folders in it. Returns the innermost. */
export function prepareLocalDir(stateDir: string, ...inner: readonly string[]): string {
  const folder = ownFolder(stateDir, '.local', ...inner);
  const ignoreFile = join(localDir(stateDir), '.gitignore');
  // A killed build can leave it empty.
  if (!lstatSync(ignoreFile, { throwIfNoEntry: false })?.size) writeFileSync(ignoreFile, '*\n');
  return folder;
}

/** Removes this checkout's own folder if it holds no record, no backup and nothing of another command's. */
export function removeIdleState(stateDir: string): void {
  const folder = localDir(stateDir);
  if (!lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  rmSync(join(folder, CACHE), { recursive: true, force: true });
  if (readdirSync(folder).every((name) => name === '.gitignore')) rmSync(folder, { recursive: true });
}

function writePieces(file: string, pieces: Iterable<string | Uint8Array>): void {
  const descriptor = openSync(file, 'wx');
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

/** Replaces a record or a cache's file in one step, by way of `draft`, which no other run may be using. */
export function replaceFile(file: string, content: string | Uint8Array | Generator<string>, draft: string): void {
  try {
    rmSync(draft, { force: true });
    writePieces(draft, typeof content === 'string' || content instanceof Uint8Array ? [content] : content);
    rename(draft, file);
  } catch (cause) {
    rmSync(draft, { force: true });
    throw cause;
  }
}

/** As `replaceFile`, for one that may be absent for a moment: ext4 waits for the disk when a rename replaces a file. */
export function replaceCached(file: string, pieces: Generator<string>, draft: string): void {
  rmSync(file, { force: true });
  replaceFile(file, pieces, draft);
}

/** A host's own folder that a variable has moved may not exist yet. */
export function makeRoot(root: string): void {
  mkdirSync(root, { recursive: true });
}

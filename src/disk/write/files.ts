import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Content } from '../../base/content.js';
import { Failure, fail } from '../../base/diagnostic.js';
import { startOf } from '../../base/place.js';
import type { OutputFile } from '../../base/tree.js';
import { posixRelative, realPath } from '../paths.js';
import { commit } from './commit.js';
import { Comparison } from './compare.js';
import { PLAIN_WORDING } from './complaints.js';
import { Contents } from './contents.js';
import { withPassingLock } from './lock.js';

/** A name that ends in a tilde is never read as source, should the run be killed. */
const LOCK_FOLDER = '.agloom-lock~';

/** A file that the caller has read and means to replace, or with no content to remove. */
export interface Edit {
  readonly path: string;
  readonly content?: Content;
}

/**
 * Writes files of which no record is kept: all of them or none. Paths are from `folder`, and may lead above it. Throws a
 * `Failure` if something else is where one of the `fresh` files goes.
 */
export async function writeFiles(
  folder: string,
  fresh: readonly OutputFile[],
  edits: readonly Edit[] = [],
): Promise<void> {
  if (fresh.length + edits.length === 0) return;
  const ways = [...fresh, ...edits].map(({ path }) => /^(\.\.\/)*/.exec(path)?.[0] ?? '');
  const root = resolve(folder, ways.sort().at(-1) ?? '');
  const placeOf = (path: string): string => posixRelative(root, join(folder, path));
  await withPassingLock(join(folder, LOCK_FOLDER), async (turn) => {
    const comparison = await new Comparison({
      root,
      sources: [],
      files: new Map(fresh.map((file) => [placeOf(file.path), { ...file, path: placeOf(file.path) }])),
      edits: new Map(edits.map(({ path, content }) => [placeOf(path), content])),
      register: { paths: () => [], claimsOn: () => [] },
      contents: new Contents('none'),
      wording: PLAIN_WORDING,
      links: 'all',
    }).run();
    const [fault] = comparison.diagnostics;
    if (fault) throw new Failure(fault);
    await commit(comparison, turn);
  });
}

/** Replaces a file, through a link and with its mode kept. With no `content`, removes it. */
export function storeFile(path: string, content: Content | undefined): Promise<void> {
  const file = content === undefined ? path : realPath(path);
  return writeFiles(dirname(file), [], [{ path: basename(file), content }]);
}

/** Throws a `Failure` if `file` is there, and lacks the `mark` that our reports of its kind have. */
export function mustBeOurs(file: string, mark: string, hint: string, noun = 'report'): void {
  if (existsSync(file) && !readFileSync(file, 'utf8').includes(mark))
    fail('file-in-the-way', `This file is not a ${noun} of ours.`, hint, startOf(file));
}

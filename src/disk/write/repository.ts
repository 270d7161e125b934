// Writes the tree that hosts install from, among the user's own files.
import { join } from 'node:path';
import { error } from '../../base/diagnostic.js';
import type { Log } from '../../base/log.js';
import { compareText } from '../../base/paths.js';
import { startOf } from '../../base/place.js';
import { checkPaths } from '../../base/portable.js';
import type { OutputFile } from '../../base/tree.js';
import { toJson } from '../../formats/json.js';
import { plural } from '../../formats/text.js';
import type { RepositoryRecord } from '../../model/repository.js';
import { type Claim, hashOf } from './claim.js';
import { commit } from './commit.js';
import { Comparison } from './compare.js';
import { REPOSITORY_WORDING } from './complaints.js';
import { Contents } from './contents.js';
import { withPassingLock } from './lock.js';
import type { Order, Wanted } from './order.js';
import { type Row, readJournal, writeJournal } from './release-record.js';
import { backupFolder, LOCK_FOLDER, reportBackup } from './release-state.js';
import { REPOSITORY_RECORD, recordedPaths, recordTextIn } from './repository-record.js';
import type { Changes, Scope } from './request.js';
import { unignoring } from './unignore.js';

export interface RepositoryWrite extends Pick<Scope, 'root' | 'sources' | 'force'> {
  /** A file that `record` lists, and that is not among these, stays as it is. */
  readonly files: readonly OutputFile[];
  /** The text for the marked part of the file that `record` names. */
  readonly section: string;
  readonly record: RepositoryRecord;
  readonly earlier?: RepositoryRecord;
}

function claimsOf({ root, earlier }: RepositoryWrite, journal: readonly Row[]): Map<string, Claim[]> {
  const rows = Object.values(earlier?.targets ?? {}).flatMap(({ files }) => Object.entries(files));
  // The record is ours by its name.
  const own: Row = [REPOSITORY_RECORD, hashOf(recordTextIn(root) ?? '')];
  const claims = new Map<string, Claim[]>();
  for (const [path, hash] of [...rows, ...journal, own])
    claims.set(path, [...(claims.get(path) ?? []), { hash, targets: [] }]);
  const { section } = earlier ?? {};
  if (section) claims.set(section.path, [{ part: 'section', hash: section.hash, targets: [] }]);
  return claims;
}

async function compare(request: RepositoryWrite, log: Log): Promise<Comparison | undefined> {
  const { root, sources, force, record, section } = request;
  const files: Wanted[] = [
    ...request.files,
    ...(record.section ? [{ path: record.section.path, content: section, joined: true }] : []),
    { path: REPOSITORY_RECORD, content: toJson(record) },
  ];
  if (!checkPaths(files, log.report)) return undefined;
  const journal = readJournal(root);
  const claims = claimsOf(request, journal);
  const listed = new Set(recordedPaths(record));
  const order: Order = {
    root,
    sources,
    force,
    files: new Map(files.map((file) => [file.path, file])),
    edits: unignoring(root, [...listed, REPOSITORY_RECORD]),
    register: {
      paths: () => [...claims.keys()].filter((path) => !listed.has(path)),
      claimsOn: (path) => claims.get(path) ?? [],
      announce(coming) {
        const whole = [...coming].flatMap(([path, [claim]]): Row[] =>
          claim && !claim.part ? [[path, claim.hash]] : [],
        );
        writeJournal(root, [...journal, ...whole]);
      },
      retract: () => writeJournal(root, journal),
    },
    contents: new Contents('all'),
    wording: REPOSITORY_WORDING,
    links: 'inside',
    sections: true,
    backupFolder: () => backupFolder(root),
  };
  const comparison = await new Comparison(order).run();
  comparison.diagnostics.forEach(log.report);
  return comparison;
}

/** Reports drift, and changes nothing. */
export async function checkRepository(
  request: RepositoryWrite,
  log: Log,
): Promise<{ files?: Changes; diffs?: string[] }> {
  const comparison = await compare(request, log);
  if (!comparison) return {};
  const changes = comparison.changes.toSorted((left, right) => compareText(left.spot.path, right.spot.path));
  if (!changes[0]) return { files: comparison.summary() };
  const message = `${plural(changes.length, 'file')} of the repository ${changes.length === 1 ? 'is' : 'are'} out of date.`;
  const at = startOf(
    join(request.root, (changes.find(({ spot }) => spot.path !== REPOSITORY_RECORD) ?? changes[0]).spot.path),
  );
  if (!comparison.failed) log.report(error('output-outdated', message, 'Run this without --check, and commit.', at));
  const { diffOf } = await import('./diff.js');
  const shown = changes.filter(({ spot }) => changes.length === 1 || spot.path !== REPOSITORY_RECORD);
  return { files: comparison.summary(), diffs: shown.map((change) => diffOf(change, comparison.site)) };
}

/** `first` runs once the tree is known to be writable. Undefined, with the tree unchanged, if `log` has failed by then. */
export function writeRepository(
  request: RepositoryWrite,
  log: Log,
  first: () => Promise<void>,
): Promise<Changes | undefined> {
  return withPassingLock(join(request.root, LOCK_FOLDER), async (turn) => {
    const comparison = await compare(request, log);
    if (!comparison || log.failed) return undefined;
    await first();
    if (log.failed) return undefined;
    const { backup } = await commit(comparison, turn);
    writeJournal(request.root, []);
    reportBackup(backup, comparison, log);
    return comparison.summary();
  });
}

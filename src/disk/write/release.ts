import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Log } from '../../base/log.js';
import { compareText } from '../../base/paths.js';
import { checkPaths } from '../../base/portable.js';
import type { OutputFile } from '../../base/tree.js';
import { type Addition, contentsOf, type Contents as Holdings } from '../../compile/release/contents.js';
import { toJson } from '../../formats/json.js';
import type { Artifact, ReleaseRecord } from '../../model/release.js';
import { type Claims, exactHashOf } from './claim.js';
import { commit } from './commit.js';
import { Comparison } from './compare.js';
import { RELEASE_WORDING } from './complaints.js';
import { Contents } from './contents.js';
import { withPassingLock } from './lock.js';
import type { Order } from './order.js';
import {
  loadRelease,
  RECORD_FILE,
  RECORD_VERSION,
  type Row,
  readJournal,
  SUMS_FILE,
  writeJournal,
} from './release-record.js';
import { backupFolder, LOCK_FOLDER, reportBackup } from './release-state.js';
import type { Changes, Scope } from './request.js';

export interface ReleaseWrite extends Pick<Scope, 'sources' | 'force'> {
  readonly outDir: string;
}

function sumsOf(artifacts: readonly Artifact[]): string {
  return artifacts.map(({ sha256, archive }) => `${sha256}  ${archive}\n`).join('');
}

/** The record as it was, without the artifacts that were deleted by hand. */
function stillThere(release: ReleaseRecord, outDir: string): ReleaseRecord {
  const isThere = ({ dir, archive }: Artifact) => existsSync(join(outDir, dir)) && existsSync(join(outDir, archive));
  return { ...release, artifacts: release.artifacts.filter(isThere) };
}

function recordFiles({ artifacts, marketplace, packages }: Holdings, hashes: readonly Row[]): OutputFile[] {
  const files = Object.fromEntries([...hashes].sort(([left], [right]) => compareText(left, right)));
  const record: ReleaseRecord = { version: RECORD_VERSION, artifacts, marketplace, packages, files };
  return [
    { path: SUMS_FILE, content: sumsOf(artifacts) },
    { path: RECORD_FILE, content: toJson(record) },
  ];
}

/** A record cannot hold its own hash: it is ours because it reads as one, and so are the sums that go with it. */
function rowsOf(record: ReleaseRecord, outDir: string): Row[] {
  return [
    ...Object.entries(record.files),
    [SUMS_FILE, exactHashOf(sumsOf(record.artifacts))],
    [RECORD_FILE, exactHashOf(readFileSync(join(outDir, RECORD_FILE)))],
  ];
}

/** The release with `addition`, and its record as the last file. Undefined if a path is unsound. */
function orderOf(addition: Addition, { outDir, sources, force }: ReleaseWrite, log: Log): Order | undefined {
  const record = loadRelease(join(outDir, RECORD_FILE));
  const journal = readJournal(outDir);
  const holdings = contentsOf(addition, record && stillThere(record, outDir), log.report);
  if (!checkPaths(holdings.files, log.report)) return undefined;

  const contents = new Contents('none');
  const rows = [...(record ? rowsOf(record, outDir) : []), ...journal];
  const claims: Claims = new Map();
  for (const [path, hash] of rows) claims.set(path, [...(claims.get(path) ?? []), { hash, targets: [] }]);
  const isKept = (path: string): boolean => path.includes('/') && holdings.keeps(path);
  const fresh = holdings.files.map(({ path, content }): Row => [path, contents.hashOf(content)]);
  const files = [...holdings.files, ...recordFiles(holdings, [...rows.filter(([path]) => isKept(path)), ...fresh])];
  return {
    root: outDir,
    sources,
    force,
    files: new Map(files.map((file) => [file.path, file])),
    register: {
      paths: () => [...claims.keys()].filter((path) => !isKept(path)),
      claimsOn: (path) => claims.get(path) ?? [],
      announce: (coming) =>
        writeJournal(outDir, [...journal, ...[...coming].map(([path, [claim]]): Row => [path, claim?.hash ?? ''])]),
      retract: () => writeJournal(outDir, journal),
    },
    contents,
    wording: RELEASE_WORDING,
    links: 'none',
    clearsWay: true,
    fixesModes: true,
    backupFolder: () => backupFolder(outDir),
  };
}

/** Brings the output folder up to date. Undefined, and nothing is changed, if `log` has failed by the end of the checks. */
export function writeRelease(addition: Addition, request: ReleaseWrite, log: Log): Promise<Changes | undefined> {
  return withPassingLock(join(request.outDir, LOCK_FOLDER), async (turn) => {
    const order = orderOf(addition, request, log);
    const comparison = order && (await new Comparison(order).run());
    comparison?.diagnostics.forEach(log.report);
    if (!comparison || comparison.failed || log.failed) return undefined;
    const { backup } = await commit(comparison, turn);
    writeJournal(request.outDir, []);
    reportBackup(backup, comparison, log);
    return comparison.summary();
  });
}

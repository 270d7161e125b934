import { join, relative, sep } from 'node:path';
import { error, info, type Report, warning } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import { checkPaths } from '../files/portable.js';
import { plural } from '../formats/text.js';
import type { Plan } from '../plan/plan.js';
import { Comparison } from './compare.js';
import { Ledger, RECORD_FILE, signatureOfRecords } from './ledger.js';
import { isLocked, withLock } from './lock.js';
import type { WriteRequest } from './request.js';

/** Absolute paths. */
export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
  readonly unchanged: number;
}

export interface Written {
  readonly files?: Changes;
  /** The folder that holds what was replaced of the user's, from the working directory. */
  readonly backup?: string;
  /** Under `check`, a unified diff for each file that is out of date. */
  readonly diffs?: readonly string[];
}

function changesOf({ changes, unchanged }: Comparison, { root }: WriteRequest): Changes {
  const pathsOf = (isWritten: boolean): string[] =>
    changes.flatMap(({ spot, content }) => ((content !== undefined) === isWritten ? [spot.path] : [])).sort();
  const prefix = join(root, '/');
  const absolute = (path: string): string => prefix + path;
  const written = new Set(pathsOf(true));
  const removed = pathsOf(false).filter((path) => !written.has(path));
  return { written: [...written].map(absolute), removed: removed.map(absolute), unchanged };
}

function booksOf({ ledger, claims }: Comparison, { only, partial }: WriteRequest) {
  return ledger.settle({ claims, only, partial });
}

async function check(comparison: Comparison, request: WriteRequest, report: Report): Promise<string[]> {
  const { changes, site, ledger } = comparison;
  if (changes.length > 0) {
    const message = `${plural(changes.length, 'file')} ${changes.length === 1 ? 'is' : 'are'} out of date.`;
    report(
      error(
        'output-outdated',
        message,
        'Run "agloom build".',
        startOf(join(request.root, changes[0]?.spot.path ?? '')),
      ),
    );
    const { diffOf } = await import('./diff.js');
    return changes.map((change) => diffOf(change, site));
  }
  if (!ledger.isDamaged && ledger.isOutdated(booksOf(comparison, request))) {
    const at = startOf(join(request.stateDir, RECORD_FILE));
    report(warning('record-outdated', `${RECORD_FILE} is out of date.`, 'Run "agloom build", and commit it.', at));
  }
  return [];
}

/** Brings a folder into line with a plan, or says what that would change. On any error it changes nothing. */
export async function writeWorkspace(plan: Plan, request: WriteRequest, report: Report): Promise<Written> {
  const { stateDir, lockDir = stateDir, mode } = request;
  const sharedPaths = [...plan.shared].map(([path, entries]) => ({ path, at: entries[0]?.at }));
  if (!checkPaths([...plan.files.values(), ...sharedPaths], report)) return {};

  // A build with nothing to do takes no lock. Any other looks again if another build was at work meanwhile.
  const wasBusy = isLocked(lockDir);
  const compare = (): Promise<Comparison> => new Comparison(plan, request, Ledger.open(stateDir)).run();
  let comparison = await compare();
  const isSound = (): boolean => !wasBusy && signatureOfRecords(stateDir) === comparison.ledger.signature;
  const isIdle = (): boolean =>
    comparison.changes.length === 0 && comparison.ledger.holds(booksOf(comparison, request));
  let backup: string | undefined;
  let { signature } = comparison.ledger;
  let writtenAt = 0;
  if (mode === 'write' && !((comparison.failed || isIdle()) && isSound())) {
    const { commit } = await import('./commit.js');
    await withLock(lockDir, async () => {
      if (!isSound()) comparison = await compare();
      if (comparison.failed) return;
      ({ backup, writtenAt } = commit(comparison, stateDir));
      ({ signature } = comparison.ledger.save(booksOf(comparison, request), request.partial));
    });
  }

  for (const diagnostic of comparison.diagnostics) report(diagnostic);
  if (comparison.ledger.isDamaged) {
    const message = `${RECORD_FILE} is damaged or has a merge conflict, so it is not used.`;
    const hint = 'A build writes it anew. Look for old outputs that it could not remove.';
    report(warning('record-damaged', message, hint, startOf(join(stateDir, RECORD_FILE))));
  }
  if (backup) report(info('backup-kept', 'What was replaced is kept here.', 'Nothing to do.', startOf(backup)));
  const files = changesOf(comparison, request);
  if (mode === 'write' && !backup && comparison.diagnostics.length === 0 && !comparison.ledger.isDamaged) {
    const prefix = join(request.root, '/');
    const paths = comparison.planned.map((path) => prefix + path);
    const isCurrent = (): boolean => !isLocked(lockDir) && signatureOfRecords(stateDir) === signature;
    request.onSettled?.({ files: paths, written: files.written, writtenAt, isCurrent });
  }
  if (mode === 'check') return { files, diffs: await check(comparison, request, report) };
  return comparison.failed ? {} : { files, ...(backup && { backup: relative('.', backup).replaceAll(sep, '/') }) };
}

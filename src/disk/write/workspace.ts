import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import { type Diagnostic, error, info, type Report, warning } from '../../base/diagnostic.js';
import { startOf } from '../../base/place.js';
import { checkPaths } from '../../base/portable.js';
import { plural } from '../../formats/text.js';
import type { Plan } from '../../model/plan.js';
import { posixRelative } from '../paths.js';
import { type Change, writtenBy } from './change.js';
import type { Claims } from './claim.js';
import type { Committed } from './commit.js';
import { Comparison } from './compare.js';
import { BUILD_WORDING } from './complaints.js';
import { Contents } from './contents.js';
import { type Conflict, isClaimed, sectionIn } from './decide.js';
import { withIgnoreBlock } from './ignore-block.js';
import { type Books, Ledger, RECORD_FILE, signatureOfRecords } from './ledger.js';
import { prepareLocalDir } from './local.js';
import { isLocked, withLock } from './lock.js';
import { markedOutputs } from './marked-outputs.js';
import type { WriteRequest, Written } from './request.js';
import { noteSystem, overlooksMode, unmarkedScripts } from './scripts.js';

/** A comparison, and what was done about it. */
interface Outcome extends Partial<Committed> {
  readonly comparison: Comparison<Ledger>;
  /** That of the records afterwards. */
  readonly signature: string;
}

function compare(plan: Plan, request: WriteRequest, pending?: Claims): Promise<Comparison<Ledger>> {
  const { files, shared } = plan;
  const { root, stateDir, gitignore, folders } = request;
  const recorded = Ledger.open(stateDir);
  const marked = folders && recorded.isBlank ? [...markedOutputs(root, plan, folders)] : [];
  const found = new Map([...marked.filter(([path]) => recorded.claimsOn(path).length === 0), ...(pending ?? [])]);
  const ledger = found.size > 0 ? recorded.with(found) : recorded;
  return new Comparison({
    ...request,
    files,
    shared,
    sources: [...request.sources, stateDir],
    register: ledger,
    // An asset keeps its own line ends, so they count unless git is known to convert them.
    contents: new Contents(ledger.hasCrlf ? 'all' : 'texts'),
    wording: BUILD_WORDING,
    links: 'inside',
    formatting: request.mode === 'check' ? 'passes' : 'ours',
    overlooksMode: (file, isSet) => overlooksMode(request, file, isSet),
    backupFolder: () => prepareLocalDir(stateDir, 'backups', new Date().toISOString().replace(/[:.]/g, '-')),
  }).run((tally) => withIgnoreBlock(tally, gitignore));
}

function booksOf({ order, changes, claimant }: Comparison<Ledger>): Books {
  const { register, only, kept } = order;
  claimant.addKept();
  for (const { spot } of changes) claimant.measure(spot.path);
  return register.settle({ claims: claimant.claims, team: claimant.teamClaims(), only, amends: Boolean(kept) });
}

/** The changes that show drift. A file that git ignores is missing from every fresh clone. */
function driftOf({ changes, order }: Comparison, { isIgnored, gitignore }: WriteRequest): Change[] {
  const isListed = (path: string): boolean => Boolean(gitignore) && order.files.has(path);
  return changes.filter(({ spot: { path, stats } }) => stats || !(isListed(path) || isIgnored?.(path)));
}

/** Reports drift, and returns the diffs. */
async function check(
  comparison: Comparison<Ledger>,
  changes: readonly Change[],
  request: WriteRequest,
  report: Report,
): Promise<string[]> {
  const { site, order } = comparison;
  if (!changes[0]) {
    const at = startOf(join(request.stateDir, RECORD_FILE));
    if (!order.register.isDamaged && !comparison.failed && order.register.isOutdated(booksOf(comparison)))
      report(warning('record-outdated', `${RECORD_FILE} is out of date.`, 'Run "agloom build", and commit it.', at));
    return [];
  }
  const message = `${plural(changes.length, 'file')} ${changes.length === 1 ? 'is' : 'are'} out of date.`;
  const at = startOf(join(request.root, changes[0].spot.path));
  // What stands in the way has an error of its own, and a build alone would not mend it.
  if (!comparison.failed) report(error('output-outdated', message, 'Run "agloom build".', at));
  const { diffOf } = await import('./diff.js');
  return changes.map((change) => diffOf(change, site));
}

/** A build with nothing to do takes no lock. Any other looks again if another build was at work meanwhile. */
async function compareAndCommit(plan: Plan, request: WriteRequest): Promise<Outcome> {
  const { stateDir, lockDir = stateDir } = request;
  const wasBusy = isLocked(lockDir);
  const first = await compare(plan, request);
  const { register } = first.order;
  const isSound = (): boolean => !wasBusy && signatureOfRecords(stateDir) === register.signature;
  const isIdle = (): boolean => first.failed || (first.changes.length === 0 && register.holds(booksOf(first)));
  if (request.mode !== 'write' || (isIdle() && isSound())) return { comparison: first, signature: register.signature };
  const { commit } = await import('./commit.js');
  return withLock(lockDir, async (turn) => {
    const comparison = isSound() ? first : await compare(plan, request);
    const ledger = comparison.order.register;
    if (comparison.failed) return { comparison, signature: ledger.signature };
    const committed = await commit(comparison, turn);
    return { comparison, ...committed, signature: ledger.save(booksOf(comparison)).signature };
  });
}

function diagnosticsOf({ comparison, backup }: Outcome, stateDir: string): Diagnostic[] {
  const diagnostics = [...comparison.diagnostics];
  if (comparison.order.register.isDamaged) {
    const message = `${RECORD_FILE} is damaged or has a merge conflict, so it is not used.`;
    const hint = 'A build writes it anew. Look for old outputs that it could not remove.';
    diagnostics.push(warning('record-damaged', message, hint, startOf(join(stateDir, RECORD_FILE))));
  }
  if (backup)
    diagnostics.push(info('backup-kept', 'What was replaced is kept here.', 'Nothing to do.', startOf(backup)));
  return diagnostics;
}

/** Brings a folder into line with a plan, or says what that would change. On any error it changes nothing. */
export async function writeWorkspace(plan: Plan, request: WriteRequest, report: Report): Promise<Written> {
  const { stateDir, lockDir = stateDir, mode } = request;
  const sharedPaths = [...plan.shared].map(([path, entries]) => ({ path, at: entries[0]?.at }));
  if (!checkPaths([...plan.files.values(), ...sharedPaths], report)) return {};
  const outcome = await compareAndCommit(plan, request);
  const { comparison, signature, backup, writtenAt = 0 } = outcome;
  const diagnostics = diagnosticsOf(outcome, stateDir);
  for (const diagnostic of diagnostics) report(diagnostic);
  const changes = mode === 'check' ? driftOf(comparison, request) : comparison.changes;
  const { written, removed, unchanged } = comparison.summary(changes);
  if (mode === 'write' && !comparison.failed) noteSystem(plan, request);
  if (!comparison.failed) unmarkedScripts(plan, request).forEach(report);
  const files = { written: written.toSorted(), removed: removed.toSorted(), unchanged };
  if (mode === 'check') return { files, diffs: await check(comparison, changes, request, report) };
  if (mode === 'write' && diagnostics.length === 0) {
    const isCurrent = (): boolean => !isLocked(lockDir) && signatureOfRecords(stateDir) === signature;
    const root = join(request.root, '/');
    request.onSettled?.({ root, paths: comparison.planned, written: writtenBy(changes), writtenAt, isCurrent });
  }
  return comparison.failed ? {} : { files, ...(backup && { backup: posixRelative('.', backup) }) };
}

/** Something that stops a build because it is not, or no longer, as we wrote it. */
export interface Obstacle extends Conflict {
  readonly path: string;
  /** The targets that want that place. */
  readonly owners: readonly string[];
  /** What the file, or our section of it, holds now, if that is text. */
  readonly text?: string;
  readonly isSection: boolean;
  /** The plan has there just what the record says that we wrote. */
  readonly isCurrent: boolean;
  /** From what a build would write to what is there. */
  diff(): Promise<string>;
}

/** What is in the way of `plan`, once `pending` is recorded too. Other faults are reported. Nothing is written. */
export async function obstaclesTo(
  plan: Plan,
  request: WriteRequest,
  pending: Claims,
  report: Report,
): Promise<Obstacle[]> {
  const comparison = await compare(plan, { ...request, force: true }, pending);
  const { site, changes } = comparison;
  comparison.diagnostics.forEach(report);
  return comparison.conflicts.map(({ path, ...conflict }) => {
    const file = plan.files.get(path);
    const entry = plan.shared.get(path)?.find(({ keys }) => String(keys) === String(conflict.keys));
    const question = comparison.questionAt(site.spotOf(path));
    const whole = question.present && isUtf8(question.present) ? question.present.toString() : undefined;
    const isSection = conflict.part !== undefined && file !== undefined;
    const change = changes.find(({ spot }) => spot.path === path);
    return {
      ...conflict,
      path,
      owners: (file ?? entry)?.owners ?? [],
      text: isSection ? sectionIn(question, whole ?? '').body : whole,
      isSection,
      isCurrent: file !== undefined && isClaimed(file.content, question.claims),
      diff: async () => (change ? (await import('./diff.js')).diffOf(change, site, true) : ''),
    };
  });
}

import { join } from 'node:path';
import { type Content, sameContent } from '../../base/content.js';
import { type Diagnostic, Failure } from '../../base/diagnostic.js';
import { textOf } from '../../formats/text.js';
import type { PlannedEntry } from '../../model/plan.js';
import { HAS_MODES } from '../modes.js';
import { linkedBy } from '../stand-ins.js';
import { diskFile } from '../tree.js';
import { type Change, type Tally, writtenBy } from './change.js';
import type { Claim } from './claim.js';
import { Claimant } from './claimant.js';
import { linkedTogether, misshapen, standsIn } from './complaints.js';
import {
  type Conflict,
  type Decision,
  decideEntries,
  decideSection,
  type MayStay,
  type Question,
  reformattedClaim,
  wholeClaim,
  withoutOurParts,
} from './decide.js';
import { gistOf } from './gist.js';
import type { Order, Register, Wanted } from './order.js';
import { dropImportedLink, prune } from './prune.js';
import type { Changes } from './request.js';
import { Site, type Spot } from './site.js';

/** How a folder differs from an order. Reads the disk and changes nothing. */
export class Comparison<Kept extends Register = Register> implements Tally {
  readonly site: Site;
  readonly changes: Change[] = [];
  readonly claimant: Claimant;
  /** Paths of ours that are gone or going, whose folders may be left empty. */
  readonly vacated = new Set<string>();
  readonly diagnostics: Diagnostic[] = [];
  /** What is in the way, also under `force`. */
  readonly conflicts: (Conflict & { readonly path: string })[] = [];
  /** The paths that the chosen targets want. */
  planned: readonly string[] = [];
  private unchanged = 0;
  /** By real file, the first path that is planned there. */
  private readonly taken = new Map<string, { readonly path: string; readonly content?: Content }>();
  /** The inode of each file that goes, by its path in lower case. */
  private readonly leaving = new Map<string, number>();

  constructor(readonly order: Order<Kept>) {
    this.site = new Site(order.root, order.sources, order.links);
    this.claimant = new Claimant(order);
  }

  get failed(): boolean {
    return this.diagnostics.some(({ severity }) => severity === 'error');
  }

  /** `last` may add a change that depends on all the others. */
  async run(last?: (tally: Tally) => Change | undefined): Promise<this> {
    const { order, site } = this;
    const recorded: string[] = [];
    for (const path of order.register.paths()) {
      if (order.kept?.has(path)) this.claimant.keep(path);
      else if (!order.isApart?.(path)) recorded.push(path);
    }
    for (const path of recorded) dropImportedLink(this, path);
    const isChosen = ({ owners }: Pick<Wanted, 'owners'>): boolean =>
      !owners || this.claimant.chosen(owners).length > 0;
    const files = [...order.files.values()].filter(isChosen).map((file) => ({ file, spot: site.spotOf(file.path) }));
    const shared = [...(order.shared ?? [])]
      .filter(([, entries]) => entries.some(isChosen))
      .map(([path, entries]) => ({ entries: entries.filter(isChosen), spot: site.follow(site.spotOf(path)) }));
    const spots = [...files, ...shared].map(({ spot }) => spot);
    this.planned = spots.map(({ path }) => path);
    const planned = new Set(recorded.length > 0 ? [...this.planned, ...spots.map(({ file }) => file)] : []);
    for (const path of recorded) if (!planned.has(path)) await this.guarded(() => prune(this, path, planned));
    for (const { file, spot } of files) {
      // Nearly every file is settled here, without the cost of a promise.
      if (!this.isQuick(file, spot)) await this.guarded(() => this.compareFile(file, spot));
    }
    for (const { entries, spot } of shared) await this.guarded(() => this.compareEntries(entries, spot));
    for (const [path, content] of order.edits ?? []) {
      const spot = site.spotOf(path);
      if (this.isFit(spot, {}) && (spot.stats || content !== undefined)) this.changes.push({ spot, content });
    }
    await this.guarded(() => {
      const change = last?.(this);
      if (change && !this.taken.has(change.spot.file)) this.changes.push(change);
    });
    return this;
  }

  private async guarded(work: () => void | Promise<void>): Promise<void> {
    try {
      await work();
    } catch (cause) {
      if (!(cause instanceof Failure)) throw cause;
      this.diagnostics.push(cause.diagnostic);
    }
  }

  private absolute(paths: Iterable<string>): string[] {
    const prefix = join(this.order.root, '/');
    return Array.from(paths, (path) => prefix + path);
  }

  /** In the order of the changes. What was only cleared away into a backup does not count as removed. */
  summary(changes: readonly Change[] = this.changes): Changes {
    const unchanged = this.unchanged + this.claimant.addKept();
    const written = writtenBy(changes);
    const gone = changes.filter(
      ({ content, needsBackup }) => content === undefined && !(needsBackup && this.order.clearsWay),
    );
    const removed = gone.map(({ spot }) => spot.path).filter((path) => !written.has(path));
    return { written: this.absolute(written), removed: this.absolute(removed), unchanged };
  }

  readonly mayRemove = ({ targets }: Claim): boolean => this.claimant.chosen(targets).length === targets.length;

  questionAt(spot: Spot): Question {
    const { root, register, contents, sectionName } = this.order;
    const [file, claims] = [join(root, spot.path), register.claimsOn(spot.path)];
    return {
      file,
      claims,
      sectionName,
      digest: contents.digest,
      mayRemove: this.mayRemove,
      present: this.site.read(spot),
    };
  }

  vacate({ path, stats }: Spot): void {
    this.vacated.add(path);
    if (stats) this.leaving.set(path.toLowerCase(), stats.ino);
  }

  /** Settles a whole file that is new, or that is as it should be. */
  private isQuick(planned: Wanted, spot: Spot): boolean {
    const { content, executable = false } = planned;
    const isPlain = !spot.barrier && !spot.blocker && !this.taken.has(spot.file) && !this.isSection(planned);
    if (!isPlain) return false;
    if (spot.stats) {
      const bytes = this.claimant.bytesOf(planned);
      if (!this.isUpToDate(planned, spot, bytes)) return false;
      this.unchanged += 1;
      this.claimant.claimUnchanged(spot.path, [this.claimant.claimOf(planned, bytes)]);
    } else {
      this.changes.push({ spot, content, executable });
      this.claimant.claimNew(spot.path);
    }
    this.taken.set(spot.file, planned);
    return true;
  }

  private isSection({ joined }: Wanted): boolean {
    return Boolean(joined && this.order.sections);
  }

  /** A formatter's work stays for as long as the source does, or the two would undo each other on every commit. */
  private mayStay({ content }: Wanted): MayStay {
    const { rewrite, formatting } = this.order;
    const hashesOf = ({ hash, shares }: Claim): string => String(shares?.map((one) => one.hash).sort() ?? hash);
    return (text, earlier, planned) =>
      !rewrite &&
      (formatting === 'passes' || hashesOf(earlier) === hashesOf(planned)) &&
      gistOf(text) === gistOf(textOf(content));
  }

  private isUpToDate(planned: Wanted, spot: Spot, bytes?: Buffer): boolean {
    const { content, executable = false } = planned;
    const { stats } = spot;
    if (!stats?.isFile() || this.order.rewrite || this.isLeaving(spot)) return false;
    const isSet = (stats.mode & 0o100) !== 0;
    if (HAS_MODES && executable !== isSet && !this.order.overlooksMode?.(spot.file, isSet)) return false;
    return this.order.contents.areIn(spot.file, stats.size, content, bytes);
  }

  /** True where the file system takes this path for one that goes, whose name differs only in case. */
  private isLeaving({ path, stats }: Spot): boolean {
    return this.leaving.size > 0 && this.leaving.get(path.toLowerCase()) === stats?.ino;
  }

  /** Reports what makes the path unfit for a file. */
  private isFit(spot: Spot, { at }: Pick<Wanted, 'at'>): boolean {
    const { path, blocker, stats } = spot;
    const { root, register, wording, clearsWay } = this.order;
    const found = blocker ? [blocker] : stats?.isDirectory() ? this.site.contentsOf(spot) : [];
    const obstacles = found.filter((other) => !this.vacated.has(other));
    const cleared = clearsWay ? obstacles.map((other) => this.site.spotOf(other)) : [];
    const barrier = spot.barrier ?? cleared.find((other) => other.barrier)?.barrier;
    const isFit = !barrier && obstacles.length === cleared.length;
    if (barrier) this.diagnostics.push(wording.barred(barrier, join(root, barrier.path), at));
    else if (!isFit) this.diagnostics.push(misshapen(blocker ?? path, root, blocker ? 'file' : 'folder'));
    for (const other of isFit ? cleared : []) {
      this.objectTo(other.path, [{ wasOurs: register.claimsOn(other.path).length > 0 }]);
      this.changes.push({ spot: other, needsBackup: true });
      this.vacate(other);
    }
    return isFit;
  }

  private objectTo(path: string, conflicts: readonly Conflict[]): void {
    const { root, wording, force } = this.order;
    this.conflicts.push(...conflicts.map((conflict) => ({ ...conflict, path })));
    if (!force)
      this.diagnostics.push(...conflicts.map((conflict) => wording.inTheWay(path, join(root, path), conflict)));
  }

  private async compareFile(planned: Wanted, link: Spot): Promise<void> {
    const { content, executable = false, joined } = planned;
    if (!this.isFit(link, planned)) return;
    const target = this.site.follow(link);
    if (target !== link && this.isTwin(planned, target)) {
      this.unchanged += 1;
      return;
    }
    const way = link.stats?.isFile() && joined ? linkedBy(diskFile(link.file, link.stats), this.site.root) : undefined;
    if (way && !this.order.register.claimsOn(link.path).length && this.isTwin(planned, { ...link, file: way })) {
      this.diagnostics.push(standsIn(link.path, join(this.order.root, link.path)));
      this.unchanged += 1;
      return;
    }
    // A whole file is never written through a link: the link itself is what is in the way.
    const spot = this.isSection(planned) && !target.barrier ? target : link;
    const question = { ...this.questionAt(spot), ...(this.isLeaving(spot) && { present: undefined }) };
    const [claim, mayStay] = [this.claimant.claimOf(planned), this.mayStay(planned)];
    const section = this.isSection(planned) && spot === target && decideSection(question, content, claim, mayStay);
    if (section) {
      const conflicts = section.conflicts.map((conflict) => ({ ...conflict, source: planned.at }));
      return this.apply(spot, question, { ...section, conflicts });
    }
    const isLink = spot.stats?.isSymbolicLink();
    // A link, a pipe or a socket is never ours.
    const isOrdinary = !spot.stats || spot.stats.isFile() || spot.stats.isDirectory();
    const isOurs = isOrdinary && (await this.isAllOurs(question, content));
    const earlier = isOrdinary && !isOurs ? reformattedClaim(question) : undefined;
    if (earlier && question.present) {
      const stays = mayStay(question.present.toString(), earlier, claim);
      const kept = { content: stays ? question.present : content, claims: [claim], conflicts: [], needsBackup: true };
      return this.apply(spot, question, kept, stays ? undefined : executable);
    }
    const wasOurs = question.claims.some(({ part }) => !part);
    const decision = {
      content,
      claims: [claim],
      conflicts: isOurs ? [] : [{ isLink, joined, wasOurs, source: planned.at }],
    };
    this.apply(spot, question, decision, executable);
  }

  /** Whether a link leads to another planned file with the same content. */
  private isTwin({ content }: Wanted, target: Spot): boolean {
    const path = target.file.slice(this.site.root.length + 1).replaceAll('\\', '/');
    const other = target.barrier ? undefined : this.order.files.get(path);
    return other !== undefined && this.claimant.chosen(other.owners).length > 0 && sameContent(other.content, content);
  }

  private async isAllOurs(question: Question, content: Content): Promise<boolean> {
    if (
      !question.present ||
      wholeClaim(question) ||
      this.order.contents.digest(question.present) === this.order.contents.hashOf(content)
    )
      return true;
    return (await withoutOurParts({ ...question, mayRemove: () => true })) === undefined;
  }

  private async compareEntries(entries: readonly PlannedEntry[], spot: Spot): Promise<void> {
    if (!entries[0] || !this.isFit(spot, entries[0])) return;
    const question = this.questionAt(spot);
    const own = entries.map((entry) => ({ ...entry, owners: this.claimant.chosen(entry.owners) }));
    this.apply(spot, question, await decideEntries(question, own));
  }

  /** `executable` is given for a whole file that is known to need writing. */
  private apply(spot: Spot, question: Question, decision: Decision, executable?: boolean): void {
    const { content = '', claims, conflicts } = decision;
    const { path } = spot;
    const { file, present } = question;
    const twin = this.taken.get(spot.file);
    if (twin) {
      if (sameContent(twin.content ?? '', content)) this.claimant.claims.set(path, claims);
      else this.diagnostics.push(linkedTogether(path, twin.path, file));
      return;
    }
    this.taken.set(spot.file, { path, content });
    if (executable === undefined && present && sameContent(present, content)) {
      this.unchanged += 1;
      this.claimant.claimUnchanged(path, claims);
      return;
    }
    this.objectTo(path, conflicts);
    const needsBackup =
      decision.needsBackup || conflicts.length > 0 || (present && question.claims.some(({ imported }) => imported));
    this.changes.push({ spot, content, executable, needsBackup });
    this.claimant.claims.set(path, claims);
  }
}

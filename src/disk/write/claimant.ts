// What a comparison will tell the records: for each path, what of it is ours once the changes are made.
import { type Claim, type Claims, hashOfValue } from './claim.js';
import { isLarge } from './contents.js';
import { mayBeFormatted } from './gist.js';
import type { Order, Wanted } from './order.js';
import { sharesOf } from './shares.js';

/** Stands for the claim on a whole file that is yet to be measured. */
const PENDING: readonly Claim[] = [{ hash: '', targets: [] }];

export class Claimant {
  /** It lacks what `measure` and `addKept` are yet to add. */
  readonly claims: Claims = new Map();
  private readonly kept: string[] = [];
  private keptCount = 0;

  constructor(private readonly order: Order) {}

  /** Those of `owners` that this run is for. */
  chosen(owners: readonly string[] = []): string[] {
    const { only } = this.order;
    return (only ? owners.filter((owner) => only.includes(owner)) : owners).toSorted();
  }

  /** Undefined for a large file. */
  bytesOf({ content }: Wanted): Buffer | undefined {
    return isLarge(content) ? undefined : this.order.contents.bytesOf(content);
  }

  claimOf(planned: Wanted, bytes = this.bytesOf(planned)): Claim {
    const { path, content, owners } = planned;
    const { contents, register, formatting } = this.order;
    const hash = bytes ? contents.hashBy(content, bytes) : contents.hashOf(content);
    const targets = this.chosen(owners);
    if (!formatting || !mayBeFormatted(path) || !bytes) return { hash, targets };
    const joined = planned.parts && sharesOf(planned);
    if (joined) return { hash: joined.hash, targets, shares: joined.shares };
    const known = register.claimsOn(path).find((claim) => claim.hash === hash && claim.gist !== undefined);
    return { hash, targets, gist: known?.gist ?? contents.gistBy(content, bytes) };
  }

  /** For a file that is as it should be. An original stays marked until it first changes. */
  claimUnchanged(path: string, claims: readonly Claim[]): void {
    const isImported = this.order.register.claimsOn(path).some(({ imported }) => imported);
    this.claims.set(path, isImported ? claims.map((claim) => ({ ...claim, imported: true })) : claims);
  }

  /** The claim waits until the file is written, so that its text is encoded once. */
  claimNew(path: string): void {
    this.claims.set(path, PENDING);
  }

  /** Makes the claim on a new file. */
  measure(path: string, bytes?: Buffer): void {
    const planned = this.claims.get(path) === PENDING && this.order.files.get(path);
    if (planned) this.claims.set(path, [this.claimOf(planned, bytes)]);
  }

  /** For a file that is not looked at. Most builds can leave its claim until they have written the others. */
  keep(path: string): void {
    this.kept.push(path);
  }

  /** Claims the kept files as the record does, and gives their number. */
  addKept(): number {
    const { register, only, kept } = this.order;
    for (const path of this.kept.splice(0)) {
      const claims = register.claimsOn(path);
      if (only && !claims.some(({ targets }) => this.chosen(targets).length > 0)) continue;
      this.keptCount += 1;
      // Both records may have it, and this checkout's comes last.
      this.claims.set(path, claims.length > 1 ? claims.slice(-1) : claims);
    }
    // A link to a twin has no claim.
    return only ? this.keptCount : (kept?.size ?? 0);
  }

  /** By path, the claims for the team's record, where they differ from this checkout's. */
  teamClaims(): Claims {
    const { files, shared = [] } = this.order;
    const team: Claims = new Map();
    for (const { path, personal } of files.values())
      if (personal && this.claims.has(path)) team.set(path, personal.over ? [this.claimOf(personal.over)] : []);
    for (const [path, entries] of shared) {
      const isTeams = ({ keys, part, hash }: Claim): boolean =>
        entries.some(
          (entry) =>
            !entry.personal &&
            String(entry.keys) === String(keys) &&
            (part !== 'element' || hashOfValue(entry.value) === hash),
        );
      const claims = entries.some(({ personal }) => personal) && !team.has(path) && this.claims.get(path);
      if (claims) team.set(path, claims.filter(isTeams));
    }
    return team;
  }
}

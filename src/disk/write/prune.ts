import { sameContent } from '../../base/content.js';
import type { Tally } from './change.js';
import { hashOf } from './claim.js';
import { reformattedClaim, wholeClaim, withoutOurParts } from './decide.js';

/** An imported link makes way for the real files that each host needs. */
export function dropImportedLink(comparison: Tally, path: string): void {
  const { order, site } = comparison;
  const claim = order.register.claimsOn(path).find(({ part }) => part === 'link');
  const spot = claim && comparison.claimant.chosen(claim.targets).length > 0 ? site.spotOf(path) : undefined;
  if (!spot || claim?.hash !== hashOf(site.linkAt(spot) ?? '')) return;
  site.drop(path);
  comparison.changes.push({ spot, needsBackup: true });
}

/** Takes away what is still ours at a path that is no longer planned. `planned` are the real files that are. */
export async function prune(comparison: Tally, path: string, planned: ReadonlySet<string>): Promise<void> {
  const { order, site, mayRemove } = comparison;
  const claims = order.register.claimsOn(path).filter((claim) => claim.part !== 'link' && mayRemove(claim));
  const link = site.spotOf(path);
  const spot = claims.some(({ part }) => part) ? site.follow(link) : link;
  if (claims.length === 0 || spot.barrier || planned.has(spot.file)) return;
  const question = comparison.questionAt(spot);
  const { present, file } = question;
  if (!spot.stats) comparison.vacate(spot);
  const exact = wholeClaim(question);
  const whole = exact ?? reformattedClaim(question);
  if (!present || (whole && !mayRemove(whole))) return;
  const content = whole && !spot.stats?.isSymbolicLink() ? undefined : await withoutOurParts(question);
  if (content === present) comparison.diagnostics.push(order.wording.leftBehind(path, file));
  if (content !== undefined && sameContent(content, present)) return;
  comparison.changes.push({ spot, content, needsBackup: whole !== exact || claims.some(({ imported }) => imported) });
  if (content === undefined) comparison.vacate(spot);
}

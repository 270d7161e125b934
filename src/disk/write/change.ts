import type { Content } from '../../base/content.js';
import type { Diagnostic } from '../../base/diagnostic.js';
import type { Claim } from './claim.js';
import type { Claimant } from './claimant.js';
import type { Question } from './decide.js';
import type { Order } from './order.js';
import type { Site, Spot } from './site.js';

export interface Change {
  readonly spot: Spot;
  /** Undefined: the file is removed. */
  readonly content?: Content;
  /** Undefined: as it is. */
  readonly executable?: boolean;
  readonly needsBackup?: boolean;
}

export function writtenBy(changes: readonly Change[]): Set<string> {
  return new Set(changes.filter(({ content }) => content !== undefined).map(({ spot }) => spot.path));
}

/** A comparison that is under way, as its steps see it. */
export interface Tally {
  readonly site: Site;
  readonly order: Order;
  readonly claimant: Claimant;
  readonly changes: Change[];
  readonly diagnostics: Diagnostic[];
  readonly mayRemove: (claim: Claim) => boolean;
  questionAt(spot: Spot): Question;
  vacate(spot: Spot): void;
}

import { type Place, type Report, warning } from '../diagnostics/diagnostic.js';
import { suggest } from '../diagnostics/suggest.js';

/** How a file is being read. */
export interface Reading {
  readonly report: Report;
  /** Set for our own source format, the only one with blocks, `targets:`, `override:` and variables. */
  readonly canonical?: { readonly knownTargets: readonly string[] };
}

export function checkTargetId(id: string, at: Place, { report, canonical }: Reading): void {
  if (!canonical || canonical.knownTargets.includes(id)) return;
  report(warning('target-unknown', `No target is called "${id}".`, suggest(id, canonical.knownTargets), at));
}

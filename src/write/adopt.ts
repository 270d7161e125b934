import { join } from 'node:path';
import { attempt, type Report } from '../diagnostics/diagnostic.js';
import { isContained } from '../files/portable.js';
import { type Claim, type Claims, hashOf, hashOfValue, slotOf } from './claim.js';
import { exactText } from './decide.js';
import { valueIn } from './entries/index.js';
import { Ledger } from './ledger.js';
import { withLock } from './lock.js';
import type { WriteRequest } from './request.js';
import { Site } from './site.js';

/** A hand-written file, or a part of one, whose content the source now carries. */
export interface Original {
  /** From the root. */
  readonly path: string;
  /** The hosts that it was read for. */
  readonly targets: readonly string[];
  /** Only the value at these keys of a JSON or TOML file. */
  readonly keys?: readonly string[];
  /** With `keys`: only this element of that list. */
  readonly element?: unknown;
}

async function claimOn(
  { keys, element, targets }: Original,
  file: string,
  bytes: Buffer,
  report: Report,
): Promise<Claim | undefined> {
  const marks = { targets: [...targets].sort(), imported: true };
  if (!keys) return { hash: hashOf(bytes), ...marks };
  if (element !== undefined) return { part: 'element', keys, hash: hashOfValue(element), ...marks };
  const text = attempt(report, () => exactText(file, bytes).replace(/^\ufeff/, ''));
  const value = text === undefined ? undefined : await valueIn(file, text, keys);
  return value === undefined ? undefined : { part: 'value', keys, hash: hashOfValue(value), ...marks };
}

/**
 * Records hand-written files and entries as ours. The next build may then replace or remove them with no `--force`,
 * and backs each up before it first does.
 */
export async function adoptOriginals(
  { root, stateDir }: Pick<WriteRequest, 'root' | 'stateDir'>,
  originals: readonly Original[],
  report: Report,
): Promise<void> {
  if (originals.length === 0) return;
  await withLock(stateDir, async () => {
    const site = new Site(root, [stateDir]);
    const ledger = Ledger.open(stateDir);
    const claims: Claims = new Map();
    for (const original of originals.filter(({ path }) => isContained(path))) {
      const { path } = original;
      const bytes = site.read(site.spotOf(path));
      const claim = bytes && (await claimOn(original, join(root, path), bytes, report));
      if (!claim) continue;
      const earlier = claims.get(path) ?? ledger.claimsOn(path);
      const same = earlier.filter((other) => slotOf(other) === slotOf(claim));
      const targets = [...new Set([claim, ...same].flatMap((other) => other.targets))].sort();
      claims.set(path, [...earlier.filter((other) => !same.includes(other)), { ...claim, targets }]);
    }
    ledger.save(ledger.settle({ claims, partial: true }));
  });
}

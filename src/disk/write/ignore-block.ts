import { join } from 'node:path';
import { Failure } from '../../base/diagnostic.js';
import { ignorePattern } from '../../base/patterns.js';
import type { Change, Tally } from './change.js';
import { exactText } from './decide.js';
import { isPersonal } from './ledger.js';
import { IGNORE_BLOCK, MarkedText } from './marked.js';

const FILE = '.gitignore';

/** Files that we share with the user stay in git, and so does a file of theirs in one of our folders. */
function linesOf({ claimant, order: { register, only, files } }: Tally): string {
  claimant.addKept();
  const whole = [...claimant.claims].filter(([, list]) => list.some(({ part }) => !part)).map(([path]) => path);
  const isOthers = (path: string): boolean =>
    register.claimsOn(path).some(({ part, targets }) => !part && targets.some((target) => !only?.includes(target)));
  const paths = new Set([...whole, ...(only ? [...register.paths()].filter(isOthers) : [])]);
  const isOwn = (path: string): boolean => Boolean(files.get(path)?.personal && !files.get(path)?.personal?.over);
  const shown = [...paths].filter((path) => !isPersonal(path) && !isOwn(path)).sort();
  return shown.map((path) => `${ignorePattern(path)}\n`).join('');
}

/** The change that makes the block in `.gitignore` list our files, or that removes it. */
export function withIgnoreBlock(comparison: Tally, isWanted = false): Change | undefined {
  const { site, order } = comparison;
  const file = join(order.root, FILE);
  const spot = site.follow(site.spotOf(FILE));
  if (spot.barrier && isWanted) throw new Failure(order.wording.barred(spot.barrier, file));
  const present = site.read(spot);
  if (!isWanted && !present?.includes(IGNORE_BLOCK.begin)) return undefined;
  const text = present ? exactText(file, present) : '';
  const marked = new MarkedText(file, text, IGNORE_BLOCK);
  const lines = isWanted ? linesOf(comparison) : '';
  const content = lines === '' ? marked.without() : marked.with(lines);
  return content === text ? undefined : { spot, content: content || undefined };
}

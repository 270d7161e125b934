// A host with no scoped rules gets a line for each, and reads the rule's file when it applies.
import { compareText, joinPath } from '../../../base/paths.js';
import type { OutputFile } from '../../../base/tree.js';
import { addTo } from '../../../formats/values.js';
import { renderBody } from '../../../kit/body.js';
import { globsOf } from '../../../kit/guidance.js';
import type { Item } from '../../../model/items.js';
import type { Emission } from '../../emit/run.js';
import { type Changes, type IsIgnored, ofKind, type Share, sharesByItem, withChanges } from './hosts.js';
import { INDEX_ID, isFolded } from './pieces.js';
import { variantOf } from './variants.js';

const PAGES = '.agents/agloom';

/** Finds what `lineFor` writes, and the path in it. */
export const INDEX_LINE =
  /^- Before you work on files that match .*, read `([^`]+)` \(from the project's root\)\.\n{0,2}/gm;

function lineFor(rule: Item<'rule'>, path: string): string {
  const globs = globsOf(rule).map((glob) => `\`${glob}\``);
  return `- Before you work on files that match ${globs.join(', ')}, read \`${path}\` (from the project's root).\n`;
}

/** The file that holds the rule for these hosts: another host's, if that says the same and a clone will have it. */
function pageFor([first]: readonly [Share, ...Share[]], all: readonly Share[], isIgnored: IsIgnored): OutputFile[] {
  const { host, emission, result } = first;
  const { source, name } = result.item;
  const isAlike = (other: Share): boolean => variantOf(source, other.host) === variantOf(source, host);
  const lent = all
    .filter((other) => !isFolded(other) && isAlike(other))
    .toSorted((left, right) => compareText(left.host.id, right.host.id))
    .flatMap(({ result: { files = [] } }) => files.slice(0, 1))
    .find(({ path }) => !isIgnored(path));
  if (lent) return [lent];
  const variant = all.filter(isFolded).every(isAlike) ? '' : `.${host.id}`;
  const path = joinPath(PAGES, emission.context.package.meta.name, 'rules', `${name}${variant}.md`);
  if (isIgnored(path)) return [];
  return [{ path, content: renderBody(result.item as Item<'rule'>, path, emission.context).replace(/^\n+/, '') }];
}

/** Puts a line in the place of each scoped rule that would be pasted into a host's instructions. */
export function indexRules(emissions: readonly Emission[], isIgnored: IsIgnored, folder = ''): readonly Emission[] {
  const changes: Changes = new Map();
  for (const [source, shares] of sharesByItem(emissions, ofKind('rule'))) {
    const groups = new Map<string, [Share, ...Share[]]>();
    for (const share of shares.filter(isFolded)) addTo(groups, variantOf(source, share.host), share);
    for (const group of groups.values()) {
      const rule = group[0].result.item as Item<'rule'>;
      const files = globsOf(rule).length > 0 ? pageFor(group, shares, isIgnored) : [];
      const [page] = files;
      if (!page) continue;
      for (const { result } of group) {
        const passages = result.passages?.map((own) => ({
          ...own,
          id: INDEX_ID,
          text: lineFor(rule, joinPath(folder, page.path)),
        }));
        changes.set(result, { ...result, files, passages, reason: `as a line that points to ${page.path}` });
      }
    }
  }
  return withChanges(emissions, changes);
}

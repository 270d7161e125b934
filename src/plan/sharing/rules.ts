import type { Adapter } from '../../emit/contract.js';
import type { Emission } from '../../emit/run.js';
import { globsOf, rulesFoldedInto } from '../../parts/guidance.js';
import { type Changes, isBelow, ofKind, type Share, sharesByItem, styleOf, withChanges } from './hosts.js';
import { variantOf } from './variants.js';

/** The other hosts that load this host's file for a rule. */
export function onlookersOf({ host, result }: Share, hosts: readonly Adapter[]): Adapter[] {
  const path = result.files?.[0]?.path ?? '';
  return hosts.filter(
    (other) => other !== host && other.workspace?.alsoReads?.rule?.some((place) => isBelow(path, place)),
  );
}

function agree(share: Share, other: Share | undefined): boolean {
  const { source } = share.result.item;
  return other !== undefined && variantOf(source, share.host) === variantOf(source, other.host);
}

/** An always-on rule whose file others would load, though it is not for them, joins its host's instructions instead. */
export function hideRules(emissions: readonly Emission[], hosts: readonly Adapter[]): readonly Emission[] {
  const changes: Changes = new Map();
  for (const shares of sharesByItem(emissions, ofKind('rule')).values()) {
    for (const share of shares) {
      const { item } = share.result;
      const style = styleOf(share.host);
      const suits = (onlooker: Adapter) =>
        agree(
          share,
          shares.find(({ host }) => host === onlooker),
        );
      if (item.kind !== 'rule' || !style || globsOf(item).length > 0 || onlookersOf(share, hosts).every(suits))
        continue;
      const folding = rulesFoldedInto(style.name);
      const folded = folding.each(item, share.emission.context);
      changes.set(share.result, { ...folded, item, outcome: 'adapted', reason: folding.adapted });
    }
  }
  return withChanges(emissions, changes);
}

/** A host that loads another's file for a rule gets no second one. */
export function borrowRules(emissions: readonly Emission[], hosts: readonly Adapter[]): readonly Emission[] {
  const changes: Changes = new Map();
  for (const shares of sharesByItem(emissions, ofKind('rule')).values()) {
    for (const lender of shares) {
      const { files } = lender.result;
      const onlookers = onlookersOf(lender, hosts);
      for (const { result } of shares.filter((share) => onlookers.includes(share.host) && agree(lender, share))) {
        changes.set(result, {
          item: result.item,
          files,
          outcome: result.outcome,
          reason: `read from ${files?.[0]?.path}`,
        });
      }
    }
  }
  return withChanges(emissions, changes);
}

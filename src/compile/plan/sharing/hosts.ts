import { addTo, type Fields } from '../../../formats/values.js';
import { type InstructionsFile, instructionsFileOf } from '../../../kit/instructions/files.js';
import type { Adapter } from '../../../model/contract.js';
import type { Kind, SourceItem } from '../../../model/items.js';
import type { ItemResult } from '../../../model/output.js';
import { outcomeOf } from '../../emit/results.js';
import type { Emission } from '../../emit/run.js';

/** One target's result for one item. */
export interface Share {
  readonly host: Adapter;
  readonly emission: Emission;
  readonly result: ItemResult;
}

export function styleOf({ workspace }: Adapter): InstructionsFile | undefined {
  return workspace && instructionsFileOf(workspace.emit.instructions);
}

/** Whether git ignores the file at this path of the project, so that a clone lacks it. */
export type IsIgnored = (path: string) => boolean;

/** Where git ignores even a host's usual file, everyone has to build, and any file will do. */
export function mayRelyOn(host: Adapter, path: string, isIgnored: IsIgnored): boolean {
  return !isIgnored(path) || isIgnored(styleOf(host)?.name ?? path);
}

/** Whether `host` loads the file `name` in `folder`, as its own or as another host's. */
export function readsInstructions(host: Adapter, name: string, folder: string): boolean {
  const others = host.workspace?.alsoReads?.instructions ?? [];
  const here = folder === '' ? name : `*/**/${name}`;
  const style = styleOf(host);
  const isOwn = style?.name === name && !(style.rootOnly && folder !== '');
  return isOwn || others.includes(`**/${name}`) || others.includes(here);
}

/** The front matter at which all these hosts pass over another's rule. Undefined if one of them has none. */
export function fieldsToHideFrom(hosts: readonly Adapter[]): Fields | undefined {
  const all = hosts.map((host) => styleOf(host)?.skipsRulesWith);
  return all.every(Boolean) ? Object.assign({}, ...all) : undefined;
}

export function titlesOf(hosts: Iterable<Adapter>): string {
  const titles = [...new Set(hosts)].map(({ title }) => title);
  return titles.length > 1 ? `${titles.slice(0, -1).join(', ')} and ${titles.at(-1)}` : titles.join('');
}

/** What the targets made of each item that `isWanted`, dropped ones aside. */
export function sharesByItem(
  emissions: readonly Emission[],
  isWanted: (source: SourceItem) => boolean,
): Map<SourceItem, Share[]> {
  const shares = new Map<SourceItem, Share[]>();
  for (const emission of emissions) {
    for (const result of emission.results) {
      const { source } = result.item;
      if (result.outcome === 'dropped' || !isWanted(source)) continue;
      addTo(shares, source, { host: emission.context.adapter, emission, result });
    }
  }
  return shares;
}

export function ofKind(...kinds: readonly Kind[]): (source: SourceItem) => boolean {
  return ({ kind }) => kinds.includes(kind);
}

export type Changes = Map<ItemResult, ItemResult>;

export function withChanges(emissions: readonly Emission[], changes: Changes): readonly Emission[] {
  if (changes.size === 0) return emissions;
  return emissions.map((emission) => {
    const results = emission.results.map((result) => changes.get(result) ?? result);
    const outcomes = emission.outcomes.map((row, index) => {
      const result = results[index];
      return result && result !== emission.results[index] ? outcomeOf(result, emission.context) : row;
    });
    return { ...emission, results, outcomes };
  });
}

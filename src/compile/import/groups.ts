import { isDeepStrictEqual } from 'node:util';
import { sameContent } from '../../base/content.js';
import { type Report, warning } from '../../base/diagnostic.js';
import { lastSegment } from '../../base/paths.js';
import { groupBy, toList } from '../../formats/values.js';
import type { Kind, SourceItem } from '../../model/items.js';
import { trimBlankLines } from './passages.js';
import { bestFirst, bodyOf, isDocument, type Variant } from './variant.js';

/** One item of the source: each host's variant of it, the best first, and copies that add nothing. */
export interface Group<V extends Variant = Variant> {
  readonly name: string;
  readonly variants: [V, ...V[]];
  readonly copies: V[];
}

/** A host that lacks a kind gets such an item as another. */
const STANDS_IN_FOR: Partial<Record<Kind, readonly Kind[]>> = {
  skill: ['command', 'agent'],
  rule: ['instructions'],
};

const textOfItem = (item: SourceItem): string => ('segments' in item ? trimBlankLines(bodyOf(item)) : '');
const companionsOf = (item: SourceItem) => (item.kind === 'skill' ? item.files : []);

function isSame(left: SourceItem, right: SourceItem): boolean {
  const holds = ({ path, file }: ReturnType<typeof companionsOf>[number]): boolean =>
    companionsOf(left).some((other) => other.path === path && sameContent(other.file, file));
  return (
    textOfItem(left) === textOfItem(right) &&
    isDeepStrictEqual([left.fields, left.overrides ?? {}], [right.fields, right.overrides ?? {}]) &&
    companionsOf(right).every(holds)
  );
}

/** Hosts with no command folders know `git/commit` as `commit` or `git-commit`. A rule's name means nothing. */
function goesBy(item: SourceItem, other: SourceItem): boolean {
  if (other.kind === 'instructions') {
    const globs = toList(item.fields.paths);
    return other.folder === ''
      ? globs.length === 0
      : globs.length === 1 && /^\/\*\*(\/\*)?$/.test(globs[0]?.replace(other.folder, '') ?? '');
  }
  const namesOf = ({ name, fields }: SourceItem) => [
    name,
    lastSegment(name),
    name.replaceAll('/', '-'),
    fields.name ?? name,
  ];
  return item.kind === 'rule' || namesOf(item).some((name) => namesOf(other).includes(name));
}

/** Gathers the variants that are one item. One that only repeats another host's item of another kind is left out. */
export function groupsOf(all: readonly Variant[], report: Report): Group[] {
  const groups = new Map<string, Group>();
  const homes = new Map<Variant, Group>();
  const byText = groupBy(all.filter(isDocument), ({ item }) => textOfItem(item));
  const keyOf = (kind: Kind, name: string): string => `${kind} ${name.toLowerCase()}`;

  for (const variant of bestFirst(all).filter(({ item }) => item.kind !== 'instructions')) {
    const { host, item } = variant;
    const text = textOfItem(item);
    const twins = (text === '' ? [] : (byText.get(text) ?? [])).filter(
      (twin) => twin.host !== host && goesBy(item, twin.item),
    );
    const isPlain = companionsOf(item).length === 0 && Object.keys(item.overrides ?? {}).length === 0;
    const original =
      isPlain && twins.some((twin) => STANDS_IN_FOR[item.kind]?.includes(twin.item.kind) && !twin.item.audience);
    if (original && host.vocabulary?.tools) continue;
    const lacksHost = (group?: Group) => group?.variants.every((other) => other.host !== host);
    const twinHome = twins.flatMap((twin) => (twin.item.kind === item.kind && homes.get(twin)) || []).find(lacksHost);
    const flat = (name: string): string => name.replaceAll('/', '-');
    const isNamesake = (other: Group): boolean =>
      other.variants[0].item.kind === 'command' && flat(other.name) === flat(item.name) && Boolean(lacksHost(other));
    const namesake = item.kind === 'command' ? [...groups.values()].find(isNamesake) : undefined;
    let group = groups.get(keyOf(item.kind, item.name)) ?? twinHome ?? namesake;
    if (group && lacksHost(group)) group.variants.push(variant);
    else if (group?.variants.some((other) => isSame(other.item, item))) group.copies.push(variant);
    else {
      let { name } = item;
      for (let count = 2; groups.has(keyOf(item.kind, name)); count += 1) name = `${item.name}-${count}`;
      if (name !== item.name) {
        const message = `${host.title} has two different ${item.kind} items called "${item.name}"; this one is now "${name}".`;
        report(warning('import-renamed', message, 'Remove the one that you do not need.', item.at));
      }
      group = { name, variants: [variant], copies: [] };
      groups.set(keyOf(item.kind, name), group);
    }
    homes.set(variant, group);
  }
  const position = new Map(all.map((variant, index) => [variant, index]));
  const indexOf = ({ variants: [first] }: Group): number => position.get(first) ?? 0;
  return [...groups.values()].sort((left, right) => indexOf(left) - indexOf(right));
}

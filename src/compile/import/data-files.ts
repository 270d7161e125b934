import { type Report, warning } from '../../base/diagnostic.js';
import { compact, type Fields, groupBy, mapStrings, mapValues } from '../../formats/values.js';
import type { SourceItem } from '../../model/items.js';
import type { Drafting } from './documents.js';
import { sourceFields } from './fields.js';
import type { Group } from './groups.js';
import { withOverrides } from './overrides.js';
import { bestFirst, type Variant } from './variant.js';

type Rule = Variant<SourceItem<'permission'>>;

const STRICTEST_FIRST: readonly unknown[] = ['deny', 'read', 'ask', 'write', 'allow'];

/** 0 for the strictest action. */
export const laxityOf = (action: unknown): number => STRICTEST_FIRST.indexOf(action);

function entryOf(variants: readonly [Variant, ...Variant[]], { moves, report }: Drafting): Fields {
  const [{ host, item }] = variants;
  const fields = sourceFields(withOverrides(item, variants, report), host.id);
  return mapStrings(fields, (text) => moves.reroot(text));
}

/** By name, without what goes without saying. */
export function serversOf(groups: readonly Group[], drafting: Drafting): Fields {
  const entries = groups.map(({ name, variants }) => {
    const entry = entryOf(variants, drafting);
    const isNoise = (key: string, value: unknown): boolean =>
      key === 'type' ? value === 'stdio' : /^(args|env|headers)$/.test(key) && !(key in compact({ [key]: value }));
    return [name, Object.fromEntries(Object.entries(entry).filter(([key, value]) => !isNoise(key, value)))];
  });
  return Object.fromEntries(entries);
}

/** A hook is the same in two hosts if it runs the same thing on the same occasion. */
export function hooksOf(hooks: readonly Variant<SourceItem<'hook'>>[], drafting: Drafting): Fields {
  const counts = new Map<string, number>();
  const identity = ({ host, item: { event, matcher, fields } }: (typeof hooks)[number]): string => {
    const sorted = Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .sort();
    const key = JSON.stringify([
      event,
      (matcher ?? '')
        .replace(/^\.?\*$/, '')
        .split('|')
        .sort(),
      sorted,
    ]);
    // One host's two equal hooks stay two.
    const count = (counts.get(host.id + key) ?? 0) + 1;
    counts.set(host.id + key, count);
    return `${count} ${key}`;
  };
  const events = new Map<string, { matcher?: string; hooks: Fields[] }[]>();
  for (const variants of groupBy(hooks, identity).values()) {
    const sorted = bestFirst(variants) as typeof variants;
    const { event } = sorted[0].item;
    const matcher = sorted[0].item.matcher || undefined;
    const groups = events.get(event) ?? [];
    const last = groups.at(-1);
    const handler = entryOf(sorted, drafting);
    if (last && last.matcher === matcher) last.hooks.push(handler);
    else groups.push({ ...compact({ matcher }), hooks: [handler] });
    events.set(event, groups);
  }
  return Object.fromEntries(events);
}

/** Keeps each host's order, and between hosts takes the strictest first, so that no host's limit is lifted. */
function interleave(rules: readonly Rule[]): Rule[] {
  const queues = [...groupBy(rules, ({ host }) => host.id).values()] as Rule[][];
  const laxity = ([head]: readonly Rule[]): number =>
    head ? laxityOf(head.item.fields.action) : Number.POSITIVE_INFINITY;
  return rules.flatMap(
    () => queues.reduce((best, queue) => (laxity(queue) < laxity(best) ? queue : best)).shift() ?? [],
  );
}

/** Rules are for every target, so what one host ran unasked the others now will too. */
function reportWidened(rules: readonly Rule[], all: readonly Variant[], report: Report): void {
  const hosts = new Set(all.map(({ host }) => host));
  const [widened] =
    [...groupBy(rules, ({ item }) => item.name).values()].find(
      (same) => same.length < hosts.size && same.every(({ item }) => item.fields.action === 'allow'),
    ) ?? [];
  // Another tool's rules were for every host already.
  if (!widened || !(widened.host.workspace ?? widened.host.package)) return;
  const message = `What ${widened.host.title} allows without asking, the other hosts will now allow too.`;
  report(warning('import-differs', message, 'Read permissions.yml before you build.', widened.item.at));
}

export function permissionsOf(rules: readonly Rule[], all: readonly Variant[], report: Report): Fields {
  reportWidened(rules, all, report);
  const sections = Object.fromEntries(groupBy(rules, ({ item }) => item.fields.section));
  return mapValues(sections, (section) =>
    [...groupBy(interleave(section), ({ item }) => item.fields.pattern)].map(([pattern, [first, ...others]]) => {
      const { action } = first.item.fields;
      for (const { host, item } of others) {
        if (host === first.host || item.fields.action === action) continue;
        const message = `${host.title} has "${item.fields.action}" for "${pattern}" and ${first.host.title} "${action}"; all now get "${action}".`;
        report(warning('import-differs', message, 'Change it in permissions.yml if need be.', item.at));
      }
      return { [pattern]: action };
    }),
  );
}

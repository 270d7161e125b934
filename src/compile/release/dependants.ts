import { getOrMake } from '../../formats/values.js';
import type { SourceItem } from '../../model/items.js';
import type { Package } from '../../model/package.js';

const texts = new WeakMap<SourceItem, readonly string[]>();

function textsOf(item: SourceItem): string[] {
  if (!('segments' in item)) return [];
  return [JSON.stringify({ ...item.fields, name: undefined }), ...item.segments.map(({ text }) => text)];
}

/** The skills, agents and commands whose text calls for the item or server `name`. A bare word is no sign of that. */
export function usersOf(name: string, { items }: Package, isServer = false): SourceItem[] {
  const word = name.replace(/[^\w-]/g, '.');
  const call = isServer
    ? new RegExp(
        `mcp_+(plugin_[\\w-]+_)?${word}_|(?<![\\w-])${word.replaceAll('-', '[ -]')}[\`"*]* (MCP|server|connector)`,
        'i',
      )
    : new RegExp(
        `([\`"']|(?<![\\w./])/|(\\.\\.|skills)/|\\w:)${word}(?![\\w-]|\\.(?!md)\\w)|(?<![\\w-])${word}\\** (skill|agent|command)`,
      );
  return items.filter((item) => getOrMake(texts, item, textsOf).some((text) => call.test(text)));
}

/** A sentence to add to a message; empty if there are no users. */
export function usedBy(users: readonly SourceItem[]): string {
  const names = new Set(users.map(({ kind, name }) => `the ${kind === 'mcp' ? 'server' : kind} "${name}"`));
  return names.size > 0 ? ` It is used by ${[...names].join(', ')}.` : '';
}

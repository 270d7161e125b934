// In Claude Code a plugin's MCP tools, agents and skills have the plugin's name before theirs; in a workspace, not.

import { lastSegment } from '../../base/paths.js';
import { literal } from '../../base/patterns.js';
import { getOrMake } from '../../formats/values.js';
import type { EmitContext } from '../../model/contract.js';
import type { Item } from '../../model/items.js';
import { serverToken } from '../tools.js';
import { matcherTakes, plainNames } from './matchers.js';

export interface OwnNames {
  /** As they stand in a tool's name. */
  readonly servers: readonly string[];
  /** Agents, skills and commands. */
  readonly names: readonly string[];
}

/** `plugin`: with the package's name; `bare`: without. */
export type Spelling = 'plugin' | 'bare';

/** Each hook asks several times. */
const itemNames = new WeakMap<object, readonly string[]>();

export function ownNames({ package: { names } }: EmitContext): OwnNames {
  const listed = () => [...new Set([...names.agent, ...names.skill, ...names.command].map(lastSegment))];
  return { servers: [...names.mcp].map(serverToken), names: getOrMake(itemNames, names, listed) };
}

export const serverPrefix = ({ package: { meta } }: EmitContext): string => `plugin_${serverToken(meta.name)}_`;

/** A hook's command, and the scripts that it runs. */
export function textsOf(hook: Item<'hook'>, context: EmitContext): string {
  const { command, args = [] } = hook.fields;
  return [command, ...args, ...(context.scriptsOf?.(hook) ?? []).map(({ text }) => text)].join('\n');
}

/** The one spelling that `text` has for each kind of name; undefined where it has both, or neither. */
export function spellingsIn(text: string, context: EmitContext): { [Kind in keyof OwnNames]?: Spelling } {
  const { servers, names } = ownNames(context);
  const spelling = (isPlugin: boolean, isBare: boolean): Spelling | undefined =>
    isPlugin === isBare ? undefined : isPlugin ? 'plugin' : 'bare';
  const has = (list: readonly string[], before: string, after: string): boolean =>
    list.some((name) => text.includes(name) && new RegExp(before + literal(name) + after).test(text));
  const readsNames = /agent_type|\bskill\b["'\]\s)]/.test(text);
  return {
    servers: spelling(servers.length > 0 && text.includes(serverPrefix(context)), has(servers, 'mcp__', '(__|\\b)')),
    names: readsNames
      ? spelling(has(names, `${literal(context.package.meta.name)}:`, '\\b'), has(names, `["']`, `["']`))
      : undefined,
  };
}

/** A matcher or an `if` rule that takes the package's own tools and agents by their bare names. */
export function bareMatcher(typed: string, context: EmitContext): string {
  const { servers, names } = ownNames(context);
  const prefix = `mcp__${serverPrefix(context)}`;
  const anyOwn = `mcp__(?=(?:${servers.join('|')})__)`;
  // Without the package's name, a pattern for all its servers would take every other server too.
  const matcher = typed
    .split(prefix)
    .reduce((text, rest) => text + (/^[\w-]/.test(rest) || servers.length === 0 ? 'mcp__' : anyOwn) + rest);
  if (!matcher.includes(`${context.package.meta.name}:`)) return matcher;
  return names.reduce(
    (text, name) => text.replace(new RegExp(`${literal(context.package.meta.name)}:(?=${literal(name)}\\b)`, 'g'), ''),
    matcher,
  );
}

/** For a host that applies the matcher itself: the bare one, which also takes what a pattern such as `mcp__plugin_.*` took. */
export function workspaceMatcher(typed: string, context: EmitContext): string {
  const matcher = bareMatcher(typed, context);
  const takes = (server: string): boolean => {
    try {
      return matcherTakes(matcher, `mcp__${server}__any`);
    } catch {
      return false;
    }
  };
  const lost = ownNames(context).servers.filter((server) => takes(serverPrefix(context) + server) && !takes(server));
  return [matcher, ...lost.map((server) => `^mcp__${server}__`)].join('|');
}

/** A matcher or an `if` rule with the names that the package's tools, or else its agents, have in this layout. */
export function withOwnNames(typed: string, context: EmitContext, isForAgents = false): string {
  const { layout, package: source } = context;
  if (layout === 'workspace') return workspaceMatcher(typed, context);
  if (isForAgents) {
    const agents = [...source.names.agent].map(lastSegment);
    const names = plainNames(typed) ?? [];
    if (source.format === context.adapter.id || !names.some((name) => agents.includes(name))) return typed;
    return `^(${names.map((name) => (agents.includes(name) ? `${literal(source.meta.name)}:${name}` : name)).join('|')})$`;
  }
  const { servers } = ownNames(context);
  return typed.replace(/\bmcp__([\w-]+?)(?=__|[^\w-]|$)/g, (whole, server: string) =>
    servers.includes(server) ? `mcp__${serverPrefix(context)}${server}` : whole,
  );
}

// What a hook's script asks of its host, as far as its text tells.

import { warning } from '../../base/diagnostic.js';
import { lastSegment } from '../../base/paths.js';
import { literal } from '../../base/patterns.js';
import { placeOfText } from '../../base/place.js';
import type { EmitContext } from '../../model/contract.js';
import type { Item } from '../../model/items.js';
import type { Use } from './bridge-types.js';
import { isToolEvent } from './matchers.js';
import { ownNames, spellingsIn, textsOf } from './names.js';
import type { HookProtocol } from './protocol.js';

type Hook = Item<'hook'>;

/** The events at which a word can matter. Any other can at a tool's events. */
const MOMENTS: Readonly<Record<string, RegExp>> = {
  CLAUDE_ENV_FILE: /^(SessionStart|Setup)$/,
  transcript_path: /./,
  permission_mode: /./,
  last_assistant_message: /Stop$/,
  structuredPatch: /^PostToolUse$/,
  originalFile: /^PostToolUse$/,
  updatedMCPToolOutput: /^PostToolUse$/,
  updatedToolOutput: /^PostToolUse$/,
};
const NO_HOST_HAS = ['structuredPatch', 'originalFile', 'updatedMCPToolOutput', 'updatedToolOutput'];

/** The package's agents, and those of its skills that the hook names. To list all would change the bridge with each new one. */
export function itemsKnownTo(hook: Hook, context: EmitContext): string[] {
  const { adapter, layout, package: source } = context;
  const agents = new Set(adapter[layout]?.emit.agent.adapted ? [] : [...source.names.agent].map(lastSegment));
  const text = `${hook.matcher}\n${textsOf(hook, context)}`;
  const isNamed = (name: string): boolean => text.includes(name) && new RegExp(`["':]${literal(name)}\\b`).test(text);
  return ownNames(context).names.filter((name) => agents.has(name) || isNamed(name));
}

/** What the bridge must prepare for this hook. */
export function usesOf(hook: Hook, { setsVariables = false }: HookProtocol, context: EmitContext): Use[] {
  const text = textsOf(hook, context);
  const [inScript, inMatcher] = [spellingsIn(text, context), spellingsIn(`agent_type ${hook.matcher}`, context)];
  const isPlugin = (kind: keyof typeof inScript, isThere: number): boolean =>
    isThere > 0 && (inScript[kind] ?? inMatcher[kind] ?? (context.layout === 'package' && 'plugin')) === 'plugin';
  // A program from elsewhere may read anything, but to rewrite a transcript for each tool call would be slow.
  const isUnseen = !context.scriptsOf?.(hook).length && /^(PreCompact|SessionEnd)$/.test(hook.event);
  const found = {
    transcript: isUnseen || /transcript/i.test(text),
    data: text.includes('CLAUDE_PLUGIN_DATA'),
    envFile: setsVariables && hook.event === 'SessionStart' && text.includes('CLAUDE_ENV_FILE'),
    pluginServers: isPlugin('servers', context.package.names.mcp.size),
    pluginNames: isPlugin('names', itemsKnownTo(hook, context).length),
  } satisfies Record<Use, boolean>;
  return (Object.keys(found) as Use[]).filter((use) => found[use]);
}

/** The MCP servers that a hook's matcher or script names. */
export function serversNamedBy(hook: Hook, matcher: string | undefined, context: EmitContext): string[] {
  const text = [matcher, hook.fields.if, textsOf(hook, context)].join('\n');
  return [...text.matchAll(/mcp__(?!plugin_)([\w-]+?)__/g)].map(([, server = '']) => server);
}

export function reportLacking(hook: Hook, { lacks = [], setsVariables }: HookProtocol, context: EmitContext): void {
  const { id, title } = context.adapter;
  const own = {
    path: 'The command',
    at: hook.placeOf('command'),
    text: [hook.fields.command, hook.fields.args].join(),
  };
  const scripts = [own, ...(context.scriptsOf?.(hook) ?? [])];
  for (const word of [...(setsVariables ? [] : ['CLAUDE_ENV_FILE']), ...NO_HOST_HAS, ...lacks]) {
    if (!(MOMENTS[word]?.test(hook.event) ?? isToolEvent(hook.event))) continue;
    const mention = new RegExp(`^(?!\\s*(#|//|\\*)).*\\b${word}\\b`, 'm');
    const script = scripts.find(({ text }) => mention.test(text));
    if (!script) continue;
    const gap = /^(CLAUDE_ENV_FILE|updated)/.test(word) ? 'does not read' : 'may not give it';
    const message = `${script.path} uses ${word}, which ${title} ${gap}.`;
    const hint = `Make the script do without it there, or leave ${id} out of the hook's "targets".`;
    const at = script === own ? own.at : placeOfText({ ...script.at, text: script.text }, word);
    context.report(warning('hook-protocol', message, hint, at));
  }
}

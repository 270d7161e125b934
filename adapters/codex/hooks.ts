import {
  type BridgedHook,
  type BridgeStyle,
  bridgedHooks,
  compact,
  dropped,
  type EmitContext,
  type Emitted,
  type Fields,
  type GroupEmitter,
  hookHandler,
  type Item,
  info,
  isHostsOwn,
  type Output,
  withFinal,
} from 'agloom/adapter';
import { EVENTS, protocol } from './protocol.js';

export const WORKSPACE_HOOKS = '.codex/hooks.json';
export const PACKAGE_HOOKS = 'hooks/hooks.json';
export const HANDLER_TYPES = ['command', 'mcp_tool'];

/** Codex waits 1 second for these by default, which a start of Node.js can use up, and never more than this. */
const LAST_SECONDS = 3;
const LAST_EVENTS = ['SessionEnd', 'Interrupt'];

/** A hook runs where Codex was started, and no variable names the project, so the shell looks upwards for it. */
function rootOf({ layout, root }: EmitContext): string {
  if (layout === 'package') return '${PLUGIN_ROOT}';
  return `$(sh -c 'until [ -d ${root} ] || [ "$PWD" = / ]; do cd ..; done; pwd')`;
}

function group(file: string, event: string, matcher: unknown, handler: Fields): Output {
  return {
    entries: [{ file, keys: ['hooks', event], value: compact({ matcher, hooks: [handler] }), role: 'element' }],
  };
}

function bridgedGroup(file: string, hook: BridgedHook, context: EmitContext): Output {
  const { bridge: _bridge, matcher = hook.tools?.join('|'), ...final } = hook.final;
  const given = hook.timeoutSeconds && Math.ceil(hook.timeoutSeconds);
  const timeout = LAST_EVENTS.includes(hook.event) ? Math.min(given ?? LAST_SECONDS, LAST_SECONDS) : given;
  const withoutSearch = hook.command.replace(`${rootOf(context)}/`, '');
  const commandWindows = context.layout === 'workspace' && context.home === undefined ? withoutSearch : undefined;
  const handler = { type: 'command', command: hook.command, commandWindows, timeout };
  return group(file, hook.hostEvent, matcher, withFinal(handler, final));
}

/** Codex writes `-` in the names of MCP servers and tools as `_`. */
export function directMatcher(matcher: string | undefined): string | undefined {
  return matcher?.replace(/mcp__[\w-]+/g, (name) => name.replaceAll('-', '_'));
}

/** A hook that calls an MCP tool, or a script for Codex's own protocol: `override.codex.bridge` is false. */
function directGroup(file: string, hook: Item<'hook'>, context: EmitContext): Emitted | undefined {
  const { bridge, matcher = directMatcher(hook.matcher), ...final } = hook.final;
  const { type } = hook.fields;
  const isDirect = Object.hasOwn(EVENTS, hook.event) && (bridge === false || type === 'mcp_tool');
  if (!isDirect && !isHostsOwn(hook, EVENTS, context)) return undefined;
  if (!HANDLER_TYPES.includes(type)) return dropped(`Codex has no ${type} hooks`);
  const style = { root: rootOf(context), shellOnly: true, rules: { if: 'behaviour' } } as const;
  return group(file, hook.event, matcher, hookHandler({ ...hook, final }, file, context, style));
}

export function hooks(file: string): GroupEmitter<'hook'> {
  const style: BridgeStyle = {
    events: EVENTS,
    protocol,
    entry: (hook, _item, context) => bridgedGroup(file, hook, context),
    direct: (hook, context) => directGroup(file, hook, context),
  };
  return {
    ...bridgedHooks(style),
    together(items, context) {
      const message = 'Codex skips each hook until its user has trusted it.';
      context.report(info('trust-needed', message, 'Review the hooks with /hooks in Codex.', items[0]?.at));
      return bridgedHooks({ ...style, root: rootOf(context) }).together(items, context);
    },
  };
}

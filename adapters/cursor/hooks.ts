import {
  type BridgedHook,
  bridgedHooks,
  dropped,
  type EmitContext,
  type Emitted,
  flatHookEntry,
  type GroupEmitter,
  type Item,
  info,
  isHostsOwn,
  isToolEvent,
  lookUp,
  plainNames,
  warning,
  withFinal,
} from 'agloom/adapter';
import { EVENTS, protocol, TOOLS } from './protocol.js';
import { PLUGIN_ROOT } from './servers.js';

export const WORKSPACE_HOOKS = '.cursor/hooks.json';
export const PACKAGE_HOOKS = 'hooks/hooks.json';

/** Cursor judges a prompt itself, so the matcher must be put into its words. */
function promptHook(hook: Item<'hook'>, file: string, context: EmitContext): Emitted | undefined {
  const event = lookUp(EVENTS, hook.event);
  if (event === undefined) return undefined;
  const isLimited = isToolEvent(hook.event) && hook.matcher && !/^\.?\*$/.test(hook.matcher);
  const named = plainNames(hook.matcher) ?? [];
  const tools = Object.entries(TOOLS).filter(([, { names }]) => names.some((name) => named.includes(name)));
  if (isLimited && tools.length === 0) return dropped(`Cursor runs no prompt hook for ${hook.matcher}`);
  const matcher = isLimited ? tools.map(([name]) => name).join('|') : undefined;
  const style = { rules: { type: 'keep', prompt: 'keep', timeout: 'keep' }, others: 'drop' } as const;
  return { entries: [flatHookEntry({ ...hook, event, matcher }, file, context, style)] };
}

function reportGaps({ event, matcher }: BridgedHook, hook: Item<'hook'>, { report }: EmitContext): void {
  if (event === 'UserPromptSubmit') {
    const message = 'In Cursor a UserPromptSubmit hook can block a prompt, but not add context to it.';
    report(info('field-dropped', message, 'Add context in a SessionStart hook.', hook.at));
  }
  if (/mcp__[\w-]+__\.[*+]/.test(matcher ?? '')) {
    const message = "Cursor does not tell a hook which server's tool is called, so this one runs for every server.";
    const hint = 'Name the tools in the matcher, or leave cursor out of the hook\'s "targets".';
    report(warning('hook-matcher-widened', message, hint, hook.placeOf('matcher')));
  }
}

function hooks(file: string, root: string): GroupEmitter<'hook'> {
  return bridgedHooks({
    events: EVENTS,
    cannotBlock: ['PreCompact'],
    protocol,
    root,
    direct(hook, context) {
      if ('event' in hook.final || isHostsOwn(hook, EVENTS, context))
        return { entries: [flatHookEntry(hook, file, context, { root })] };
      return hook.fields.type === 'prompt' ? promptHook(hook, file, context) : undefined;
    },
    entry(hook, item, context) {
      reportGaps(hook, item, context);
      const own = { command: hook.command, matcher: hook.tools?.join('|'), timeout: hook.timeoutSeconds };
      return {
        entries: [{ file, keys: ['hooks', hook.hostEvent], value: withFinal(own, hook.final), role: 'element' }],
      };
    },
    once: () => ({ entries: [{ file, keys: ['version'], value: 1, role: 'default' }] }),
  });
}

export const workspaceHooks = hooks(WORKSPACE_HOOKS, '.');
export const packageHooks = hooks(PACKAGE_HOOKS, PLUGIN_ROOT);

import {
  type EmitContext,
  type Emitted,
  type Entry,
  type GroupEmitter,
  type Item,
  info,
  type Output,
  permissionRules,
  rulesOf,
  type SourcedRule,
  warning,
} from 'agloom/adapter';
import { profile, refuseFileRule } from './profile.js';
import { refuseToolRule } from './tool-rules.js';
import { CONFIG } from './vocabulary.js';

export const DECISIONS = { allow: 'allow', ask: 'prompt', deny: 'forbidden' } as const;

const RULES_FILE = '.codex/rules/agloom.rules';

const withoutOpenEnd = (pattern: string): string => pattern.replace(/ \*$/, '');

export function wordsOf(pattern: string): string[] {
  const words = withoutOpenEnd(pattern).match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function refuse(rule: SourcedRule, context: EmitContext): string | undefined {
  const { subject, pattern, verdict } = rule;
  if (context.layout === 'package') return 'a Codex plugin can set permissions only for its own MCP servers';
  if (subject === 'shell') {
    if (withoutOpenEnd(pattern).includes('*')) return 'Codex matches only the first whole words of a command';
    return wordsOf(pattern).some((word) => /^[|&;<>]+$/.test(word))
      ? 'Codex judges each command of a line alone'
      : undefined;
  }
  if (subject === 'web') return 'Codex has no tool that fetches pages';
  if (subject === 'tool')
    return pattern === 'WebSearch' && verdict === 'deny' ? undefined : 'Codex has no rules for this tool';
  return refuseFileRule(rule);
}

function prefixRules(rules: readonly SourcedRule[], { report }: EmitContext): Output {
  for (const { pattern, verdict, item } of rules) {
    const hint = 'To accept that, end the pattern with " *".';
    if (!pattern.endsWith(' *')) {
      const message = `Codex matches the start of a command, so the rule for "${pattern}" holds with further arguments too.`;
      report(
        verdict === 'allow'
          ? warning('restriction-lost', message, hint, item.at)
          : info('permission-tightened', message, hint, item.at),
      );
    }
  }
  const allowed = rules.find(({ verdict }) => verdict === 'allow');
  if (allowed) {
    const message = 'Codex runs a command that a rule allows outside its sandbox.';
    report(warning('permission-widened', message, 'Allow only commands that you trust that far.', allowed.item.at));
  }
  const calls = rules.map(({ pattern, verdict }) => {
    const words = wordsOf(pattern).map((word) => JSON.stringify(word));
    return `prefix_rule(\n    pattern = [${words.join(', ')}],\n    decision = "${DECISIONS[verdict]}",\n)\n`;
  });
  return { files: calls.length > 0 ? [{ path: RULES_FILE, content: calls.join('\n') }] : [] };
}

function write(rules: readonly SourcedRule[], context: EmitContext): Output {
  const about = (...subjects: string[]): SourcedRule[] => rules.filter(({ subject }) => subjects.includes(subject));
  const search = about('tool').map((): Entry => ({ file: CONFIG, keys: ['web_search'], value: 'disabled' }));
  return { ...prefixRules(about('shell'), context), entries: [...search, ...profile(about('read', 'edit'), context)] };
}

const strictestWins = permissionRules({ precedence: 'strictest', asksByDefault: ['shell'], refuse, write });
// The servers' emitter writes these.
const inServerEntries = permissionRules({ precedence: 'first', refuse: refuseToolRule, write: () => ({}) });

export const permissions: GroupEmitter<'permission'> = {
  together(items, context) {
    const results = new Map<Item<'permission'>, Emitted | undefined>();
    for (const emitter of [strictestWins, inServerEntries]) {
      const own = items.filter(
        ({ fields }) => (rulesOf(fields)[0]?.subject === 'mcp') === (emitter === inServerEntries),
      );
      const emitted = emitter.together(own, context);
      for (const [index, item] of own.entries()) results.set(item, emitted[index]);
    }
    return items.map((item) => results.get(item) ?? {});
  },
};

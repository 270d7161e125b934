import { type Entry, isCatchAll, type PermissionRule, permissionRules } from 'agloom/adapter';

export const CLI_PERMISSIONS = '.cursor/cli.json';

/** Undefined where Cursor's form would match more or less than the pattern does. */
function shellToken(pattern: string): string | undefined {
  const [, program, rest] = /^([^\s*:]+|\*$)(?: +(.+))?$/s.exec(pattern) ?? [];
  if (program === undefined) return undefined;
  return rest === undefined || rest === '*' ? `Shell(${program})` : `Shell(${program}:${rest})`;
}

function tokenOf(rule: PermissionRule): string | undefined {
  const { subject, pattern, verdict } = rule;
  if (subject === 'tool') return undefined;
  if (subject !== 'shell')
    return `${{ read: 'Read', edit: 'Write', web: 'WebFetch', mcp: 'Mcp' }[subject]}(${pattern})`;
  // `Shell(make)` is `make` with any arguments, which allows more than `make` alone.
  return verdict === 'allow' && !pattern.includes(' ') && !isCatchAll(rule) ? undefined : shellToken(pattern);
}

export const workspacePermissions = permissionRules({
  precedence: 'strictest',
  asksByDefault: ['shell', 'mcp', 'web'],
  refuse(rule) {
    if (rule.verdict === 'ask') return 'Cursor has no list of what to ask about; it asks about what is not listed';
    return tokenOf(rule) ? undefined : 'Cursor has no form for this pattern';
  },
  write: (rules) => ({
    entries: (['allow', 'deny'] as const).flatMap((verdict): Entry[] => {
      const place = { file: CLI_PERMISSIONS, keys: ['permissions', verdict] };
      const tokens = rules.filter((rule) => rule.verdict === verdict).map(tokenOf);
      if (tokens.length === 0) return [{ ...place, value: [], role: 'default' }];
      return tokens.map((value) => ({ ...place, value, role: 'element' }));
    }),
  }),
});

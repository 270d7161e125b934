export const MANIFEST = 'package.agent.json';
export const FILES = { instructions: 'AGENTS.md', hooks: 'hooks/hooks.json', mcp: 'mcp/servers.json' } as const;
export const ROOT = '${PACKAGE_ROOT}';
export const DESCRIPTION_LENGTH = 1024;
export const LARGEST_BYTES = 50_000_000;
export const TIMEOUT_SECONDS = { least: 1, most: 300 } as const;

/** Claude's events, to the only ones that UAAPS has. */
export const EVENTS: Readonly<Record<string, string>> = {
  PreToolUse: 'pre-tool-use',
  PostToolUse: 'post-tool-use',
  PermissionRequest: 'permission-request',
  UserPromptSubmit: 'pre-prompt',
  SessionStart: 'session-start',
  SessionEnd: 'session-end',
  Stop: 'stop',
  SubagentStop: 'sub-agent-end',
  PreCompact: 'pre-compact',
  Notification: 'notification',
};

/** Whatever `files` says. */
export const ALWAYS_IN = /^(package\.agent\.json|(README|LICENSE|CHANGELOG)(\.md)?)$/;
export const ALWAYS_OUT =
  /(^|\/)((\.git|\.hg|\.svn|\.agent-packages|node_modules|\.?venv|__pycache__)\/|(\.DS_Store|Thumbs\.db|package\.agent\.lock)$)|\.pyc$|^evals\/reports\//;

/** `@scope/name` as it stands in a path. */
export function diskName(name: string): string {
  return name.replace(/^@/, '').replace('/', '--');
}

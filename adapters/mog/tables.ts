export const MANIFEST = 'mog.yaml';
export const TYPES = ['skill', 'rule', 'bundle', 'template', 'mcp'];
export const HOSTS = ['cursor', 'claude-code', 'codex', 'gemini-cli', 'windsurf', 'openclaw', 'generic'];
export const COMMANDS = ['npx', 'node', 'python', 'python3', 'uvx', 'uv', 'docker', 'bunx', 'bun'];
export const DESCRIPTION_LENGTH = 1024;
export const VENDOR = /^[a-z0-9-]{2,32}$/;
export const ENV_NAME = /^[A-Z_][A-Z0-9_]*$/;

/** mog's own patterns are not published. */
export const SHELL_SYNTAX = /[;&|`<>\n]|\$\(/;

const CONTENT = /\.(md|ya?ml|json|txt|png|jpg|svg)$/;
const CODE = /\.(tsx?|[cm]?js|pyi?|toml|lock|sh|env\.example|gitignore|npmignore)$/;

/** One file of any other kind fails mog's scan. */
export function refusalOf(path: string, type = 'skill'): string | undefined {
  if (CONTENT.test(path) || (type === 'mcp' && CODE.test(path))) return undefined;
  return `mog's scan refuses ${path}, as a ${type} may hold no such file`;
}

/** A rule lands among the skills, where no host loads it, unless its host's folder for rules is named. */
export const RULE_FIELDS = {
  targets: ['claude-code', 'generic'],
  install_map: { 'claude-code': '.claude/rules/{slug}/' },
};

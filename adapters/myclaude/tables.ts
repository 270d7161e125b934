export const MANIFEST = 'vault.yaml';
export const LIMITS = { name: 50, description: 160, tags: 5, tag: 30, price: 9999, bytes: 52_428_800 } as const;
export const NAME = /^[a-z0-9][a-z0-9-]{0,48}[a-z0-9]$/;

/** Each category in the manifest's words, with the API's word for it and its usual entry files. */
export const CATEGORIES: Readonly<Record<string, { readonly plural: string; readonly entries: readonly string[] }>> = {
  skill: { plural: 'skills', entries: ['SKILL.md'] },
  agent: { plural: 'agents', entries: ['AGENT.md'] },
  squad: { plural: 'squads', entries: ['SQUAD.md'] },
  workflow: { plural: 'workflows', entries: ['WORKFLOW.md'] },
  'design-system': { plural: 'design-systems', entries: ['DESIGN-SYSTEM.md'] },
  prompt: { plural: 'prompts', entries: ['PROMPT.md'] },
  'claude-md': { plural: 'claude-md', entries: ['CLAUDE.md'] },
  application: { plural: 'applications', entries: ['APP.md', 'APPLICATION.md'] },
};

/** The vendor's own kit leaves these out. */
export const LEFT_OUT = /(^|\/)(\.|credentials[^/]*\.json$)|\.(pem|key|p12|env)$/;

export function refusalOf(path: string): string | undefined {
  return /\.[^/]+$/.test(path) || LEFT_OUT.test(path) ? undefined : `MyClaude refuses ${path}, which has no ending`;
}

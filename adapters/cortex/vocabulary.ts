import type { Vocabulary } from 'agloom/adapter';

export const MANIFEST = '.cortex-plugin/plugin.json';
export const PLUGIN_ROOT = '${CORTEX_PLUGIN_ROOT}';

export const vocabulary = {
  tools: {
    Read: 'read',
    Write: 'write',
    Edit: 'edit',
    MultiEdit: 'edit',
    Glob: 'glob',
    Grep: 'grep',
    Bash: 'bash',
    Agent: 'task',
    Task: 'task',
    AskUserQuestion: 'ask_user_question',
  },
  mcpTools: { one: 'mcp__{server}__{tool}', all: 'mcp__{server}__*' },
  models: {},
} satisfies Vocabulary;

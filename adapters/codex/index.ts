import { defineAdapter, guidanceAsSkills, instructionsIn, rulesFoldedInto, unsupported } from 'agloom/adapter';
import { agents, agentsAsSkills } from './agents.js';
import { manifest, marketplace } from './manifest.js';
import { permissions } from './permissions.js';
import { servers } from './servers.js';
import { commands, skills } from './skills.js';
import { AGENTS_FILE, CONFIG, OVERRIDE_FILE, vocabulary, WORKSPACE_SKILLS } from './vocabulary.js';

const lsp = unsupported<'lsp'>('Codex has no language servers');

export const codex = defineAdapter({
  id: 'codex',
  title: 'Codex',
  vocabulary,
  workspace: {
    folder: '.codex',
    emit: {
      instructions: instructionsIn(AGENTS_FILE, { sharedAs: 'agentsmd', overrideFile: OVERRIDE_FILE }),
      rule: rulesFoldedInto(AGENTS_FILE),
      skill: skills(WORKSPACE_SKILLS),
      agent: agents('.codex/agents'),
      command: commands(WORKSPACE_SKILLS),
      hook: unsupported('hooks are not built yet'),
      mcp: servers(CONFIG, 'mcp_servers'),
      lsp,
      permission: permissions,
    },
    alsoTakes: ['agentsmd'],
    user: {
      '.codex': '.codex',
      [WORKSPACE_SKILLS]: WORKSPACE_SKILLS,
      [AGENTS_FILE]: `.codex/${AGENTS_FILE}`,
      [OVERRIDE_FILE]: `.codex/${OVERRIDE_FILE}`,
    },
  },
  package: {
    emit: {
      instructions: guidanceAsSkills('skills'),
      rule: guidanceAsSkills('skills'),
      skill: skills('skills'),
      agent: agentsAsSkills,
      command: commands('skills'),
      hook: unsupported('hooks are not built yet'),
      mcp: servers('.mcp.json', 'mcpServers'),
      lsp,
      permission: permissions,
    },
    finish: manifest,
    archive: { format: 'zip' },
    marketplace,
  },
});

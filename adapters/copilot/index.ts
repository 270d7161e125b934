import { defineAdapter, unsupported } from 'agloom/adapter';
import { agents } from './agents.js';
import { INSTRUCTIONS, instructions, RULES, rules } from './guidance.js';
import { manifest, marketplace, omit, reportSettings } from './manifest.js';
import { OPTIONS } from './options.js';
import { MCP, packageLsp, packageMcp, workspaceLsp, workspaceMcp } from './servers.js';
import { packageCommands, packageGuidance, skills, workspaceCommands } from './skills.js';
import { vocabulary } from './vocabulary.js';

export const copilot = defineAdapter({
  id: 'copilot',
  title: 'GitHub Copilot',
  checkedBy: { level: 'host', detail: 'Copilot CLI 1.0.102; VS Code by its docs only' },
  vocabulary,
  options: OPTIONS,
  workspace: {
    folder: '.github',
    emit: {
      instructions,
      rule: rules,
      skill: skills('.github/skills'),
      agent: agents('.github/agents'),
      command: workspaceCommands,
      hook: unsupported('hooks are not built yet'),
      mcp: workspaceMcp,
      lsp: workspaceLsp,
      permission: unsupported('Copilot reads no permission file'),
    },
    finish: reportSettings,
    alsoReads: {
      instructions: ['AGENTS.md', 'CLAUDE.md', 'GEMINI.md'],
      rule: ['.claude/rules'],
      skill: ['.agents/skills', '.claude/skills'],
      agent: ['.claude/agents'],
      command: ['.claude/commands'],
      hook: ['.claude/settings.json'],
      mcp: [MCP],
    },
    hookVariable: 'COPILOT_PROJECT_DIR',
    user: {
      [INSTRUCTIONS]: '.copilot/copilot-instructions.md',
      [RULES]: '.copilot/instructions',
      '.github/skills': '.copilot/skills',
      '.github/agents': '.copilot/agents',
      '.github/hooks': '.copilot/hooks',
      '.github/agloom': '.copilot/agloom',
      '.github/docs': '.copilot/docs',
      '.github/schemas': '.copilot/schemas',
      '.github/lsp.json': '.copilot/lsp-config.json',
      [MCP]: '.copilot/mcp-config.json',
    },
  },
  package: {
    emit: {
      instructions: packageGuidance(),
      rule: packageGuidance(),
      skill: skills('skills'),
      agent: agents('agents'),
      command: packageCommands,
      hook: unsupported('hooks are not built yet'),
      mcp: packageMcp,
      lsp: packageLsp,
      permission: unsupported('Copilot reads no permission file'),
    },
    finish: manifest,
    omit,
    archive: { format: 'zip' },
    marketplace,
  },
});

import { defineAdapter, guidanceAsSkills, instructionsIn, markdownFiles, unsupported } from 'agloom/adapter';
import { agents, commands, skills } from './documents.js';
import { manifest, marketplace } from './manifest.js';
import { reader } from './reader.js';
import { packageLsp, packageMcp, workspaceMcp } from './servers.js';

export const claude = defineAdapter({
  id: 'claude',
  title: 'Claude Code',
  workspace: {
    folder: '.claude',
    emit: {
      instructions: instructionsIn('CLAUDE.md', { localFile: 'CLAUDE.local.md' }),
      rule: markdownFiles('.claude/rules'),
      skill: skills('.claude/skills', 'workspace'),
      agent: agents('.claude/agents', 'workspace'),
      command: commands('.claude/commands', 'workspace'),
      hook: unsupported('hooks are not built yet'),
      mcp: workspaceMcp,
      lsp: unsupported('LSP servers are not built yet'),
      permission: unsupported('permissions are not built yet'),
    },
  },
  package: {
    emit: {
      instructions: guidanceAsSkills('skills'),
      rule: guidanceAsSkills('skills'),
      skill: skills('skills', 'package'),
      agent: agents('agents', 'package'),
      command: commands('commands', 'package'),
      hook: unsupported('hooks are not built yet'),
      mcp: packageMcp,
      lsp: packageLsp,
      permission: unsupported('a Claude plugin cannot set permissions'),
    },
    finish: manifest,
    archive: { format: 'zip' },
    marketplace,
  },
  reader,
});

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const SKILL = '---\nname: tidy\ndescription: Tidies the imports. Use before a commit.\n---\nRun [this](run.sh).\n';
const REVIEW = 'Review the change. Follow [the steps](../skills/tidy/SKILL.md).\n';
const FORMAT = { type: 'command', command: '"$CLAUDE_PROJECT_DIR"/.claude/hooks/format.sh', timeout: 7 };

export const LITERAL_SECRETS = ['hunter2-hunter2', 's3cr3t-t0ken-value'];

/** A project as a team that uses Claude Code, Cursor and Copilot would have typed it. */
export const HAND_WRITTEN = {
  'CLAUDE.md': '# Shop\n\nUse pnpm.\n\nPlan before a big change.\n\nThe template is `${env:HOME}`.\n',
  '.cursorrules': '# Shop\n\nUse pnpm.\n\nThe template is `${env:HOME}`.\n',
  '.github/copilot-instructions.md':
    '# Shop\r\n\r\nUse pnpm.\r\n\r\nThe template is `${env:HOME}`.\r\n\r\nKeep answers short.',
  'api/CLAUDE.md': 'Every route needs a test.\n',
  '.claude/rules/types.md': '---\npaths: src/**/*.ts\n---\nNever use any.\n',
  '.cursor/rules/types.mdc': '---\nglobs: src/**/*.ts\nalwaysApply: false\n---\nNever use any.\n',
  '.github/instructions/typescript.instructions.md': '---\napplyTo: "src/**/*.ts"\n---\nNever use any.\n',
  '.cursor/rules/sql.mdc': '---\ndescription:\nglobs: *.sql,db/**\n---\nWrite keywords in capitals.\n',
  '.claude/agents/reviewer.md': `---\nname: reviewer\ndescription: Reviews code. Example: a PR\ntools: Read, Grep\n---\n${REVIEW}`,
  '.github/agents/reviewer.agent.md': `---\nname: reviewer\ndescription: Reviews a PR\ntools: [read, search, edit]\n---\n${REVIEW}`,
  '.claude/commands/explain.md': '---\ndescription: Explains a file\nargument-hint: [file]\n---\nExplain $ARGUMENTS\n',
  '.cursor/commands/ship.md': 'Open a pull request.\n',
  '.github/prompts/outline.prompt.md': '---\ndescription: Outlines the work\n---\nOutline the work.\n',
  ...Object.fromEntries(
    ['.claude', '.cursor', '.github'].flatMap((folder) => [
      [`${folder}/skills/tidy/SKILL.md`, SKILL],
      [`${folder}/skills/tidy/run.sh`, '#!/bin/sh\necho tidy\n'],
    ]),
  ),
  '.claude/hooks/format.sh': '#!/bin/sh\nexit 0\n',
  '.claude/output-styles/terse.md': '---\nname: terse\n---\nBe terse.\n',
  '.claude/settings.json': json({
    model: 'opus',
    permissions: { deny: ['Bash(rm *)'], defaultMode: 'plan' },
    hooks: { PostToolUse: [{ matcher: 'Edit|Write', hooks: [FORMAT] }] },
  }),
  '.claude/settings.local.json': json({ env: { MINE: '1' } }),
  '.mcp.json': json({
    mcpServers: {
      db: { command: 'npx', args: ['db-mcp'], env: { DB_PASSWORD: LITERAL_SECRETS[0], MODE: 'read' } },
      wiki: {
        type: 'http',
        url: 'https://wiki.example/mcp',
        headers: { Authorization: `Bearer ${LITERAL_SECRETS[1]}` },
      },
    },
  }),
  '.cursor/mcp.json': json({
    mcpServers: { wiki: { url: 'https://wiki.example/mcp', headers: { Authorization: 'Bearer ${env:WIKI_TOKEN}' } } },
  }),
  '.vscode/mcp.json': `// ours\n${json({ servers: { maps: { type: 'http', url: 'https://maps.example/mcp' } } })}`,
  '.github/workflows/ci.yml': 'on: push\n',
};

import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyFixture, writeTree } from './files.js';

/** A project that uses every feature of the original source format. */
export function originalProject() {
  const folder = copyFixture('original');
  copyFileSync(join(folder, 'env.example'), join(folder, '.env'));
  return folder;
}

/** Adds the parts of the original Agloom's output that differ from ours, in the shapes that its manual gives. */
export function writeOriginalOutput(folder) {
  const tracker = { command: 'node', args: ['tools/tracker.mjs', 'eu-north'], env: { TRACKER_MODE: 'read' } };
  const wiki = { command: 'wiki-server', env: { KIT_TOKEN: 'value-of-the-kit-token' } };
  const stdio = { wiki: { type: 'stdio', ...wiki }, tracker: { type: 'stdio', ...tracker } };
  const permission = {
    'tracker_*': 'deny',
    tracker_search: 'allow',
    bash: { 'make *': 'allow', 'make deploy *': 'ask' },
  };
  const edit = { 'lib/**': 'allow', 'vendor/**': 'deny', 'secrets/**': 'deny' };
  const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
  const agent = '---\nname: diff-checker\ndescription: Checks a diff.\ntools:\n  - Read\n---\nCheck the diff.\n';
  return writeTree(folder, {
    ...Object.fromEntries(['CLAUDE.md', 'GEMINI.md', 'AGENTS.md'].map((name) => [name, '# Ledger: the "books"\n'])),
    ...Object.fromEntries(
      ['.opencode', '.kilo', '.codex', '.gemini'].map((host) => [`${host}/agents/checker.md`, agent]),
    ),
    '.agents/skills/db-reset/SKILL.md': '---\ndescription: Resets the database\n---\nReset $ARGUMENTS in eu-north.\n',
    '.mcp.json': json({
      mcpServers: { ...stdio, tracker: { ...stdio.tracker, args: [...tracker.args, '--quiet', '--quiet'] } },
    }),
    '.claude/settings.json': json({ permissions: { allow: ['Bash(make *)', 'mcp__tracker__search'] } }),
    '.gemini/settings.json': json({ mcpServers: { wiki, tracker: { ...tracker, includeTools: ['search'] } } }),
    '.codex/config.toml':
      '#:schema https://developers.openai.com/codex/config-schema.json\n\n[mcp_servers.wiki]\ncommand = "wiki-server"\n\n' +
      '  [mcp_servers.wiki.env]\n  KIT_TOKEN = "value-of-the-kit-token"\n',
    'opencode.json': json({
      $schema: 'https://opencode.ai/config.json',
      theme: 'mine',
      mcp: stdio,
      permission: { ...permission, file: { 'lib/**': 'write', 'vendor/**': 'read', 'secrets/**': 'deny' } },
    }),
    'kilo.jsonc': json({
      $schema: 'https://app.kilo.ai/config.json',
      mcpServers: { wiki, tracker: { ...tracker, alwaysAllow: ['search'] } },
      permission: { ...permission, read: { ...edit, 'vendor/**': 'allow' }, edit, write: edit },
    }),
  });
}

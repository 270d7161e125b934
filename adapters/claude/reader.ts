import {
  CONFIDENCE,
  CLAUDE_STYLE_MANIFEST as MANIFEST,
  PluginFolder,
  type Reader,
  readHooks,
  readListing,
  readLspServers,
  readManifest,
  readMcpServers,
  Shelf,
  unwrap,
  withValue,
} from 'agloom/adapter';
import { MARKETPLACE } from './marketplace.js';

const COMPONENT = /^(skills\/[^/]+\/SKILL\.md|(agents|commands)\/.+\.md|hooks\/hooks\.json|\.(mcp|lsp)\.json)$/;
const CLAUDE_ONLY = /^(\.[\w-]+-plugin\/|output-styles\/|themes\/|monitors\/|workflows\/|settings\.json$|CLAUDE\.md$)/;

export const reader: Reader = {
  looksFor: `${MANIFEST}, or skills/, agents/ or commands/`,
  detect({ files }) {
    if (files.has(MANIFEST)) return CONFIDENCE.manifest;
    return [...files.keys()].some((path) => COMPONENT.test(path)) ? CONFIDENCE.layout : CONFIDENCE.none;
  },
  list: (tree, report) => readListing(tree, [MARKETPLACE], report),
  read(tree, report, entry) {
    const shelf = new Shelf(tree);
    const plugin = new PluginFolder(shelf, [MANIFEST], report, entry);
    const reading = { report };
    const items = [
      ...plugin.documents('agent', plugin.pathsOf('agents') ?? ['agents']),
      ...plugin.documents('command', plugin.pathsOf('commands') ?? ['commands']),
      ...plugin
        .data('hooks', ['hooks/hooks.json'])
        .flatMap(({ data, path }) => readHooks(unwrap(data, 'hooks'), path, reading)),
      ...plugin
        .data('mcpServers', ['.mcp.json'])
        .flatMap(({ data, path }) => readMcpServers(unwrap(data, 'mcpServers'), path, reading)),
      ...plugin
        .data('lspServers', ['.lsp.json'])
        .flatMap(({ data, path }) => readLspServers(unwrap(data, 'lspServers'), path, reading)),
      ...plugin.skills(['skills', ...(plugin.pathsOf('skills') ?? []), ...(tree.files.has('SKILL.md') ? [''] : [])]),
    ];
    const {
      skills: _s,
      agents: _a,
      commands: _c,
      hooks: _h,
      mcpServers: _m,
      lspServers: _l,
      userConfig,
      ...rest
    } = plugin.manifest.value;
    return {
      meta: readManifest(
        withValue(plugin.manifest, { ...rest, settings: userConfig }),
        'claude',
        plugin.fallbackName,
        report,
      ),
      placeOf: plugin.manifest.at,
      format: 'claude',
      items,
      files: shelf.rest((path) => (CLAUDE_ONLY.test(path) ? 'claude' : undefined)),
    };
  },
};

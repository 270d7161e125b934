import {
  type EmitContext,
  type Emitted,
  type FieldRules,
  finalPlace,
  type Item,
  type ItemEmitter,
  isMap,
  joinPath,
  lacksUrl,
  lookUp,
  optionsOf,
  type Reference,
  ROOT_VARIABLE,
  type RuntimeStyle,
  referencesIn,
  renameTo,
  reportLostField,
  type ServerStyle,
  serverEntries,
  settingVariable,
  withTheirNeeds,
} from 'agloom/adapter';
import { OPTIONS } from './options.js';

export const MCP = '.mcp.json';
export const VSCODE_MCP = '.vscode/mcp.json';
export const WORKSPACE_LSP = '.github/lsp.json';

/** Copilot has no package settings, so an environment variable stands in for each. */
function variableFor({ kind, name, text }: Reference, context: EmitContext): string | undefined {
  if (kind === 'env') return text;
  if (kind !== 'setting') return undefined;
  const fallback = lookUp(context.package.meta.settings, name)?.default;
  return `\${${settingVariable(name)}${fallback === undefined ? '' : `:-${fallback}`}}`;
}

const inPackage: RuntimeStyle = { path: (path) => joinPath(ROOT_VARIABLE, path), reference: variableFor };

const inWorkspace: RuntimeStyle = {
  path: (path, context) => joinPath(context.home ?? '.', finalPlace(context, path)),
  reference: (reference, context) => (reference.kind === 'project' ? '.' : variableFor(reference, context)),
};

const inVsCode: RuntimeStyle = {
  path: (path) => joinPath('${workspaceFolder}', path),
  reference({ kind, name }) {
    if (kind === 'project') return '${workspaceFolder}';
    return kind === 'data' ? undefined : `\${env:${kind === 'env' ? name : settingVariable(name)}}`;
  },
};

const refuse: ServerStyle<'mcp'>['refuse'] = (server) =>
  server.fields.type === 'ws' ? 'Copilot has no WebSocket transport' : lacksUrl(server);

const cliRules: FieldRules['rules'] = {
  includeTools: renameTo('tools'),
  excludeTools: 'widens',
  headersHelper: 'behaviour',
  oauth: (oauth) => ({ oauthClientId: isMap(oauth) ? oauth.clientId : undefined }),
};

const VSCODE_KEYS = ['type', 'command', 'args', 'env', 'cwd', 'envFile', 'url', 'headers', 'oauth'];

const forCli = serverEntries<'mcp'>(MCP, ['mcpServers'], { runtime: inWorkspace, refuse, rules: cliRules });
const forVsCode = serverEntries<'mcp'>(VSCODE_MCP, ['servers'], {
  runtime: inVsCode,
  rules: Object.fromEntries(VSCODE_KEYS.map((key) => [key, 'keep'])),
  others: 'drop',
});

/** Claude Code reads the same entry of `.mcp.json`, so beside it the entry is Claude's, with Claude's copy of the files. */
function sharedWithClaude(server: Item<'mcp'>, context: EmitContext): Emitted | undefined {
  const claude = context.neighbours.find(({ id }) => id === 'claude');
  const theirs = claude?.workspace;
  if (!theirs || !('each' in theirs.emit.mcp) || !context.resolveFor(server, claude.id)) return undefined;
  for (const key of ['includeTools', 'excludeTools']) if (key in server.fields) reportLostField(server, key, context);
  const moved = (path: string): string => path.replace(/^\.github(?=\/)/, theirs.folder);
  const asked: string[] = [];
  const locate = (path: string): string | undefined => {
    const found = context.locate(path);
    asked.push(path.replace(/\/$/, ''));
    return found && moved(found);
  };
  const root = moved(context.root);
  const { entries } = theirs.emit.mcp.each(server, { ...context, adapter: claude, root, locate, report() {} });
  // The files must be there even when Copilot alone is written. Markdown may differ by host, and no server needs it.
  const all = context.package.files.filter(
    ({ path, host, inWorkspace }) => !host && !inWorkspace && !path.endsWith('.md'),
  );
  const used = all.filter(({ path }) => asked.some((each) => each === '' || `${path}/`.startsWith(`${each}/`)));
  return {
    entries: entries?.filter(({ file }) => file === MCP),
    files: withTheirNeeds(used, all).map(({ path, content, executable }) => ({
      path: `${root}/${path}`,
      content,
      executable,
    })),
  };
}

/** VS Code's file has no tool list and no default values, and VS Code reads `.mcp.json` too. */
function suitsVsCode({ fields, final }: Item<'mcp'>, context: EmitContext): boolean {
  if (optionsOf(OPTIONS, context).vscodeMcp === false || context.home !== undefined) return false;
  const hasDefault = referencesIn(JSON.stringify(fields)).some((each) => variableFor(each, context)?.includes(':-'));
  return !fields.includeTools && !final.tools && !hasDefault;
}

export const workspaceMcp: ItemEmitter<'mcp'> = {
  ...forCli,
  each(server, context) {
    const emitted = (!refuse(server, context) && sharedWithClaude(server, context)) || forCli.each(server, context);
    if (!emitted.entries || !suitsVsCode(server, context)) return emitted;
    const { entries = [] } = forVsCode.each(server, { ...context, report() {} });
    return { ...emitted, entries: [...emitted.entries, ...entries] };
  },
};

export const packageMcp = serverEntries<'mcp'>(MCP, ['mcpServers'], { runtime: inPackage, refuse, rules: cliRules });

const lspRules: FieldRules['rules'] = {
  extensionToLanguage: renameTo('fileExtensions'),
  settings: 'behaviour',
  transport: 'cosmetic',
  workspaceFolder: 'behaviour',
  startupTimeout: 'cosmetic',
  shutdownTimeout: 'cosmetic',
  restartOnCrash: 'cosmetic',
  maxRestarts: 'cosmetic',
  diagnostics: 'cosmetic',
};

export const workspaceLsp = serverEntries<'lsp'>(WORKSPACE_LSP, ['lspServers'], {
  runtime: inWorkspace,
  rules: lspRules,
});
export const packageLsp = serverEntries<'lsp'>('lsp.json', ['lspServers'], { runtime: inPackage, rules: lspRules });

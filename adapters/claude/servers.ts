import { joinPath, ROOT_VARIABLE, type RuntimeStyle, serverEntries, settingVariable } from 'agloom/adapter';

const inPackage: RuntimeStyle = { path: (path) => joinPath(ROOT_VARIABLE, path), reference: ({ text }) => text };

// A workspace server starts in the project, and no project variable is filled in for it.
const inWorkspace: RuntimeStyle = {
  path: (path) => `./${path}`,
  reference: ({ kind, name, text }) =>
    ({ env: text, root: text, project: '.', setting: `\${${settingVariable(name)}}`, data: undefined })[kind],
};

const rules = { includeTools: 'widens', excludeTools: 'widens' } as const;

export const workspaceMcp = serverEntries<'mcp'>('.mcp.json', ['mcpServers'], { runtime: inWorkspace, rules });
export const packageMcp = serverEntries<'mcp'>('.mcp.json', ['mcpServers'], { runtime: inPackage, rules });
export const packageLsp = serverEntries<'lsp'>('.lsp.json', [], { runtime: inPackage });

import type { OptionSpecs } from 'agloom/adapter';

export const OPTIONS = {
  vscodeMcp: {
    type: 'boolean',
    description: 'Write .vscode/mcp.json too, for a VS Code that does not read .mcp.json (default: true)',
  },
} as const satisfies OptionSpecs;

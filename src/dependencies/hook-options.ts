import { bytesOf } from '../files/content.js';
import { LIMITS } from '../files/limits.js';
import type { HookFields, SourceItem } from '../model/items.js';
import type { Package } from '../model/package.js';
import { shellWord } from '../parts/hooks/shell.js';
import { settingVariable } from '../parts/variables.js';
import { escapeVariables } from '../resolve/references.js';
import { programFiles } from './scripts.js';

const PREFIX = 'CLAUDE_PLUGIN_OPTION_';
const RUN_TIME_VALUE = /^\$\{(\w+)\}$/;

function assignment(name: string, value: string, shell: unknown): string {
  const variable = RUN_TIME_VALUE.exec(value)?.[1];
  if (shell === 'powershell')
    return `$env:${name} = ${variable ? `$env:${variable}` : `'${value.replaceAll("'", "''")}'`}; `;
  return `export ${name}=${variable ? `"${value}"` : shellWord(value)}; `;
}

function withPrefix(fields: HookFields, prefix: string): HookFields {
  const { command = '', args } = fields;
  if (!args) return { ...fields, command: prefix + command };
  return { ...fields, command: 'sh', args: ['-c', `${prefix}exec "$@"`, 'sh', command, ...args] };
}

/**
 * A host hands settings to the hooks of a plugin that it installed itself, as `CLAUDE_PLUGIN_OPTION_<KEY>`.
 * In a workspace each hook's command must, if the package looks for them.
 */
export function withOptions(source: Package, settled: ReadonlyMap<string, string>): readonly SourceItem[] {
  const isCommand = (item: SourceItem): item is SourceItem<'hook'> =>
    item.kind === 'hook' && item.fields.command !== undefined;
  const hooks = source.items.filter(isCommand);
  const isAsked =
    hooks.length > 0 &&
    (hooks.some(({ fields }) => fields.command?.includes(PREFIX)) ||
      programFiles(source).some(
        ({ file }) => file.size <= LIMITS.textBytes && Buffer.from(bytesOf(file)).includes(PREFIX),
      ));
  const given = [...settled].filter(([, value]) => value !== '');
  if (!isAsked || given.length === 0) return source.items;
  return source.items.map((item) => {
    if (!isCommand(item)) return item;
    const shell = item.fields.args ? undefined : item.fields.shell;
    const prefix = given.map(([key, value]) => assignment(PREFIX + settingVariable(key), value, shell)).join('');
    return { ...item, fields: withPrefix(item.fields, source.format ? prefix : escapeVariables(prefix)) };
  });
}

import { warning } from '../diagnostics/diagnostic.js';
import type { EmitContext, ItemEmitter } from '../emit/emitter.js';
import { dropped, type Emitted } from '../emit/output.js';
import { compact, type Fields, mapStrings } from '../formats/values.js';
import type { Item } from '../model/items.js';
import { type FieldRules, translateFields } from './fields.js';
import { replacePackagePaths } from './package-paths.js';
import { type Reference, replaceReferences } from './variables.js';

type Server = Item<'mcp' | 'lsp'>;

/** How a host writes what is known only at run time. */
export interface RuntimeStyle {
  /** A package file, given its path from the output's root. */
  path(path: string, context: EmitContext): string;
  /** Any other `${…}`; undefined if the host has no form for it. */
  reference(reference: Reference, context: EmitContext): string | undefined;
}

/** The server with every string in the host's run-time syntax. Its package files are brought along. */
export function withRuntimeSyntax<T extends Server>(server: T, context: EmitContext, style: RuntimeStyle): T {
  const translate = (text: string): string => {
    const referenced = replaceReferences(text, (reference) => {
      const written = reference.kind === 'root' ? reference.text : style.reference(reference, context);
      if (written !== undefined) return written;
      const { id, title } = context.adapter;
      const message = `${title} cannot fill in ${reference.text} here, so it stays as text.`;
      context.report(warning('variable-unsupported', message, `Give the value under "override.${id}".`, server.at));
      return reference.text;
    });
    return replacePackagePaths(referenced, server.at, context, (path) => style.path(path, context));
  };
  return { ...server, fields: mapStrings(server.fields, translate) };
}

export interface ServerStyle<K extends 'mcp' | 'lsp'> extends FieldRules {
  readonly runtime: RuntimeStyle;
  /** Why the host cannot take this server. */
  refuse?(server: Item<K>, context: EmitContext): string | undefined;
  /** Keys to write first and in place of the source's. `server` is already in the host's run-time syntax. */
  first?(server: Item<K>, context: EmitContext): Fields;
  /** The key for a name that the host cannot take as it is. */
  name?(name: string): string;
}

/** Each server as the entry `<...keys>.<name>` of `file`. */
export function serverEntries<K extends 'mcp' | 'lsp'>(
  file: string,
  keys: readonly string[],
  style: ServerStyle<K>,
): ItemEmitter<K> {
  const nameOf = ({ name }: Item<K>): string => style.name?.(name) ?? name;
  return {
    slot: (item) => `${item.kind} server ${nameOf(item)}`,
    each(item, context): Emitted {
      const reason = style.refuse?.(item, context);
      if (reason) return dropped(reason);
      const server = withRuntimeSyntax(item as Server, context, style.runtime);
      const value = compact(translateFields(server, context, style, style.first?.(server as Item<K>, context)));
      return { entries: [{ file, keys: [...keys, nameOf(item)], value }] };
    },
  };
}

/** For `refuse`: a remote server whose URL was left for the user to fill in. */
export function lacksUrl({ fields }: Item<'mcp'>): string | undefined {
  return fields.url === '' ? 'its URL is empty' : undefined;
}

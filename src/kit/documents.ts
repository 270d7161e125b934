import { sha256 } from '../base/content.js';
import { folderOf, joinPath, kebabCase, lastSegment } from '../base/paths.js';
import type { OutputFile } from '../base/tree.js';
import { markdownFile } from '../formats/frontmatter.js';
import type { Fields } from '../formats/values.js';
import type { EmitContext, ItemEmitter } from '../model/contract.js';
import type { Document, DocumentKind, Item } from '../model/items.js';
import type { Emitted } from '../model/output.js';
import { type BodyStyle, renderBody } from './body.js';
import { descriptionOf } from './description.js';
import { type FieldRules, translateFields } from './fields.js';
import { linkFields } from './link/fields.js';
import { linkPage } from './link/text.js';

export interface DocumentStyle<K extends DocumentKind = DocumentKind> extends FieldRules {
  /** Keys that the host needs, written first and in place of the source's. */
  first?(item: Item<K>, context: EmitContext): Fields;
  readonly body?: BodyStyle;
  /** Text to put before the body. */
  lead?(item: Item<K>, context: EmitContext): string;
  /** More files beside the main one, in the folder given. */
  beside?(item: Item<K>, folder: string, context: EmitContext): readonly OutputFile[];
}

export interface FileStyle<K extends DocumentKind> extends DocumentStyle<K> {
  /** Default: `.md`. */
  readonly ending?: string;
  /** The host reads no sub-folders, so `git/commit` becomes `commit`. */
  readonly flat?: boolean;
}

/** One Markdown file with front matter at `path`, and a skill's companions beside it. */
export function emitDocument<K extends DocumentKind>(
  item: Item<K>,
  path: string,
  context: EmitContext,
  style: DocumentStyle<K>,
): Emitted {
  const document = item as Document;
  const linked = linkFields(document, path, context, style.body);
  const fields = translateFields(linked, context, style, style.first?.(linked as Item<K>, context));
  const body = (style.lead?.(linked as Item<K>, context) ?? '') + renderBody(document, path, context, style.body);
  const folder = folderOf(path);
  const companions = (document.kind === 'skill' ? document.files : []).map((file) => {
    const route = { from: joinPath(folderOf(item.path), file.path), to: joinPath(folder, file.path) };
    const content = linkPage(file, { ...route, owner: { item: document, folder } }, context);
    return { path: route.to, content, executable: file.executable };
  });
  const extras = (style.beside?.(item, folder, context) ?? []).filter(
    (extra) => !companions.some((file) => file.path === extra.path),
  );
  return { files: [markdownFile(path, fields, body), ...companions, ...extras] };
}

/** Each item as `<folder>/<name>.md`. */
export function markdownFiles<K extends DocumentKind>(folder: string, style: FileStyle<K> = {}): ItemEmitter<K> {
  const path = ({ name, isNamedWhole }: Item<K>): string =>
    joinPath(folder, (style.flat && !isNamedWhole ? lastSegment(name) : name) + (style.ending ?? '.md'));
  return { folder, path, each: (item, context) => emitDocument(item, path(item), context, style) };
}

/** An item's name as the Agent Skills standard wants it. */
export function skillName({ name, kind }: Pick<Item, 'name' | 'kind'>): string {
  const whole = kebabCase(lastSegment(name)) || kind;
  // The hash keeps two long names apart.
  return whole.length <= 64 ? whole : `${kebabCase(whole.slice(0, 55))}-${sha256(whole).slice(0, 8)}`;
}

/** `name` and `description`, which nearly every host needs of a skill. */
export function skillIdentity(item: Document): Fields {
  return { name: skillName(item), description: descriptionOf(item) };
}

/** Each skill as `<folder>/<name>/SKILL.md` with its companions, named as the standard wants. */
export function skillFolders<K extends DocumentKind = 'skill'>(
  folder: string,
  style: DocumentStyle<K> = {},
): ItemEmitter<K> {
  const path = (item: Item<K>): string => joinPath(folder, skillName(item), 'SKILL.md');
  const complete = { first: (item: Item<K>) => skillIdentity(item as Document), ...style };
  return { folder, path, each: (item, context) => emitDocument(item, path(item), context, complete) };
}

/** Commands, agents, rules or instructions as skills. */
export function asSkills<K extends DocumentKind>(folder: string, style: DocumentStyle<K> = {}): ItemEmitter<K> {
  return { ...skillFolders(folder, style), folder: undefined, adapted: 'as a skill' };
}

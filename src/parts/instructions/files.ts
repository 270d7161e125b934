import type { EmitContext, Emitter, ItemEmitter } from '../../emit/emitter.js';
import { dropped, type Entry } from '../../emit/output.js';
import { joinPath } from '../../files/names.js';
import { toMarkdown } from '../../formats/frontmatter.js';
import type { Item } from '../../model/items.js';
import { type BodyStyle, renderBody } from '../body.js';
import { translateFields } from '../fields.js';

/** An always-on file that one host alone reads. */
export interface OwnFile {
  readonly path: string;
  /** What the file must start with, such as front matter. */
  readonly header?: string;
  /** The settings that make the host read it. */
  readonly entries?: readonly Entry[];
}

export interface InstructionsStyle {
  /** The host's file for personal text. Without one, `AGLOOM.local.md` is dropped. */
  readonly localFile?: string;
  /** The file is shared by several hosts, and takes the blocks of this id. */
  readonly sharedAs?: string;
  /** The file is read at the project's root only, so a sub-folder's text goes to `ownFile`. */
  readonly rootOnly?: boolean;
  /** Read beside the usual file. It takes the text for `folder` that the usual file's other readers must not get. */
  ownFile?(folder: string): OwnFile | undefined;
  /** Read in place of the usual file, in the same folder. For a host that has no `ownFile`. */
  readonly overrideFile?: string;
  /** A line that makes this host, and no other, read the file `name` in the same folder. */
  include?(name: string): string;
  /** Of several files at the root with the same bytes, the host loads one. */
  readonly dropsRepeats?: boolean;
  readonly body?: BodyStyle;
}

export interface InstructionsFile extends InstructionsStyle {
  readonly name: string;
}

/** The text of `item` for the file `path`, with its front matter. */
export function renderInstructions(
  item: Item<'instructions'>,
  path: string,
  context: EmitContext,
  body?: BodyStyle,
): string {
  return toMarkdown(translateFields(item, context, {}), renderBody(item, path, context, body));
}

/**
 * Each `AGLOOM.md` as the file `name` in the same folder, as if the host were alone.
 * The planner then moves text between the files of all hosts in the workspace, as `style` allows.
 */
export function instructionsIn(
  name: string,
  style: InstructionsStyle = {},
): ItemEmitter<'instructions'> & { readonly file: InstructionsFile } {
  return {
    file: { ...style, name },
    each(item, context) {
      const fileName = item.local ? style.localFile : name;
      if (!fileName) return dropped(`${context.adapter.title} has no file for personal instructions`);
      const file = joinPath(item.folder, fileName);
      const text = renderInstructions(item, file, context, style.body);
      return { passages: [{ file, text, id: `${context.package.meta.name}:${item.name}` }] };
    },
  };
}

/** What an emitter made by `instructionsIn` was given, also after it was spread into another. */
export function instructionsFileOf(emitter: Emitter<'instructions'>): InstructionsFile | undefined {
  return (emitter as { file?: InstructionsFile }).file;
}

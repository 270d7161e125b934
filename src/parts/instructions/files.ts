import type { ItemEmitter } from '../../emit/emitter.js';
import { dropped } from '../../emit/output.js';
import { joinPath } from '../../files/names.js';
import { toMarkdown } from '../../formats/frontmatter.js';
import { renderBody } from '../body.js';
import { translateFields } from '../fields.js';

export interface InstructionsStyle {
  /** The host's file for personal text. Without one, `AGLOOM.local.md` is dropped. */
  readonly localFile?: string;
  /** The file is shared by several hosts, and takes the blocks of this id. */
  readonly sharedAs?: string;
}

/** Each `AGLOOM.md` as the file `name` in the same folder. */
export function instructionsIn(
  name: string,
  { localFile, sharedAs }: InstructionsStyle = {},
): ItemEmitter<'instructions'> {
  return {
    each(own, context) {
      const item = (sharedAs && context.resolveFor(own, sharedAs)) || own;
      const fileName = item.local ? localFile : name;
      if (!fileName) return dropped(`${context.adapter.title} has no file for personal instructions`);
      const file = joinPath(item.folder, fileName);
      const text = toMarkdown(translateFields(item, context, {}), renderBody(item, file, context));
      return { passages: [{ file, text, id: `${context.package.meta.name}:${item.name}` }] };
    },
  };
}

import { attempt } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import type { SourceFile } from '../files/tree.js';
import { parseFrontmatter } from '../formats/frontmatter.js';
import { textOf } from '../formats/text.js';
import type { Asset, DocumentKind, SourceItem } from '../model/items.js';
import { parseBlocks } from './blocks.js';
import type { Reading } from './reading.js';
import { splitTargeting } from './targeting.js';

const OUR_SYNTAX = /\$\{(agloom|env|values|include):|<!--[ \t\\/]*agent[ \t]*:/;

export interface DocumentSource<K extends DocumentKind> {
  readonly kind: K;
  readonly name: string;
  readonly path: string;
  readonly file: SourceFile;
}

type Common<K extends DocumentKind> = Omit<SourceItem<'agent'>, 'kind'> & { readonly kind: K };

/** Reads Markdown with optional front matter. Undefined, after a report, if it cannot be read. */
export function readDocument<K extends DocumentKind>(
  { kind, name, path, file }: DocumentSource<K>,
  reading: Reading,
): Common<K> | undefined {
  return attempt(reading.report, () => {
    const text = textOf(file);
    const { fields, body } = parseFrontmatter(file.origin, text);
    const blocks = { file: file.origin, text, bodyStart: text.length - body.length, lenient: kind === 'skill' };
    return {
      kind,
      name,
      path,
      at: startOf(file.origin, text),
      placeOf: (field) => fields.at(field),
      segments: reading.canonical ? parseBlocks(blocks, reading) : [{ text: body }],
      ...splitTargeting(fields, reading),
    };
  });
}

/** A file that may use blocks and variables. One that uses neither keeps its bytes. */
export function readTemplate(path: string, file: SourceFile, reading: Reading): Asset {
  const text = reading.canonical ? attempt(reading.report, () => textOf(file)) : undefined;
  if (text === undefined || !OUR_SYNTAX.test(text)) return { path, file };
  const blocks = { file: file.origin, text, bodyStart: 0, lenient: true };
  return { path, file, segments: /\.md$/i.test(path) ? parseBlocks(blocks, reading) : [{ text }] };
}

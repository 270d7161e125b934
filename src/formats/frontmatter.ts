import { fail, warning } from '../base/diagnostic.js';
import { halvesOf, joinHalves, withHalves } from '../base/halves.js';
import { placeAt, startOf } from '../base/place.js';
import type { OutputFile, SourceFile } from '../base/tree.js';
import { type Data, withValue } from './data.js';
import libraries from './libraries.js';
import { textOf } from './text.js';
import { toYaml } from './to-yaml.js';
import { type Fields, isMap } from './values.js';
import { parsePlainYaml, parseYaml } from './yaml.js';

export interface Frontmatter {
  readonly fields: Data<Fields>;
  /** The end of the text, after the closing fence. */
  readonly body: string;
}

const OPENING = /^\s*?(?<=^|\n)---(?!-)([^\n]*)(?=\n)/;
const CLOSING = /^\n---[ \t]*(\n|$)/;
/** Below a comment, indented, or with its dashes changed by a word processor. */
const MISPLACED =
  /^(?:\s*<!--(?:(?!-->)[\s\S]){0,2000}-->)?\s*?([ \t]*(?:-{2,}|[–—]-*))[ \t]*\n *(?:name|description):/d;

function withoutFrontmatter(file: string, text: string): Frontmatter {
  const offset = MISPLACED.exec(text.slice(0, 2200))?.indices?.[1]?.[0];
  const message = 'This looks like front matter, but no host reads it as such.';
  const hint = 'Make "---" the first line of the file.';
  const doubts =
    offset === undefined ? [] : [warning('frontmatter-ignored', message, hint, placeAt(file, text, offset))];
  return { fields: { value: {}, at: () => startOf(file, text), doubts }, body: text };
}

/** Front matter of plain lines. It is split by hand, since gray-matter on every file makes a build markedly slower. */
function parsePlain(file: string, text: string, offset: number): Frontmatter | undefined {
  const end = text.indexOf('\n---', offset);
  const closing = end === -1 ? undefined : CLOSING.exec(text.slice(end));
  const fields = closing && parsePlainYaml({ file, text, block: { text: text.slice(offset, end), offset } });
  return fields ? { fields: fields as Data<Fields>, body: text.slice(end + closing[0].length) } : undefined;
}

function parseAny(file: string, text: string, offset: number): Frontmatter {
  // The opening fence is rebuilt bare, and the engine does nothing, so gray-matter can only split.
  const split = libraries.grayMatter()(`---${text.slice(offset)}`, { engines: { yaml: () => ({}) } });
  const closing = CLOSING.exec(text.slice(offset + split.matter.length));
  if (!closing) {
    const hint = 'End it with "---" alone on a line.';
    fail('frontmatter-invalid', 'The front matter is never closed.', hint, placeAt(file, text, text.indexOf('---')));
  }
  const data = parseYaml({ file, text, block: { text: split.matter, offset } });
  const value = data.value ?? {};
  if (!isMap(value)) {
    const hint = 'Write "key: value" lines, with a space after the colon.';
    fail('frontmatter-invalid', 'Front matter must be a map of keys.', hint, data.at());
  }
  const fields = { ...withValue(data, value), doubts: data.doubts };
  return { fields, body: text.slice(offset + split.matter.length + closing[0].length) };
}

/** Throws a `Failure` on front matter that is unclosed, is code, or is not a map. */
export function parseFrontmatter(file: string, text: string): Frontmatter {
  const opening = OPENING.exec(text);
  if (!opening) return withoutFrontmatter(file, text);
  if (opening[1]?.trim()) {
    const at = placeAt(file, text, text.indexOf('---'));
    fail('frontmatter-invalid', 'Front matter must be YAML; it is never run.', 'Leave "---" alone on its line.', at);
  }
  return parsePlain(file, text, opening[0].length) ?? parseAny(file, text, opening[0].length);
}

/** `parseFrontmatter` for a whole file, which diagnostics call `name`. */
export function frontmatterOf(name: string, file: OutputFile | SourceFile): Frontmatter {
  const halves = halvesOf(file, 'content' in file ? file.content : file.text);
  if (halves) return { fields: parseFrontmatter(name, halves.head).fields, body: halves.body };
  return parseFrontmatter(name, textOf('content' in file ? file.content : file));
}

function headFor(fields: Fields, body: string): string {
  const yaml = toYaml(fields);
  if (yaml !== '{}\n') return `---\n${yaml}---\n`;
  // A body that opens with a rule must not be taken for front matter.
  return OPENING.test(body) ? '---\n---\n' : '';
}

export function toMarkdown(fields: Fields, body: string): string {
  return headFor(fields, body) + body;
}

export function markdownFile(path: string, fields: Fields, body: string): OutputFile {
  const halves = joinHalves(headFor(fields, body), body);
  return withHalves({ path, content: halves.whole }, halves.head === '' ? undefined : halves);
}

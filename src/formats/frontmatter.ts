import { fail } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import { type Data, withValue } from './data.js';
import libraries from './libraries.js';
import { toYaml } from './to-yaml.js';
import { type Fields, isMap } from './values.js';
import { parseYaml } from './yaml.js';

export interface Frontmatter {
  readonly fields: Data<Fields>;
  /** The end of the text, after the closing fence. */
  readonly body: string;
}

const OPENING = /^\s*?(?<=^|\n)---(?!-)([^\n]*)(?=\n)/;

/** Throws a `Failure` on front matter that is unclosed, is code, or is not a map. */
export function parseFrontmatter(file: string, text: string): Frontmatter {
  const start = startOf(file, text);
  const opening = OPENING.exec(text);
  if (!opening) return { fields: { value: {}, at: () => start }, body: text };
  if (opening[1]?.trim()) {
    fail('frontmatter-invalid', 'Front matter must be YAML; it is never run.', 'Leave "---" alone on its line.', start);
  }
  const offset = opening[0].length;
  // The opening fence is rebuilt bare, and the engine does nothing, so gray-matter can only split.
  const split = libraries.grayMatter()(`---${text.slice(offset)}`, { engines: { yaml: () => ({}) } });
  const closing = /^\n---[ \t]*(\n|$)/.exec(text.slice(offset + split.matter.length));
  if (!closing) {
    fail('frontmatter-invalid', 'The front matter is never closed.', 'End it with "---" alone on a line.', start);
  }
  const data = parseYaml({ file, text, block: { text: split.matter, offset } });
  const value = data.value ?? {};
  if (!isMap(value)) {
    fail('frontmatter-invalid', 'Front matter must be a map of keys.', 'Write "key: value" lines.', data.at());
  }
  return { fields: withValue(data, value), body: text.slice(offset + split.matter.length + closing[0].length) };
}

export function toMarkdown(fields: Fields, body: string): string {
  const yaml = toYaml(fields);
  return yaml === '{}\n' ? body : `---\n${yaml}---\n${body}`;
}

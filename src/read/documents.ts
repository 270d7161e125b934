import { attempt, fail, type Report, warning } from '../diagnostics/diagnostic.js';
import { placeAt, startOf } from '../diagnostics/place.js';
import { LIMITS } from '../files/limits.js';
import type { SourceFile } from '../files/tree.js';
import { type Data, withValue } from '../formats/data.js';
import { parseFrontmatter } from '../formats/frontmatter.js';
import { textOf } from '../formats/text.js';
import { type Fields, mapValues } from '../formats/values.js';
import type { Asset, DocumentKind, SourceItem } from '../model/items.js';
import { parseBlocks } from './blocks.js';
import { type Reading, reportIn } from './reading.js';
import { splitTargeting } from './targeting.js';

export const OUR_SYNTAX = /\$\{(agloom|env|values|include):|<!--[ \t\\/]*agent[ \t]*:/;
const SWITCHES = ['disable-model-invocation', 'user-invocable', 'background'];

/** `yes` and `"true"` are text in YAML 1.2, and a switch that stayed off would widen what the agent may do. */
function withSwitches(fields: Fields): Fields {
  if (!SWITCHES.some((key) => typeof fields[key] === 'string')) return fields;
  return mapValues(fields, (value, key) => {
    const word = SWITCHES.includes(key) ? /^(?:(true|yes|on)|false|no|off)$/i.exec(String(value)) : null;
    return word ? word[1] !== undefined : value;
  });
}

/** Other hosts' words for `paths`, and a slip of it. */
const SCOPE_KEYS = ['globs', 'applyTo', 'path'];

function checkScope({ value, at }: Data<Fields>, report: Report): void {
  const key = SCOPE_KEYS.find((candidate) => value[candidate]);
  if (!key || 'paths' in value || value.alwaysApply === true) return;
  const message = `"${key}" does not limit a rule, so this one is always on.`;
  report(warning('key-unknown', message, 'Write "paths"; each host then gets its own word for it.', at(key)));
}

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
  return attempt(reportIn(file, reading.report), () => {
    const text = textOf(file);
    if (text.includes('\0')) {
      const at = { ...placeAt(file.origin, text, text.indexOf('\0')), text: undefined };
      fail('file-binary', 'This file is not text: it holds a zero byte.', 'Save it as plain text in UTF-8.', at);
    }
    const { fields, body } = parseFrontmatter(file.origin, text);
    for (const doubt of fields.doubts ?? []) reading.report(doubt);
    if (kind === 'rule' && reading.canonical) checkScope(fields, reading.report);
    const blocks = { file: file.origin, text, bodyStart: text.length - body.length, lenient: kind === 'skill' };
    return {
      kind,
      name,
      path,
      at: startOf(file.origin, text),
      placeOf: (field) => fields.at(field),
      segments: reading.canonical ? parseBlocks(blocks, reading) : [{ text: body }],
      ...splitTargeting(reading.canonical ? withValue(fields, withSwitches(fields.value)) : fields, reading),
    };
  });
}

/** A file that may use blocks and variables. One that uses neither, or is past the limit on texts, keeps its bytes. */
export function readTemplate(path: string, file: SourceFile, reading: Reading): Asset {
  const text = reading.canonical && file.size <= LIMITS.textBytes ? textOf(file) : '';
  if (!OUR_SYNTAX.test(text)) return { path, file };
  const blocks = { file: file.origin, text, bodyStart: 0, lenient: true };
  const segments = /\.md$/i.test(path)
    ? attempt(reportIn(file, reading.report), () => parseBlocks(blocks, reading))
    : [{ text }];
  return { path, file, segments };
}

// Most YAML here is a few plain lines, and loading a parser costs more than the rest of a build.
// Both functions answer undefined for anything else. Property tests hold them equal to the library.
import { isTextKey } from './as-typed.js';
import { type Fields, isMap, type KeyPath } from './values.js';

const LINE = /^( *)(- )?(?:(?:([A-Za-z_][\w.-]{0,99})|"([\w *./:-]{1,99})"):(?: +|$))?(.*)$/;
const WORD_START = /^(?:[A-Za-z$/(_]|\.{1,2}\/|--?[a-z]|<[a-z]|\d+\.\d+\.\d)/;
const NOT_PLAIN = /: | #|[: ]$/;
/** What some version of YAML reads as a boolean, a null or a number. */
const KEYWORD = /^(y|n|yes|no|on|off|true|false|null|e[-+]?\d+|__proto__|toString)$/i;
const ODD = /[^\n -~\u00a1-\u2027\u2030-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]|---/u;
const BLOCK_LINES = /\n( +)[^\n ][^\n]*(?:\n+\1[^\n]+)*/y;
/** With these two, plain YAML stays within every limit. */
const DEEPEST_INDENT = 16;
const LONGEST_TEXT = 50_000;

interface Level {
  readonly indent: number;
  readonly path: KeyPath;
  readonly holder: unknown[] | Record<string, unknown>;
}

/** The key is never `__proto__`, which `KEYWORD` keeps out. */
function put({ holder }: Level, key: string | number, value: unknown): void {
  (holder as Record<string, unknown>)[key] = value;
}

/** A pattern with a class of Unicode's takes a millisecond to make, so it waits for a text that needs it. */
const startsWord = (text: string): boolean =>
  WORD_START.test(text) || (text.charCodeAt(0) > 127 && /^\p{L}/u.test(text));
const isWords = (text: string): boolean => startsWord(text) && !NOT_PLAIN.test(text) && !KEYWORD.test(text);

function readScalar(text: string, key?: string): unknown {
  if (isWords(text)) return text;
  if (/^("[^"\\]*"|'[^']*')$/.test(text)) return text.slice(1, -1);
  if (/^"(?:[^"\\]|\\["\\n])*"$/.test(text)) return JSON.parse(text);
  if (isTextKey(key)) return /^(\[[\w -]*\w\]|\d+(\.\d+)?)$/.test(text) && !text.includes('- ') ? text : undefined;
  return /^(true|false|0|[1-9]\d{0,8}|0\.\d{0,3}[1-9])$/.test(text) ? JSON.parse(text) : undefined;
}

/** The text of the `|` or `>` that ends a line at the margin, and where it ends. Each folded line must start alike. */
function readBlock(yaml: string, header: string, from: number): { text: string; end: number } | undefined {
  BLOCK_LINES.lastIndex = from;
  const [typed, margin] = BLOCK_LINES.exec(yaml) ?? [];
  if (!typed || !margin || / $/m.test(typed)) return undefined;
  const end = from + typed.length;
  if (!/^\n*(?:[^\n ]|$)/.test(yaml.slice(end))) return undefined;
  const lines = typed.replaceAll(`\n${margin}`, '\n').slice(1);
  const isFolded = header.startsWith('>');
  if (isFolded && lines.includes('\n ')) return undefined;
  const text = isFolded ? lines.replace(/\n(\n*)/g, (_, blank) => blank || ' ') : lines;
  return { text: header.endsWith('-') ? text : `${text}\n`, end };
}

/** `offsets` is told where each key and list element starts, by its path joined with line breaks. */
export function readPlainYaml(yaml: string, offsets?: Map<string, number>): Fields | undefined {
  if (yaml.length > LONGEST_TEXT || ODD.test(yaml)) return undefined;
  const value = {};
  const levels: Level[] = [{ indent: 0, path: [], holder: value }];
  /** A key or a dash whose value is the list or map that starts next. */
  let waiting: { level: Level; key: string | number } | undefined;

  const enter = (indent: number, isList: boolean): Level | undefined => {
    if (waiting) {
      const { level, key } = waiting;
      if (indent < level.indent + (isList ? 0 : 1) || indent > DEEPEST_INDENT) return undefined;
      const holder = isList ? [] : {};
      put(level, key, holder);
      levels.push({ indent, path: [...level.path, key], holder });
      waiting = undefined;
    }
    let level = levels.at(-1);
    for (; level && (level.indent !== indent || Array.isArray(level.holder) !== isList); level = levels.at(-1))
      levels.pop();
    return level;
  };
  const mark = offsets && ((path: KeyPath, offset: number) => offsets.set(path.join('\n'), offset));
  const readValue = (text: string, { path }: Level, key: string | number, offset: number): unknown => {
    if (text[0] !== '[' || isTextKey(key) || !/^\[[^[\]{}]*\]$/.test(text)) return readScalar(text, key as string);
    let position = offset + 1;
    const elements = (text === '[]' ? [] : text.slice(1, -1).split(',')).map((part, index) => {
      mark?.([...path, key, index], position + part.search(/[^ ]/));
      position += part.length + 1;
      return readScalar(part.trim());
    });
    return elements.includes(undefined) ? undefined : elements;
  };

  let end = -1;
  let blockEnd = 0;
  let isEmpty = true;
  for (const line of yaml.split('\n')) {
    const start = end + 1;
    end = start + line.length;
    if (start < blockEnd || /^ *(#|$)/.test(line)) continue;
    const { 1: margin = '', 2: dash = '', 3: bareKey, 4: key = bareKey, 5: rest = '' } = LINE.exec(line) ?? [];
    const column = margin.length + dash.length;
    if (isEmpty) mark?.([], start);
    isEmpty = false;
    let level = dash ? enter(margin.length, true) : undefined;
    let slot: string | number = Array.isArray(level?.holder) ? level.holder.length : 0;
    if (level) mark?.([...level.path, slot], start + column);
    else if (dash) return undefined;
    if (key !== undefined) {
      if (level) waiting = { level, key: slot };
      level = enter(column, false);
      if (!level || KEYWORD.test(key) || Object.hasOwn(level.holder, key)) return undefined;
      slot = key;
      mark?.([...level.path, key], start + column);
    }
    if (!level) return undefined;
    if (key !== undefined && rest === '') waiting = { level, key };
    else {
      const block = column === 0 && /^[|>]-?$/.test(rest) ? readBlock(yaml, rest, end) : undefined;
      const read = block?.text ?? readValue(rest, level, slot, end - rest.length);
      blockEnd = block?.end ?? 0;
      if (read === undefined) return undefined;
      put(level, slot, read);
    }
  }
  return waiting || isEmpty ? undefined : value;
}

function writeScalar(value: unknown): string | undefined {
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'number')
    return /^\d{1,9}(\.\d{1,4})?$/.test(`${value}`) && 1 / value > 0 ? `${value}` : undefined;
  if (typeof value !== 'string' || ODD.test(value)) return undefined;
  if (value.includes('\n')) return JSON.stringify(value);
  if (isWords(value)) return value;
  if (!/^[[*{@`]|: | #|^(true|false)$/.test(value)) return undefined;
  return value.includes('"') && !value.includes("'") ? `'${value}'` : JSON.stringify(value);
}

function writeKey(key: string): string | undefined {
  if (!/^[A-Za-z*](?:[\w *./-]{0,98}[\w*./-])?$/.test(key) || KEYWORD.test(key) || key.includes('---'))
    return undefined;
  return key.startsWith('*') ? `"${key}"` : key;
}

/** The lines of a map or a list that is not empty. The first starts with `lead`, which is as wide as the others' margin. */
function writeLines(value: unknown, lead: string): string | undefined {
  const isList = Array.isArray(value);
  if (!isList && !(isMap(value) && Object.getPrototypeOf(value) === Object.prototype)) return undefined;
  const margin = ' '.repeat(lead.length);
  let lines = '';
  for (const key of isList ? value.keys() : Object.keys(value)) {
    const inner: unknown = Reflect.get(value, key);
    if (typeof key === 'string' && inner === undefined) continue;
    const name = typeof key === 'string' ? writeKey(key) : '';
    if (name === undefined) return undefined;
    const start = (lines === '' ? lead : margin) + (isList ? '-' : `${name}:`);
    const scalar = Array.isArray(inner) && inner.length === 0 ? '[]' : writeScalar(inner);
    if (scalar !== undefined) lines += `${start} ${scalar}\n`;
    else {
      const nested = writeLines(inner, isList ? `${start} ` : `${margin}  `);
      if (nested === undefined) return undefined;
      lines += isList ? nested : `${start}\n${nested}`;
    }
  }
  return lines || undefined;
}

export function writePlainYaml(value: unknown): string | undefined {
  if (isMap(value) && Object.values(value).every((inner) => inner === undefined)) return '{}\n';
  return writeLines(value, '');
}

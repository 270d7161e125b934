import type { JsonMap } from '@iarna/toml';
import { enforceLimit, enforceSize } from '../base/limits.js';
import { placeAt } from '../base/place.js';
import type { Data } from './data.js';
import { outlineOf } from './edit/toml-outline.js';
import libraries from './libraries.js';
import { type Fields, isMap, type KeyPath, mapValues, printable } from './values.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: the library writes these unescaped, which is not TOML
const CONTROL = /[\u0000-\u0007\u000b\u000e-\u001f\u007f]/g;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what the library escapes
const PLAIN_LINES = /(?:\n[^\\"\0-\x1f\x7f]*(?:"(?!")[^\\"\0-\x1f\x7f]*){0,99}(?=\n)){2,999}/g;

const MOST_REMEMBERED = 2000;

/**
 * By its text, each map of texts that was printed and not yet read back. A host's check reads each agent that we
 * have just printed, and the library would go through every long body one character at a time.
 */
const printed = new Map<string, JsonMap>();

/** Without the parser's own types: dates and very large numbers become text. */
function plain(value: unknown, file: string, depth: number): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  if (typeof value !== 'object' || value === null) return value;
  enforceLimit('dataDepth', depth, file);
  const inner = (part: unknown): unknown => plain(part, file, depth + 1);
  return Array.isArray(value) ? value.map(inner) : mapValues(value as Fields, inner);
}

/** The parser keeps no positions, so each key is looked for after the one above it. */
function offsetOf(text: string, path: KeyPath): number {
  return path.reduce<number>(
    (from, key) => (typeof key === 'string' ? Math.max(from, text.indexOf(key, from)) : from),
    0,
  );
}

function parse(file: string, text: string): JsonMap {
  // A workspace file gains a first line that names its source.
  const asPrinted = text.startsWith('#') ? text.slice(text.indexOf('\n') + 1) : text;
  const known = printed.get(asPrinted);
  printed.delete(asPrinted);
  try {
    return known ?? libraries.toml().parse(text);
  } catch {
    // The quick parser knows only TOML 1.0. Hosts also read 1.1, with its inline tables over several lines.
    return outlineOf(file, text).value as JsonMap;
  }
}

export function parseToml(file: string, text: string): Data {
  enforceSize('dataBytes', text, file);
  return {
    value: printable(plain(parse(file, text), file, 1)),
    at: (...path) => placeAt(file, text, offsetOf(text, path)),
  };
}

function masked(value: unknown, mask: (text: string) => string): unknown {
  if (typeof value === 'string') return mask(value);
  if (Array.isArray(value)) return value.flatMap((element) => (element === null ? [] : [masked(element, mask)]));
  if (!isMap(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [mask(key), masked(inner, mask)]));
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'object' && value !== null) return Object.entries(value).flat().flatMap(textsIn);
  return typeof value === 'string' ? [value] : [];
}

export function toToml(value: Fields): string {
  // A control character travels as a mark. Its apostrophe keeps the text out of single quotes, which have no escapes.
  const texts = textsIn(value);
  let mark = "'control";
  while (texts.some((text) => text.includes(mark))) mark += '_';
  const mask = (text: string): string =>
    text.replace(CONTROL, (found) => mark + found.charCodeAt(0).toString(16).padStart(4, '0'));
  // So do lines that need no escape, as the library would try each of its patterns on each of them.
  const runs: string[] = [];
  const shorten = (lines: string): string => `\n${mark}<${runs.push(lines.slice(1))}>`;
  const abridged = mapValues(value, (inner) =>
    typeof inner === 'string' ? inner.replace(PLAIN_LINES, shorten) : inner,
  );
  const text = libraries
    .toml()
    .stringify(masked(abridged, mask) as JsonMap)
    .replace(new RegExp(`${mark}(?:<(\\d+)>)?`, 'g'), (_, number) => runs[number - 1] ?? '\\u');
  if (printed.size >= MOST_REMEMBERED) printed.clear();
  // Other values do not all come back as they went in.
  if (Object.values(value).every((inner) => typeof inner === 'string')) printed.set(text, { ...value } as JsonMap);
  return text;
}

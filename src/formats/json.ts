import type { Node, ParseError } from 'jsonc-parser';
import { type Diagnostic, fail, type Place } from '../base/diagnostic.js';
import { enforceLimit, LIMITS } from '../base/limits.js';
import { placeAt } from '../base/place.js';
import { losesDigits } from './as-typed.js';
import { type Data, duplicateKey } from './data.js';
import libraries from './libraries.js';
import { type KeyPath, printable } from './values.js';

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

/** With no more characters than this, a text cannot have too many values. */
const LONGEST_PLAIN = LIMITS.dataValues;
const BLANKS = /("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g;

type PlaceOf = (offset: number) => Place;

/** Runs the parser with nothing kept, to stop at the first error or limit. */
function checkSyntax(text: string, placeOf: PlaceOf): void {
  const { visit, printParseErrorCode } = libraries.jsonc();
  let [depth, values] = [0, 0];
  const count = (_: unknown, offset: number): void => {
    values += 1;
    if (values > LIMITS.dataValues) enforceLimit('dataValues', values, placeOf(offset));
  };
  const open = (offset: number): void => {
    depth += 1;
    if (depth > LIMITS.dataDepth) enforceLimit('dataDepth', depth, placeOf(offset));
    count(undefined, offset);
  };
  const close = (): void => {
    depth -= 1;
  };
  const onError = (code: ParseError['error'], offset: number): void => {
    const cause = printParseErrorCode(code)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    const hint = /[“”'‘’]/.test(text.charAt(offset))
      ? 'Use straight double quotes.'
      : cause.includes('escape')
        ? 'Write a backslash as \\\\, or use / in paths.'
        : 'Check the brackets, commas and quotes here.';
    fail('json-invalid', `This is not valid JSON: ${cause}.`, hint, placeOf(offset));
  };
  const collections = { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close };
  visit(text, { ...collections, onObjectProperty: count, onLiteralValue: count, onError }, OPTIONS);
}

function parseSound(file: string, text: string): Data {
  const { parseTree } = libraries.jsonc();
  const placeOf: PlaceOf = (offset) => placeAt(file, text, offset);
  const root = parseTree(text, [], OPTIONS);
  const doubts: Diagnostic[] = [];
  const members = new Map<Node, Map<string, Node>>();
  const read = (node: Node, path: KeyPath): unknown => {
    const { type, children = [], value, offset, length } = node;
    if (type === 'array') return children.map((child, index) => read(child, [...path, index]));
    const typed = type === 'number' ? text.slice(offset, offset + length) : undefined;
    if (type !== 'object') return typed !== undefined && losesDigits(path, typed, value) ? typed : value;
    const [entries, nodes] = [new Map<string, unknown>(), new Map<string, Node>()];
    members.set(node, nodes);
    for (const [key, inner] of children.map((property) => property.children as [Node, Node])) {
      if (entries.has(key.value)) doubts.push(duplicateKey(key.value, placeOf(key.offset)));
      nodes.set(key.value, inner);
      entries.set(key.value, read(inner, [...path, key.value]));
    }
    return Object.fromEntries(entries);
  };
  const offsetOf = (path: KeyPath): number => {
    let node = root;
    for (const step of path) {
      const inner =
        node?.type === 'array' ? node.children?.[Number(step)] : node && members.get(node)?.get(String(step));
      if (!inner) break;
      node = inner;
    }
    return (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
  };
  return { value: root && printable(read(root, [])), at: (...path) => placeOf(offsetOf(path)), doubts };
}

export function parseAnyJson(file: string, text: string): Data {
  checkSyntax(text, (offset) => placeAt(file, text, offset));
  return parseSound(file, text);
}

function isShallow(value: unknown, room: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return room > 0 && Object.values(value).every((inner) => isShallow(inner, room - 1));
}

/** Undefined unless the text is what its value would be printed as, but for blanks. No key or digit is lost then. */
export function parsePlainJson(file: string, text: string): Data | undefined {
  if (text.length > LONGEST_PLAIN) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!isShallow(value, LIMITS.dataDepth) || JSON.stringify(value) !== text.replace(BLANKS, '$1')) return undefined;
  let placed: Data | undefined;
  const at: Data['at'] = (...path) => {
    placed ??= parseSound(file, text);
    return placed.at(...path);
  };
  return { value: printable(value), at, doubts: [] };
}

/** JSON as people type it: comments and trailing commas are fine. */
export function parseJson(file: string, text: string): Data {
  return parsePlainJson(file, text) ?? parseAnyJson(file, text);
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

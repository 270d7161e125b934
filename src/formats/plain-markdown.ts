// CommonMark's blocks, for text so plain that a parser could only agree.
import { htmlBlockNames, htmlRawNames } from 'micromark-util-html-tag-name';
import { LIMITS } from '../base/limits.js';
import { headOf, type Span } from './lines.js';
import { type Inlines, scanInlines } from './plain-inlines.js';

export interface CodeOutline {
  /** Fenced and indented code, and front matter. */
  readonly codeBlocks: readonly Span[];
  /** Code spans, backticks included. */
  readonly codeSpans: readonly Span[];
  /** The destinations of links, images and definitions, as typed. */
  readonly destinations: readonly Span[];
}

export interface PlainOutline extends CodeOutline {
  readonly headings: readonly (Span & { readonly depth: number })[];
}

/** The outline of a text's lines up to `end`. */
export interface PlainStretch extends PlainOutline {
  readonly end: number;
}

/** A block quote, or the columns by which a list item's lines are indented. */
type Container = '>' | number;

type Leaf =
  | { readonly kind: 'paragraph' | 'indented' | 'comment' | 'html'; readonly start: number; end: number }
  | { readonly kind: 'fence'; readonly start: number; end: number; readonly fence: string };

const DEEPEST = 20;
const LIST_MARKER = /^(?:[-+*]|(\d{1,9})[.)])(?: +|$)/;
const RULE = /^(?:(?:- *){3,}|(?:\* *){3,}|(?:_ *){3,})$/;
const UNDERLINE = /^(?:=+|-+) *$/;
const HEADING = /^#{1,6}(?: |$)/;
const OPENING = /^(`{3,})[^`]*$|^(~{3,})/;
const CLOSING = /^(`+|~+)[ \t]*$/;
// What most lines are. The general way would come to the same, more slowly.
const PLAIN_START = /#{1,6} |(?:[-*]|1\.) (?=[A-Za-z[]|\*\*\w|`\w)/y;
const PROSE_LINES = /(?:[A-Za-z|][^\n\r]*\n){1,500}/y;
const CODE_LINES = /(?:(?! {0,3}(?:```|~~~))[^\n\r]*\n){1,500}/y;
/** A blank line before one at the margin ends every block but a fence or raw HTML. A number may go on with a list. */
const BREAK = /\n\r?\n(?=[^\s\d])/g;
const TAG_NAME = /^<\/?([A-Za-z][A-Za-z\d-]*)(?= |\/?>|$)/;
const WHOLE_TAG = /^<(?:\/[A-Za-z][A-Za-z\d-]*|[A-Za-z][A-Za-z\d-]*(?: +[A-Za-z_][\w-]*="[^"]*")* *\/?)> *$/;

function indentAt(line: string, from: number): number {
  let column = from;
  while (line.charCodeAt(column) === 32) column += 1;
  return column - from;
}

/** Each method says false where the text is beyond it. */
class BlockScanner {
  readonly codeBlocks: Span[] = [];
  readonly headings: (Span & { depth: number })[] = [];
  readonly inlines: Inlines = { codeSpans: [], destinations: [] };
  private readonly containers: Container[] = [];
  private leaf?: Leaf;

  constructor(private readonly text: string) {}

  /** Whether the open block goes on after a break. */
  get reaches(): boolean {
    return this.leaf?.kind === 'comment' || (this.leaf?.kind === 'fence' && this.containers.length === 0);
  }

  close(): boolean {
    const { leaf, text } = this;
    this.leaf = undefined;
    if (!leaf) return true;
    if (leaf.kind === 'paragraph') return scanInlines(text, leaf, this.inlines);
    if (leaf.kind === 'comment' || leaf.kind === 'html')
      return leaf.end - leaf.start <= LIMITS.markdownBytes && !/```|~~~/.test(text.slice(leaf.start, leaf.end));
    this.codeBlocks.push({ start: leaf.start, end: leaf.end });
    return true;
  }

  /** Takes at once the lines from `start` on that can only go on with the open block, and gives the start of the next. */
  skip(start: number): number {
    const { leaf, text } = this;
    const isTopFence = leaf?.kind === 'fence' && this.containers.length === 0;
    if (!leaf || !(isTopFence || leaf.kind === 'paragraph')) return start;
    const lines = isTopFence ? CODE_LINES : PROSE_LINES;
    lines.lastIndex = start;
    if (!lines.test(text)) return start;
    leaf.end = lines.lastIndex - 1;
    return lines.lastIndex;
  }

  take(line: string, offset: number): boolean {
    const { leaf, containers } = this;
    if (leaf === undefined || leaf.kind === 'paragraph') {
      if (line === '' && !containers.includes('>')) return this.close();
      PLAIN_START.lastIndex = offset;
      if (PLAIN_START.test(this.text)) return this.openPlain(line, offset, PLAIN_START.lastIndex);
    }
    let column = 0;
    let matched = 0;
    for (const container of containers) {
      const indent = indentAt(line, column);
      if (container === '>') {
        if (indent > 3 || line[column + indent] !== '>') break;
        column += indent + (line[column + indent + 1] === ' ' ? 2 : 1);
      } else if (indent >= container || column + indent === line.length) column += Math.min(indent, container);
      else break;
      matched += 1;
    }
    const isInside = matched === containers.length;
    const indent = indentAt(line, column);
    const rest = line.slice(column + indent);
    const end = offset + line.length;
    if (leaf?.kind === 'fence' && isInside && (matched === 0 || !rest.startsWith('\t') || !/```|~~~/.test(rest))) {
      leaf.end = end;
      return indent < 4 && rest.startsWith(leaf.fence) && CLOSING.test(rest) ? this.close() : true;
    }
    // A tab's width hangs on its column.
    if (rest.includes('\t') && /^[ >*+\d.)#=_-]*\t|^<|^[ *_=\t-]*$/.test(rest)) return false;
    if (leaf?.kind === 'comment' || (leaf?.kind === 'html' && rest !== '')) {
      leaf.end = end;
      return isInside && (leaf.kind === 'comment' && rest.includes('-->') ? this.close() : true);
    }
    return this.open(line, offset, column, matched);
  }

  /** For a heading or a list's item at the margin. `start` is where the item's text does. */
  private openPlain(line: string, offset: number, start: number): boolean {
    if (!this.close()) return false;
    const end = offset + line.length;
    this.containers.length = 0;
    if (line[0] === '#') {
      this.headings.push({ start: offset, end, depth: start - offset - 1 });
      return scanInlines(this.text, { start: offset, end }, this.inlines);
    }
    this.containers.push(start - offset);
    this.leaf = { kind: 'paragraph', start, end };
    return true;
  }

  /** What starts on a line after its `matched` old containers. */
  private open(line: string, offset: number, from: number, matched: number): boolean {
    const { containers } = this;
    const opened: Container[] = [];
    const isInside = matched === containers.length;
    const afterText = this.leaf?.kind === 'paragraph';
    let column = from;
    let indent = indentAt(line, column);
    let rest = line.slice(column + indent);
    while (indent < 4 && !RULE.test(rest)) {
      const [marker = '', number] = (rest.startsWith('>') ? /^> ?/ : LIST_MARKER).exec(rest) ?? [];
      if (marker === '') break;
      const isQuote = marker.startsWith('>');
      if (!isQuote && (marker.length === rest.length || / {5}$/.test(marker))) return false;
      if (number !== undefined && number !== '1' && (this.leaf?.kind === 'indented' || (afterText && isInside))) {
        // Only a list that starts at 1 breaks into a paragraph.
        if (opened.length > 0 || !afterText) return false;
        break;
      }
      if (matched + opened.push(isQuote ? '>' : indent + marker.length) > DEEPEST) return false;
      column += indent + marker.length;
      indent = indentAt(line, column);
      rest = line.slice(column + indent);
    }
    const goesOn = afterText && opened.length === 0;
    const span = { start: offset + column + indent, end: offset + line.length };
    const kind = indent > 3 && rest !== '' ? (goesOn ? 'paragraph' : 'indented') : kindOf(rest, goesOn, isInside);
    if (kind === undefined) return false;
    const { leaf } = this;
    const isMoreCode = leaf?.kind === 'indented' && isInside && opened.length === 0;
    if (leaf && ((kind === 'paragraph' && goesOn) || (isMoreCode && (kind === 'indented' || rest === '')))) {
      if (rest !== '') leaf.end = span.end;
      return true;
    }
    if (!this.close()) return false;
    containers.splice(matched, DEEPEST, ...opened);
    if (leaf && kind === 'underline')
      this.headings.push({ ...span, start: leaf.start, depth: rest[0] === '=' ? 1 : 2 });
    if (kind === 'none' || kind === 'underline') return true;
    if (kind === 'heading') {
      this.headings.push({ ...span, depth: rest.search(/ |$/) });
      return scanInlines(this.text, span, this.inlines);
    }
    this.leaf = kind === 'fence' ? { kind, ...span, fence: /^(.)\1*/.exec(rest)?.[0] ?? '' } : { kind, ...span };
    return kind === 'comment' && rest.includes('-->', 2) ? this.close() : true;
  }
}

/** The block that a line starts. `goesOn`: a paragraph is open, which the line may continue. */
function kindOf(
  rest: string,
  goesOn: boolean,
  isInside: boolean,
): Leaf['kind'] | 'heading' | 'underline' | 'none' | undefined {
  if (/^[A-Za-z]/.test(rest)) return 'paragraph';
  if (goesOn && isInside && UNDERLINE.test(rest)) return 'underline';
  if (rest === '' || RULE.test(rest)) return 'none';
  if (HEADING.test(rest)) return 'heading';
  if (OPENING.test(rest)) return 'fence';
  if (!rest.startsWith('<')) return 'paragraph';
  if (rest.startsWith('<!--')) return 'comment';
  const name = TAG_NAME.exec(rest)?.[1]?.toLowerCase();
  if (name === undefined) return /^<[!?]/.test(rest) ? undefined : 'paragraph';
  if (htmlRawNames.includes(name)) return undefined;
  if (htmlBlockNames.includes(name)) return 'html';
  if (!/> *$/.test(rest) || (goesOn && isInside)) return 'paragraph';
  if (WHOLE_TAG.test(rest)) return goesOn ? undefined : 'html';
  return /^<[^"'>]*>./.test(rest) ? 'paragraph' : undefined;
}

/** The start of the first line after a break that lies beyond `from`, or else the end of the text. */
export function nextBreak(text: string, from: number): number {
  BREAK.lastIndex = from;
  return BREAK.test(text) ? BREAK.lastIndex : text.length;
}

/** From `from`, where no block is open, to the first break from `least` on that ends every block. */
export function plainStretch(text: string, from: number, least = from): PlainStretch | undefined {
  const hasHead = from === 0 && text.startsWith('---');
  const head = hasHead ? headOf(text).replace(/\r?\n$/, '').length : 0;
  if (hasHead && head === 0) return undefined;
  const scanner = new BlockScanner(text);
  if (hasHead) scanner.codeBlocks.push({ start: 0, end: head });
  let start = from + head;
  for (let stop = nextBreak(text, Math.max(least, start)); start < text.length; start = scanner.skip(start)) {
    if (start === stop && !scanner.reaches) break;
    if (start >= stop) stop = nextBreak(text, start - 1);
    const next = text.indexOf('\n', start) + 1 || text.length + 1;
    const end = next - (text[next - 2] === '\r' && next - 2 >= start ? 2 : 1);
    if (!scanner.take(text.slice(start, end), start)) return undefined;
    start = next;
  }
  if (!scanner.close() || /\r(?!\n)|[\ufeff\0]/.test(text.slice(from, start))) return undefined;
  const { codeBlocks, headings, inlines } = scanner;
  return { codeBlocks, headings, codeSpans: inlines.codeSpans, destinations: inlines.destinations, end: start };
}

/** Undefined where only a parser can tell. Its time is linear in the text. */
export function plainOutline(text: string): PlainOutline | undefined {
  return plainStretch(text, 0, text.length);
}

import type { Nodes, Root } from 'mdast';
import { enforceLimit, LIMITS } from '../base/limits.js';
import { TextCache } from '../base/text-cache.js';
import libraries from './libraries.js';
import type { Span } from './lines.js';
import { enforceMarkdownLimits, marksIn } from './markdown-limits.js';
import { parseInPieces } from './markdown-pieces.js';
import { Stretches } from './markdown-stretches.js';
import { type CodeOutline, type PlainOutline, plainOutline } from './plain-markdown.js';

/** Where things stand in a Markdown text. We slice by these offsets and never reprint. */
export interface Outline extends PlainOutline {
  readonly paragraphs: readonly Span[];
}

const REMEMBERED_TEXTS = 2000;
const FENCE = /^[ \t]*(`{3,}|~{3,})[^\n]*\n[\s\S]*?(?:^[ \t]*\1[`~]*[ \t]*$|(?![\s\S]))/gm;
const DESTINATION = /(?:\]\(|\]:)\s*(?:<([^>\n]*)>|((?:\\.|\([^\s()]*\)|[^\s()\\])+))/dg;

let parser: { parse(text: string): Root } | undefined;

function parse(text: string): Root {
  enforceLimit('markdownMarks', marksIn(text.length > LIMITS.markdownMarks ? text.replace(FENCE, '') : ''));
  parser ??= libraries
    .unified()
    .unified()
    .use(libraries.remarkParse().default)
    .use(libraries.remarkFrontmatter().default);
  return parser.parse(text);
}

function destinationIn(text: string, from: number, end: number): Span[] {
  const [match] = text.slice(from, end).matchAll(DESTINATION);
  const range = match?.indices?.[1] ?? match?.indices?.[2];
  return range ? [{ start: from + range[0], end: from + range[1] }] : [];
}

function survey(text: string): Outline {
  const codeBlocks: Span[] = [];
  const codeSpans: Span[] = [];
  const destinations: Span[] = [];
  const headings: (Span & { depth: number })[] = [];
  const paragraphs: Span[] = [];
  const visit = (node: Nodes, depth: number, offset: number): void => {
    enforceLimit('dataDepth', depth / 2);
    const span = { start: offset + (node.position?.start.offset ?? 0), end: offset + (node.position?.end.offset ?? 0) };
    if (node.type === 'code' || node.type === 'yaml') codeBlocks.push(span);
    else if (node.type === 'inlineCode') codeSpans.push(span);
    else if (node.type === 'heading') headings.push({ ...span, depth: node.depth });
    else if (node.type === 'paragraph') paragraphs.push(span);
    else if (node.type === 'html') {
      // A fence right below a tag such as <example> is buried in the tag's node.
      for (const { index, 0: fence } of node.value.matchAll(FENCE)) {
        codeBlocks.push({ start: span.start + index, end: span.start + index + fence.length });
      }
    }
    if ('children' in node) for (const child of node.children) visit(child, depth + 1, offset);
    if (node.type === 'link' || node.type === 'image' || node.type === 'definition') {
      const labelEnd = node.type === 'link' ? node.children.at(-1)?.position?.end.offset : undefined;
      destinations.push(...destinationIn(text, labelEnd === undefined ? span.start : offset + labelEnd, span.end));
    }
  };
  for (const { root, offset } of parseInPieces(text, parse)) visit(root, 0, offset);
  return { codeBlocks, codeSpans, destinations, headings, paragraphs };
}

/** Each of the others starts here, so that a text is held to the limits once. */
const stretches = new TextCache(REMEMBERED_TEXTS, (text) => {
  enforceMarkdownLimits(text);
  return new Stretches(text);
});
const outlines = new TextCache(REMEMBERED_TEXTS, (text) => survey(stretches.of(text).text));
const codeOutlines = new TextCache(
  REMEMBERED_TEXTS,
  (text) => plainOutline(stretches.of(text).text) ?? outlineOf(text),
);

/** Slow: for code, links and headings alone, ask `codeOutlineOf`. */
export function outlineOf(text: string): Outline {
  return outlines.of(text);
}

/** Quick for most texts. remark judges the rest. */
export function codeOutlineOf(text: string): PlainOutline {
  return codeOutlines.of(text);
}

/** The code block, code span or destination that holds `offset`. Quickest, as most of the text is passed over. */
export function partAt(kind: keyof CodeOutline, text: string, offset: number): Span | undefined {
  return spanAt((stretches.of(text).at(offset) ?? codeOutlineOf(text))[kind], offset);
}

/** The span that holds `offset`, of an outline's, which are in order. */
export function spanAt<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.end ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  const span = spans[low];
  return span && span.start <= offset ? span : undefined;
}

export function isWithin(spans: readonly Span[], offset: number): boolean {
  return spans.some(({ start, end }) => start <= offset && offset < end);
}

export function isInCodeBlock(text: string, offset: number): boolean {
  return partAt('codeBlocks', text, offset) !== undefined;
}

/** Whether `offset` lies in a code block or a code span. */
export function isInCode(text: string, offset: number): boolean {
  return isInCodeBlock(text, offset) || partAt('codeSpans', text, offset) !== undefined;
}

/** Replaces spans that do not overlap, and keeps every other byte. */
export function splice(text: string, edits: readonly (Span & { readonly text: string })[]): string {
  if (edits.length === 0) return text;
  let result = '';
  let position = 0;
  for (const edit of [...edits].sort((left, right) => left.start - right.start)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

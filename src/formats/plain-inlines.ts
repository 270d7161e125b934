// The code spans and links of one plain paragraph.
import type { Span } from './lines.js';
import { addTo } from './values.js';

export interface Inlines {
  readonly codeSpans: Span[];
  readonly destinations: Span[];
}

const NOTABLE = /\\[\s\S]|`+|!?\[|\]|</g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: \p{Cc} would load Unicode's tables
const DESTINATION = /\(((?:[^\s()`<>\\"\0-\x1f\x7f-\x9f]|\([\w.,-]{0,99}\)){1,2000})(?: "[^"`\n\\]*")?\)/uy;
/** Words in brackets, as in `[a](b c)`. */
const NO_DESTINATION = /\([^\s()<>\\]{1,2000} [^\s"'()]/y;
/** No colon follows the label, or its destination is followed by what starts no title. */
const NO_DEFINITION = /^\[[^[\]\\]*\](?:[^:]|: *[^\s<]\S* +[^\s"'(])/;
/** After `<`: no tag or address, or one that ends before anything that it could take for itself. */
const HARMLESS_ANGLE =
  /<(?:[ \d=,<-](?![^\s<>@]{0,200}@)|[^<>`[\]"'\\\n!?]{0,200}(?:>|$)|!--[^<>`[\]\\]{0,500}-->|\w+(?: [\w-]+="[^<>`[\]"\\\n]{0,500}")+ ?\/?>)/y;

/** Where the run of backticks of each length next stands. Asked in order, it passes each run once. */
function closingRuns(text: string): (length: number, from: number) => number | undefined {
  const runs = new Map<number, number[]>();
  for (const { 0: run, index } of [...text.matchAll(/`+/g)].reverse()) addTo(runs, run.length, index);
  return (length, from) => {
    const starts = runs.get(length) ?? [];
    while ((starts.at(-1) ?? from) < from) starts.pop();
    return starts.at(-1);
  };
}

/** Adds what the paragraph at `span` holds to `found`. False where only a parser can tell. */
export function scanInlines(whole: string, span: Span, found: Inlines): boolean {
  const text = whole.slice(span.start, span.end);
  if (text.startsWith('[') && text.includes(']:') && !NO_DEFINITION.test(text)) return false;
  if (!text.includes('`') && !text.includes('](')) return true;
  const add = (list: Span[], start: number, end: number) =>
    list.push({ start: span.start + start, end: span.start + end });
  const closingRun = closingRuns(text);
  const openers: { readonly start: number; readonly isImage: boolean }[] = [];
  let lastLink = -1;
  NOTABLE.lastIndex = 0;
  for (let match = NOTABLE.exec(text); match; match = NOTABLE.exec(text)) {
    const { 0: mark, index } = match;
    if (mark.startsWith('`')) {
      const close = closingRun(mark.length, index + mark.length);
      if (close === undefined) continue;
      NOTABLE.lastIndex = close + mark.length;
      add(found.codeSpans, index, NOTABLE.lastIndex);
    } else if (mark === '<') {
      HARMLESS_ANGLE.lastIndex = index;
      if (!HARMLESS_ANGLE.test(text)) return false;
    } else if (mark === '[' || mark === '![') openers.push({ start: index, isImage: mark === '![' });
    else if (mark === ']') {
      const opener = openers.pop();
      // No link holds another.
      if (!opener || text[index + 1] !== '(' || opener.start < lastLink) continue;
      NO_DESTINATION.lastIndex = index + 1;
      if (NO_DESTINATION.test(text)) continue;
      DESTINATION.lastIndex = index + 1;
      const path = DESTINATION.exec(text)?.[1];
      if (path === undefined || openers.some(({ isImage }) => isImage) || openers.length > 20) return false;
      if (opener.isImage && /\][(:]|`/.test(text.slice(opener.start, index))) return false;
      add(found.destinations, index + 2, index + 2 + path.length);
      if (!opener.isImage) lastLink = index;
      NOTABLE.lastIndex = DESTINATION.lastIndex;
    }
  }
  return true;
}

import { enforceLimit, enforceSize, LIMITS } from '../base/limits.js';

/** A line's margin with the marks of its lists and quotes, where that is wide enough to matter. */
const WIDE_MARGIN = /^(?=[ \t>+*\d.)-]{32})((?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])(?=[ \t]))){1,200})[^\n]/gm;
const MARK = /[>+*-]|\d+[.)]/g;

/** Lists and quotes inside one another: on one line, by indenting each further, or both. At most a few are missed. */
function depthOf(text: string): number {
  const columns: number[] = [];
  let deepest = 0;
  for (const { 0: whole, 1: margin = '', index } of text.matchAll(WIDE_MARGIN)) {
    // A rule, such as `* * * * *`.
    if (/^(?:([-*])(?:[ \t]*\1)*[ \t]*)$/.test(text.slice(index, endOfLine(text, index + whole.length)).trim()))
      continue;
    for (const { index: column } of margin.replaceAll('\t', '    ').matchAll(MARK)) {
      while ((columns.at(-1) ?? -1) >= column) columns.pop();
      deepest = Math.max(deepest, columns.push(column));
    }
    if (deepest > LIMITS.dataDepth) break;
  }
  return deepest;
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end === -1 ? text.length : end;
}

/** Throws a `Failure` before any parser has seen the text: remark's time grows with the square of the depth. */
export function enforceMarkdownLimits(text: string): void {
  enforceSize('markdownBytes', text);
  if (/[ \t>+*\d.)-]{32}/.test(text)) enforceLimit('dataDepth', depthOf(text));
}

/** Brackets, runs of stars and list items. remark holds each against all before it in its paragraph or list. */
export function marksIn(text: string): number {
  return text.match(/\[|\*+|(?<!\w)_+|^[ \t>]*(?:[-+]|\d{1,9}[.)])[ \t]/gm)?.length ?? 0;
}

import type { Place } from './diagnostic.js';
import { TextCache } from './text-cache.js';

export function startOf(file: string, text?: string): Place {
  return { file, line: 1, column: 1, text };
}

/** Where the lines of a text start, as far as they were asked for: one file may be asked for thousands of places. */
const indexes = new TextCache(500, () => [0]);

/** Up to the first line that starts beyond `offset`, at least. One past the text's end stands for the end. */
function lineStartsOf(text: string, offset: number): readonly number[] {
  const starts = indexes.of(text);
  for (let last = starts.at(-1) ?? 0; last <= Math.min(offset, text.length); starts.push(last))
    last = text.indexOf('\n', last) + 1 || text.length + 1;
  return starts;
}

export function placeAt(file: string, text: string, offset: number): Place {
  const starts = lineStartsOf(text, offset);
  let line = 1;
  let above = starts.length - 1;
  while (line < above) {
    const middle = (line + above) >> 1;
    if ((starts[middle] ?? 0) <= offset) line = middle + 1;
    else above = middle;
  }
  return { file, line, column: offset - (starts[line - 1] ?? 0) + 1, text };
}

/** The text of the line at a place, if the place has its file's. */
export function lineAt({ text, line }: Place): string | undefined {
  const starts = text === undefined ? [] : lineStartsOf(text, text.length);
  const next = starts[line];
  return next === undefined ? undefined : text?.slice(starts[line - 1], next - 1);
}

/** Where `needle` first stands in the file of `from`; `from` itself if it is not there. */
export function placeOfText(from: Place, needle: string): Place {
  const offset = from.text?.indexOf(needle) ?? -1;
  return from.text === undefined || offset === -1 ? from : placeAt(from.file, from.text, offset);
}

// A hash of what a text says, without what a formatter such as Prettier changes.
import { isUtf8 } from 'node:buffer';
import { addTo } from '../../formats/values.js';

/** The files that formatters go over. In others, such as Python, white space has meaning. */
const FORMATTED = /\.(mdc?|jsonc?|ya?ml|toml|[cm]?[jt]sx?|css|html)$/;
const LAYOUT = 0;
const SIGN = 1;
const LINE_END = 2;
const BEYOND_ASCII = 3;
/** By a byte: one of those, or else its letter or digit in lower case. */
const KINDS = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code > 127) return BEYOND_ASCII;
  if (/[a-z\d]/i.test(character)) return code | 32;
  if (/[\n\r]/.test(character)) return LINE_END;
  return /[\s*_\-+\\|'"`,;():=~#]/.test(character) ? LAYOUT : SIGN;
});
const BASE = 31;
const DASH = 45;
const HEADING = Buffer.from('\n#');
const FENCE = Buffer.from('\n---');
const SECTION_BYTES = 2048;
const KEPT_BYTES = 256 * 1024;
const MOST_ALIKE = 16;

/** A text's gist, and what that of all before it is multiplied by. */
interface Part {
  readonly gist: number;
  readonly factor: number;
}

export const mayBeFormatted = (path: string): boolean => FORMATTED.test(path);

/** Past the number of a list's item, if the line at `start` has one. */
function afterListNumber(bytes: Buffer, start: number, end: number): number {
  let index = start;
  while (index < end && (bytes[index] === 32 || bytes[index] === 9 || bytes[index] === 62)) index += 1;
  const digits = index;
  while (index < end && (bytes[index] as number) >= 48 && (bytes[index] as number) <= 57) index += 1;
  if (index === digits || index + 1 >= end || (bytes[index] !== 46 && bytes[index] !== 41)) return start;
  return bytes[index + 1] === 32 || /^\s/.test(bytes.toString('utf8', index + 1, index + 4)) ? index + 1 : start;
}

const withLetter = (word: number, unit: number): number => (Math.imul(word ^ unit, 0x01000193) + 1) | 0;

/** How many bytes follow `code`, the first of a character beyond ASCII. */
const bytesAfter = (code: number): number => (code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3);

/** `word` with the character beyond ASCII at `index`, by its UTF-16 units. */
function withCharacter(word: number, bytes: Buffer, index: number): number {
  const code = bytes[index] as number;
  const more = bytesAfter(code);
  let point = code & (0x3f >> more);
  for (let next = 1; next <= more; next += 1) point = (point << 6) | ((bytes[index + next] as number) & 0x3f);
  return more < 3
    ? withLetter(word, point)
    : withLetter(withLetter(word, 0xd7c0 + (point >> 10)), 0xdc00 | (point & 0x3ff));
}

/** Past the character beyond ASCII at `index`, and past a list's number if that character ends a line. */
function afterCharacter(bytes: Buffer, index: number, end: number): number {
  const code = bytes[index] as number;
  const isSeparator = code === 0xe2 && bytes[index + 1] === 0x80 && ((bytes[index + 2] as number) | 1) === 0xa9;
  const next = index + 1 + bytesAfter(code);
  return isSeparator ? afterListNumber(bytes, next, end) : next;
}

/**
 * Of sound UTF-8, in which all beyond ASCII counts as letters. What is rare has a function of its own: V8 would throw
 * away this one's optimized code on first meeting it.
 */
function partOf(bytes: Buffer, start: number, end: number, base: number): Part {
  const { imul } = Math;
  const kinds = KINDS;
  let gist = 0;
  let factor = 1;
  let word = 0;
  for (let index = afterListNumber(bytes, start, end); index <= end; ) {
    const code = index < end ? (bytes[index] as number) : 32;
    const kind = kinds[code] as number;
    index += 1;
    if (kind > BEYOND_ASCII) word = (imul(word ^ kind, 0x01000193) + 1) | 0;
    else if (kind === BEYOND_ASCII) {
      word = withCharacter(word, bytes, index - 1) | 0;
      index = afterCharacter(bytes, index - 1, end) | 0;
    } else {
      if (word !== 0) {
        gist = (imul(gist, base) + imul(word ^ (word >>> 15), 0x85ebca6b | 0)) | 0;
        factor = imul(factor, base);
        word = 0;
      }
      if (kind === LAYOUT) continue;
      if (kind === SIGN) {
        gist = (imul(gist, base) + imul(code, 0x9e3779b1 | 0)) | 0;
        factor = imul(factor, base);
      } else index = afterListNumber(bytes, index, end) | 0;
    }
  }
  return { gist, factor };
}

/**
 * The words and signs of a text, as one number. With a `base` of 1 their order does not count, and the gists of a file's
 * passages add up to the file's.
 */
export function gistOf(text: string, base = BASE): number {
  const bytes = Buffer.from(text);
  return partOf(bytes, 0, bytes.length, base).gist >>> 0;
}

/** Gives what `gistOf` would. Each host's copy of a page has mostly the same sections, so the latest are remembered. */
export class Gists {
  private readonly kept = Buffer.allocUnsafe(KEPT_BYTES);
  private used = 0;
  /** By their length, with their places in `kept`. */
  private readonly sections = new Map<number, { readonly place: number; readonly part: Part }[]>();

  of(bytes: Buffer): number {
    if (!isUtf8(bytes)) return gistOf(bytes.toString());
    let gist = 0;
    for (let start = 0; start < bytes.length; ) {
      // The first ends at the body's first heading, as all above it differs from host to host.
      const least = start === 0 ? (bytes[0] === DASH ? bytes.indexOf(FENCE) : 0) : start + SECTION_BYTES;
      const end = bytes.indexOf(HEADING, Math.max(least, 1)) + 1 || bytes.length;
      const part = start === 0 ? partOf(bytes, 0, end, BASE) : this.partAt(bytes, start, end);
      gist = (Math.imul(gist, part.factor) + part.gist) | 0;
      start = end;
    }
    return gist >>> 0;
  }

  private partAt(bytes: Buffer, start: number, end: number): Part {
    const { kept, sections } = this;
    const size = end - start;
    const alike = sections.get(size) ?? [];
    const known = alike.find(({ place }) => bytes.compare(kept, place, place + size, start, end) === 0);
    if (known) return known.part;
    const part = partOf(bytes, start, end, BASE);
    if (size > KEPT_BYTES || alike.length >= MOST_ALIKE) return part;
    if (this.used + size > KEPT_BYTES) {
      sections.clear();
      this.used = 0;
    }
    addTo(sections, size, { place: this.used, part });
    this.used += bytes.copy(kept, this.used, start, end);
    return part;
  }
}

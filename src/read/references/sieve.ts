// Most of a text names nothing. One quick pass over its characters finds the few places that the patterns need to see.

const [OTHER, LETTER, LINE_END, SIGN] = [0, 1, 2, 3];
const CLASSES = new Uint8Array(2 ** 16);
for (let code = 0; code < 128; code += 1) {
  const character = String.fromCharCode(code);
  CLASSES[code] = /\w/.test(character) ? LETTER : /[[\]`$@%!\\]/.test(character) ? SIGN : OTHER;
}
for (const code of [0, 10, 13, 0x2028, 0x2029]) CLASSES[code] = LINE_END;
const [HYPHEN, COLON, UNDERSCORE] = [45, 58, 95];
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
/** A word's hash picks a slot by its top bits, and one of the slot's eight marks by the next three. */
const [SLOT_SHIFT, MARK_SHIFT] = [18, 15];
const PRIME = 0x9e3779b1 | 0;
/** Zeros around the text, so that no look at a neighbour leaves the array. */
const MARGIN = 4;

/** A string's own characters are several times slower to go through. */
let units = new Uint16Array(2 ** 16);
const classAt = (index: number): number => CLASSES[units[index] as number] as number;

/** The end of the `-`, `--`, `:` or `::` at `index`, if a letter follows it; else `index`. */
function afterJoint(index: number): number {
  const code = units[index];
  let end = index + 1;
  while (units[end] === code && (code === HYPHEN || end === index + 1)) end += 1;
  return classAt(end) === LETTER ? end : index;
}

/** Where the link or the placeholder that has the sign at `index` would start; 0 if there can be none. */
function startBefore(index: number, lineStart: number): number {
  const after = String.fromCharCode(units[index + 1] as number);
  const sign = String.fromCharCode(units[index] as number);
  if (sign === '`') return after === '.' ? index : after === '!' ? lineStart : 0;
  if (sign === '[') return index - lineStart <= 3 ? lineStart : 0;
  if (sign === '\\') return after === '$' || after === '!' ? index : 0;
  if (sign === ']') return after === '(' ? index : 0;
  if ((sign === '%' && after !== 'C') || (sign === '!' && after !== '`')) return 0;
  return index;
}

/** Adds the start of each word that is marked, and of each server's tool, link and placeholder. */
function sift(slots: Uint8Array, end: number, starts: number[]): void {
  const { imul } = Math;
  const codes = units;
  const classes = CLASSES;
  let lineStart = MARGIN;
  for (let index = MARGIN; index < end; ) {
    let code = codes[index] as number;
    const kind = classes[code];
    if (kind === LETTER) {
      const start = index;
      let hash = 0;
      do {
        hash = imul(hash ^ code, PRIME);
        index += 1;
        code = codes[index] as number;
      } while (classes[code] === LETTER);
      if ((code === HYPHEN || code === COLON) && afterJoint(index) > index) hash = imul(hash ^ code, PRIME);
      const isMarked = ((slots[hash >>> SLOT_SHIFT] as number) >> ((hash >>> MARK_SHIFT) & 7)) & 1;
      if (isMarked === 1 || (codes[start + 3] === UNDERSCORE && codes[start + 4] === UNDERSCORE)) starts.push(start);
    } else {
      if (kind === LINE_END) lineStart = index + 1;
      const start = kind === SIGN ? startBefore(index, lineStart) : 0;
      // Nothing starts at a line's start if something later on it did.
      if (start > 0 && start > (starts.at(-1) ?? 0)) starts.push(start);
      index += 1;
    }
  }
}

/** Knows each of a set of words by its first part and the joint after that, and takes a few others for them. */
export class Sieve {
  private readonly slots = new Uint8Array(2 ** (32 - SLOT_SHIFT));

  constructor(words: Iterable<string>) {
    for (const word of words) {
      const [head = ''] = /^\w*(?:-(?=-*\w)|:)?/.exec(word) ?? [];
      let hash = 0;
      for (let index = 0; index < head.length; index += 1) hash = Math.imul(hash ^ head.charCodeAt(index), PRIME);
      const slot = hash >>> SLOT_SHIFT;
      this.slots[slot] = (this.slots[slot] as number) | (1 << ((hash >>> MARK_SHIFT) & 7));
    }
  }

  static ofAllWords(): Sieve {
    const sieve = new Sieve([]);
    sieve.slots.fill(0xff);
    return sieve;
  }

  /** In order, the places at which one of the words, a server's tool, a link or a placeholder may start. */
  startsIn(text: string): number[] {
    const end = MARGIN + text.length;
    if (units.length < end + MARGIN) units = new Uint16Array(2 * end);
    const bytes = Buffer.from(units.buffer, 2 * MARGIN, 2 * text.length);
    bytes.write(text, 'utf16le');
    if (IS_BIG_ENDIAN) bytes.swap16();
    units.fill(0, end, end + MARGIN);
    const starts: number[] = [];
    sift(this.slots, end, starts);
    return starts.map((start) => start - MARGIN);
  }
}

// Most of a text names nothing. Plain patterns, which V8 runs quickly, find the few places that the real ones need to see.

/** Each link and placeholder has one of these, and starts there or at the start of its line. */
const SIGNS = /`[.!]|\][(:]|\\[$!]|%C|!`|[$@]/g;
const LINE_STARTS = /^(?: {0,3}\[|[ \t]*```!)/gm;
/** A word's first part, and the joint after that. */
const HEAD = /^\w+(?:-(?=-*\w)|:)?/;
/** A pattern of more takes longer to make than it saves. */
const MOST_HEADS = 1000;
const LONGEST_HEAD = 32;

function addStarts(starts: number[], pattern: RegExp, text: string): void {
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    starts.push(match.index);
    // Two signs may overlap.
    pattern.lastIndex = match.index + 1;
  }
}

/** The same heads, cut as short as it takes to leave few enough. */
function fewEnough(heads: readonly string[], length: number): readonly string[] {
  const cut = [...new Set(heads.map((head) => head.slice(0, length)))];
  return cut.length > MOST_HEADS ? fewEnough(cut, length >> 1) : cut;
}

/** Knows each of a set of words by how it starts, and takes a few others for them. */
export class Sieve {
  static readonly OF_ALL_WORDS = new Sieve(/\b\w/g);

  static of(words: readonly string[]): Sieve {
    const heads = ['mcp__', ...words].flatMap((word) => HEAD.exec(word)?.[0] ?? []);
    return new Sieve(new RegExp(`\\b(?:${fewEnough(heads, LONGEST_HEAD).join('|')})`, 'g'));
  }

  private constructor(private readonly words: RegExp) {}

  /** In order, the places at which one of the words, a server's tool, a link or a placeholder may start. */
  startsIn(text: string): number[] {
    const starts: number[] = [];
    addStarts(starts, SIGNS, text);
    if (starts.some((start) => text.startsWith(']:', start) || text.startsWith('`!', start)))
      addStarts(starts, LINE_STARTS, text);
    addStarts(starts, this.words, text);
    return starts.sort((left, right) => left - right);
  }
}

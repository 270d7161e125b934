// Most questions about a Markdown text concern one place in it, and need only the lines around that place.
import { LIMITS } from '../base/limits.js';
import { nextBreak, type PlainStretch, plainStretch } from './plain-markdown.js';
import { getOrMake } from './values.js';

/** What can open a block that reaches across a break. */
const REACHING = /```|~~~|<(?:[!?]|pre|script|style|textarea)/gi;
/** With a definition elsewhere, brackets beside or inside others may be a link of their own. */
const MAY_REFER = /\]\[|\[[^\]]*\[/;

/** A text as the stretches between which no block is open. Each is scanned only if it has to be. */
export class Stretches {
  /** The last is where the text has not been looked at yet. */
  private readonly starts = [0];
  private readonly scanned = new Map<number, PlainStretch | undefined>();
  private reaching = -1;
  private hasDefinitions?: boolean;

  constructor(readonly text: string) {}

  /** Undefined where only a parser can tell. */
  at(offset: number): PlainStretch | undefined {
    const { starts, text } = this;
    for (let start = starts.at(-1) ?? 0; start <= offset && start < text.length; starts.push(start)) {
      const end = this.endOf(start);
      if (end === undefined) return undefined;
      start = end;
    }
    let [low, high] = [0, starts.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return this.scan(starts[low] ?? 0);
  }

  private endOf(start: number): number | undefined {
    const { text } = this;
    if (this.scanned.has(start)) return this.scan(start)?.end;
    if (this.reaching < start) {
      REACHING.lastIndex = start;
      this.reaching = REACHING.test(text) ? REACHING.lastIndex - 1 : text.length;
    }
    const end = nextBreak(text, start);
    const mayReach = this.reaching < end || (start === 0 && text.startsWith('---'));
    // A long one may be past a limit, which holds wherever the question is.
    return mayReach || end - start > LIMITS.markdownMarks ? this.scan(start)?.end : end;
  }

  private scan(start: number): PlainStretch | undefined {
    return getOrMake(this.scanned, start, () => {
      const stretch = plainStretch(this.text, start);
      return stretch && this.mayRefer(start, stretch) ? undefined : stretch;
    });
  }

  private mayRefer(start: number, { end, codeSpans, destinations }: PlainStretch): boolean {
    if (codeSpans.length + destinations.length === 0 || !MAY_REFER.test(this.text.slice(start, end))) return false;
    this.hasDefinitions ??= this.text.includes(']:');
    return this.hasDefinitions;
  }
}

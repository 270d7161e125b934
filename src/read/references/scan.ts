import { TextCache } from '../../base/text-cache.js';
import { partAt } from '../../formats/markdown.js';
import { getOrMake } from '../../formats/values.js';
import { AGENT_KEY } from '../../model/claude-words.js';
import type { Lexicon, TextReference } from '../../model/references.js';
import { LINK_OPENING, linkAt } from './links.js';
import { PLACEHOLDER_OPENING, placeholderAt } from './placeholders.js';
import { Sieve } from './sieve.js';
import { WORD, wordAt, wordsOf } from './words.js';

const REMEMBERED_TEXTS = 5000;
/** What only a sample of a plugin's own files holds. */
const SAMPLE =
  /^[ \t]*(?:allowed-tools|argument-hint|disable-model-invocation|user-invocable):|^[ \t]*tools: ?\[?"?(?:Read|Write|Edit|Bash|Grep|Glob)\b|"(?:P\w+ToolUse|SessionStart|UserPromptSubmit|matcher|mcpServers)" ?:|\.claude-plugin\b|^[ \t]*"command": ".*CLAUDE_/gm;

/** Each of those holds one of these, which are much quicker to look for. */
const SIGN_OF_SAMPLE =
  /tools:|argument-hint:|invocation:|invocable:|ToolUse"|SessionStart"|PromptSubmit"|"matcher"|"mcpServers"|\.claude-plugin|"command": /;

export interface Scan {
  /** In order. Few links need a change, so whether one is only an example is left to `isLive`. */
  readonly references: readonly TextReference[];
  /** The starts of the code blocks that show how to write a plugin. A page that has one teaches that. */
  readonly samples: ReadonlySet<number>;
}

/** Tried at each place that the sieve leaves. */
function patternFor(own: readonly string[]): RegExp {
  const names = own.map((name) => name.replaceAll('.', '\\.'));
  const word = names.length > 0 ? `(?<![\\w-])(?:${names.join('|')})(?![\\w-]|::?\\w)|${WORD.source}` : WORD.source;
  return new RegExp(`(${LINK_OPENING.source})|(${PLACEHOLDER_OPENING.source})|(?<!\\w::?)(?:${word})`, 'my');
}

function ownWordsOf({ programs, dialect }: Lexicon): string[] {
  return [...programs, ...(dialect?.keys() ?? [])].filter((name) => /^\w/.test(name));
}

function samplesIn(text: string): ReadonlySet<number> {
  if (!SIGN_OF_SAMPLE.test(text)) return NOTHING.samples;
  const starts = [...text.matchAll(SAMPLE)].map(({ index, 0: found }) => index + found.length - 1);
  return new Set(starts.flatMap((offset) => partAt('codeBlocks', text, offset)?.start ?? []));
}

const NOTHING: Scan = { references: [], samples: new Set() };

class Findings implements Scan {
  #samples?: ReadonlySet<number>;

  constructor(
    private readonly text: string,
    readonly references: readonly TextReference[],
  ) {}

  get samples(): ReadonlySet<number> {
    this.#samples ??= samplesIn(this.text);
    return this.#samples;
  }
}

function scan(text: string, starts: Iterable<number>, pattern: RegExp, lexicon: Lexicon): Scan {
  const references: TextReference[] = [];
  let position = 0;
  for (const start of starts) {
    pattern.lastIndex = start;
    const match = start < position ? null : pattern.exec(text);
    if (!match) continue;
    const { 0: opening, 1: isLink, 2: isPlaceholder } = match;
    position = pattern.lastIndex;
    const found = isLink
      ? linkAt(text, position)
      : isPlaceholder
        ? placeholderAt(text, start, opening)
        : wordAt(text, start, opening, lexicon);
    if (!found) continue;
    references.push(found);
    // A command and a path may hold more references.
    const path = found.kind === 'folder' ? (found.path ?? '') : '';
    position = found.kind === 'shell' ? found.command.start : found.end - path.length + `${path}$`.indexOf('$');
  }
  return references.length > 0 ? new Findings(text, references) : NOTHING;
}

function scannerFor(lexicon: Lexicon): TextCache<Scan> {
  const own = ownWordsOf(lexicon);
  const [pattern, sieve] = [patternFor(own), Sieve.of([...own, ...wordsOf(lexicon)])];
  return new TextCache(REMEMBERED_TEXTS, (text) =>
    // After this key, any word may be meant as a name.
    scan(text, (text.includes(AGENT_KEY) ? Sieve.OF_ALL_WORDS : sieve).startsIn(text), pattern, lexicon),
  );
}

const scanners = new WeakMap<Lexicon, TextCache<Scan>>();

/** Every reference in `text`, as Claude Code reads it. One pass, which all targets share. */
export function scanText(text: string, lexicon: Lexicon): Scan {
  return getOrMake(scanners, lexicon, scannerFor).of(text);
}

/** `scanText` with no short cut and no memory, for the test that holds the two equal. */
export function scanWhole(text: string, lexicon: Lexicon): Scan {
  return scan(text, Array(text.length).keys(), patternFor(ownWordsOf(lexicon)), lexicon);
}

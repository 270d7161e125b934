import { TextCache } from '../../base/text-cache.js';
import type { Span } from '../../formats/lines.js';
import { partAt } from '../../formats/markdown.js';
import type { TextReference } from '../../model/references.js';

export type RelativeLink = TextReference<'link'>;

/** What stands before a destination: of a link, of a definition, or a backtick before `../`. */
export const LINK_OPENING = /\]\(|^ {0,3}\[[^\]\n]{1,999}\]:|`(?=\.\.\/)/gm;
/** Several times as quick, for a text with no definition. */
const INLINE_OPENING = /\]\(|`(?=\.\.\/)/g;
const DESTINATION = /\s{0,99}(?:<([^<>\n]+)>|((?:\([^\s()]*\)|[^\s()])+))/y;
const MENTION = /([^`\s]+)`/y;
const NOT_RELATIVE = /^([a-z][a-z0-9+.-]*:|[#/$~{<?%])/i;
const LONGEST = 2000;
const REMEMBERED_TEXTS = 200;

function decode(path: string): string {
  try {
    return path.includes('%') ? decodeURIComponent(path) : path;
  } catch {
    return path;
  }
}

/** The relative link whose opening ends at `offset`, if it is one. */
export function linkAt(text: string, offset: number): RelativeLink | undefined {
  if (text[offset] === '#' || text.startsWith('https:', offset)) return undefined;
  const isMention = text[offset - 1] === '`';
  const pattern = isMention ? MENTION : DESTINATION;
  pattern.lastIndex = 0;
  const { 1: enclosed, 2: typed = enclosed } = pattern.exec(text.slice(offset, offset + LONGEST)) ?? [];
  if (typed === undefined || NOT_RELATIVE.test(typed)) return undefined;
  const end = offset + pattern.lastIndex - (enclosed === undefined ? 0 : 1);
  const cut = typed.search(/[#?]|$/);
  const path = decode(typed.slice(0, cut));
  return { kind: 'link', start: end - typed.length, end, path, fragment: typed.slice(cut), isMention };
}

const candidates = new TextCache(REMEMBERED_TEXTS, (text): readonly RelativeLink[] => {
  const hasDefinition = text.includes(']:');
  if (!hasDefinition && !text.includes('](') && !text.includes('`../')) return [];
  return [...text.matchAll(hasDefinition ? LINK_OPENING : INLINE_OPENING)].flatMap(
    ({ 0: opening, index }) => linkAt(text, index + opening.length) ?? [],
  );
});

/** What looks like a relative link, code included. `isLive` tells. */
export function linkCandidates(text: string): readonly RelativeLink[] {
  return candidates.of(text);
}

/** A link in a code example is no link. */
export function isLive(text: string, { start, isMention }: RelativeLink): boolean {
  return partAt(isMention ? 'codeSpans' : 'destinations', text, start)?.start === (isMention ? start - 1 : start);
}

/** `path` in place of the one that `link` had. */
export function relinked(link: RelativeLink, path: string): Span & { readonly text: string } {
  const written = link.isMention
    ? path
    : path.replace(/[ ()#?%]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
  return { start: link.start, end: link.end, text: written + (link.path.endsWith('/') ? '/' : '') + link.fragment };
}

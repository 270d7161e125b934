import { folderOf, lastSegment, relativePath, resolveInside } from '../../base/paths.js';
import type { Span } from '../../formats/lines.js';
import { isInCodeBlock, isWithin, partAt, splice } from '../../formats/markdown.js';
import { rewritableTextOf } from '../../formats/text.js';
import { addTo } from '../../formats/values.js';
import { isLive, linkCandidates, type RelativeLink, relinked } from '../../read/references/links.js';
import type { Edit } from '../link/page.js';
import { type Draft, isMarkdown, SKILL_FILE } from './draft.js';

/** Where a companion or a folder goes inside its skill. */
export interface Destination {
  readonly path: string;
  /** It becomes this section of that file. */
  readonly anchor?: string;
  /** Only links follow; where the text merely names the path, it stays. */
  readonly linksOnly?: boolean;
}

export type Moves = ReadonlyMap<string, Destination>;

/** A slash, and the first word of the name after it. */
const NAMES = /\/[\w-]+/g;

function linkEdits(text: string, candidates: readonly RelativeLink[], from: string, to: string, moves: Moves): Edit[] {
  return candidates.flatMap((link) => {
    const source = resolveInside(folderOf(from), link.path);
    if (source === undefined) return [];
    const { path = source, anchor = '' } = moves.get(source) ?? {};
    const stillLeads = !anchor && resolveInside(folderOf(to), link.path) === path;
    if (stillLeads || !isLive(text, link)) return [];
    const section = anchor ? { path: source, fragment: link.fragment || anchor } : {};
    return [relinked({ ...link, ...section }, relativePath(folderOf(to), path))];
  });
}

const indexes = new WeakMap<Moves, Map<string, { path: string; order: number }[]>>();

/** The paths whose mentions follow, by the first word of their last name. */
function namesOf(moves: Moves): ReadonlyMap<string, readonly { path: string; order: number }[]> {
  let index = indexes.get(moves);
  if (!index) {
    index = new Map();
    indexes.set(moves, index);
    for (const [order, [path, { linksOnly }]] of [...moves].entries()) {
      const [name = ''] = `/${lastSegment(path)}`.match(NAMES) ?? [];
      if (!linksOnly) addTo(index, name, { path, order });
    }
  }
  return index;
}

/** Where the text has this path as a whole, with `./` before it or, if it has a folder, without. */
function spansOf(path: string, text: string): Span[] {
  const spans: Span[] = [];
  for (let index = text.indexOf(path); index !== -1; index = text.indexOf(path, index + 1)) {
    const [start, end] = [text.endsWith('./', index) ? index - 2 : index, index + path.length];
    const isWhole = !/[\w./~-]/.test(text.charAt(start - 1)) && !/^(?:[\w-]|[./]\w)/.test(text.slice(end, end + 2));
    if (isWhole && (start < index || path.includes('/'))) spans.push({ start, end });
  }
  return spans;
}

/** Paths that the text only names, as in "read `references/a.md`". A bare name may be the user's own file, so it stays. */
function mentionEdits(text: string, from: string, moves: Moves): Edit[] {
  // A search for each of hundreds of paths is slow. Every spelling ends in a slash and the name, unless `from` is below it.
  const byName = namesOf(moves);
  const names = new Set(['', ...(text.match(NAMES) ?? []), ...(`/${folderOf(from)}`.match(NAMES) ?? [])]);
  const near = [...names].flatMap((name) => byName.get(name) ?? []).sort((left, right) => left.order - right.order);
  const mentions = new Map<number, Span & { readonly source: string }>();
  for (const { path: source } of near) {
    for (const typed of new Set([source, relativePath(folderOf(from), source)]))
      for (const span of spansOf(typed, text))
        if (span.end >= (mentions.get(span.start)?.end ?? 0)) mentions.set(span.start, { ...span, source });
  }
  let position = 0;
  return [...mentions.values()]
    .sort((left, right) => left.start - right.start)
    .flatMap(({ start, end, source }) => {
      if (start < position) return [];
      position = end;
      const { path = source, anchor } = moves.get(source) ?? {};
      const section = anchor && text[end] !== '#' && !isInCodeBlock(text, start) ? anchor : '';
      return { start, end, text: (text.startsWith('./', start) ? './' : '') + path + section };
    });
}

/** The text of the file `from` for its new place `to`, with its links and paths following `moves`. */
export function followMoves(text: string, from: string, to: string, moves: Moves): string {
  const mentions = mentionEdits(text, from, moves);
  const candidates = linkCandidates(text);
  const links = linkEdits(text, candidates, from, to, moves);
  const isLink = ({ start }: Edit): boolean =>
    isWithin(links, start) || (isWithin(candidates, start) && !!partAt('destinations', text, start));
  return splice(text, [...links, ...mentions.filter((mention) => !isLink(mention))]);
}

/** Moves companions, and rewrites what points at them. A file with nothing to rewrite keeps its bytes. */
export function moveCompanions(draft: Draft, moves: Moves): Draft {
  const files = draft.files.map((file) => {
    const path = moves.get(file.path)?.path ?? file.path;
    if (!isMarkdown(file.path)) return { ...file, path };
    const text = rewritableTextOf(file.content);
    const moved = followMoves(text, file.path, path, moves);
    return { ...file, path, content: moved === text ? file.content : moved };
  });
  return { ...draft, body: followMoves(draft.body, SKILL_FILE, SKILL_FILE, moves), files };
}

import { posix } from 'node:path';
import { folderOf, relativePath } from '../../../base/paths.js';
import { groupBy } from '../../../formats/values.js';
import { renderBody } from '../../../kit/body.js';
import { rulesFoldedInto } from '../../../kit/guidance.js';
import { replaceImports } from '../../../kit/imports.js';
import { renderInstructions } from '../../../kit/instructions/files.js';
import type { Adapter } from '../../../model/contract.js';
import { type Document, type Item, isFor, type Segments, type SourceItem } from '../../../model/items.js';
import type { Passage } from '../../../model/output.js';
import { type Share, styleOf } from './hosts.js';
import { variantOf } from './variants.js';

/** The least text that can move between files: a block of instructions, or one variant of a rule. */
export interface Piece {
  readonly source: SourceItem;
  readonly segment?: Segments[number];
  /** The hosts that it is for. */
  readonly shares: readonly Share[];
  /** Set for a line that points to a scoped rule's file: the hosts that have this rule, and to which it does no harm. */
  readonly indexFor?: readonly Adapter[];
}

/** The id of such a line's passage. */
export const INDEX_ID = 'index';

const indexLineOf = ({ result }: Share): string | undefined => result.passages?.find(({ id }) => id === INDEX_ID)?.text;

export function sizeOfPiece({ source, segment }: Piece): number {
  const segments = segment ? [segment] : 'segments' in source ? source.segments : [];
  return segments.reduce((sum, { text }) => sum + text.length, 0);
}

export function shareOf({ shares }: Piece, host: Adapter): Share | undefined {
  return shares.find((share) => share.host === host);
}

export function isStray(piece: Piece, host: Adapter): boolean {
  return !isBlank(piece) && !shareOf(piece, host) && !piece.indexFor?.includes(host);
}

/** A rule that its host gets as part of its instructions, not as a file. */
export function isFolded({ host, result }: Share): boolean {
  return result.item.kind === 'rule' && Boolean(result.passages?.some(({ file }) => file === styleOf(host)?.name));
}

export function piecesOf(source: SourceItem, shares: readonly Share[]): Piece[] {
  if (source.kind === 'instructions') {
    // A host with no text here still needs a piece, or it would keep the empty file that its emitter made.
    const isForAll = shares.every(({ host }) => source.segments.some(({ audience }) => isFor(audience, host.id)));
    const segments: Segments = isForAll ? source.segments : [...source.segments, { text: '' }];
    return segments.map((segment) => ({
      source,
      segment,
      shares: shares.filter(({ host }) => isFor(segment.audience, host.id)),
    }));
  }
  const variants = shares.map(({ host }) => variantOf(source, host));
  return [...new Set(variants)].flatMap((variant): Piece[] => {
    const own = shares.filter((_, index) => variants[index] === variant);
    const indexed = own.filter(indexLineOf);
    if (indexed.length > 0) return [{ source, shares: indexed, indexFor: own.map(({ host }) => host) }];
    return own.some(isFolded) ? [{ source, shares: own }] : [];
  });
}

/** The blank lines between blocks, which go wherever the text around them goes. */
export function isBlank({ segment }: Piece): boolean {
  return segment?.text.trim() === '';
}

export interface Sheet {
  readonly path: string;
  /** The hosts in whose words it may be written; the first that a piece is for counts. */
  readonly writers: readonly Adapter[];
  /** A host's usual file keeps front matter. */
  readonly isUsual: boolean;
  /** The id whose variables and `override:` count, in place of the writer's. */
  readonly sharedAs?: string;
}

export interface Written extends Passage {
  readonly source: SourceItem;
  /** The text before its links were led to one host's files. */
  readonly wording: string;
  /** And before the host's own last touches. */
  readonly plain: string;
}

/** A host resolves `@path` from the file that holds it, so an import that moves to another folder must say the way back. */
function withImportsRebased(text: string, source: SourceItem, { path }: Sheet): string {
  const [from, to] = [source.kind === 'instructions' ? source.folder : '', folderOf(path)];
  return from === to ? text : replaceImports(text, (typed) => posix.join(relativePath(to, from), typed));
}

function textOf(
  pieces: readonly Piece[],
  share: Share,
  sheet: Sheet,
): { text: string; wording?: string; plain?: string } {
  const { host, emission, result } = share;
  const { context } = emission;
  const body = styleOf(host)?.body;
  const finished = (text: string, item: Document): string => body?.finish?.(text, item, context) ?? text;
  if (result.item.kind === 'rule') {
    const line = indexLineOf(share);
    if (line) return { text: line };
    const text = rulesFoldedInto(sheet.path).each(result.item, context).passages?.[0]?.text ?? '';
    return {
      text: finished(text, result.item),
      wording: finished(result.item.body, result.item),
      plain: result.item.body,
    };
  }
  // Blocks that are taken out of their text would run into each other.
  const gap = sheet.isUsual ? '' : '\n';
  const segments = pieces.map(({ segment }) => ({ text: (segment?.text ?? '') + gap }));
  // A block's blank line above it parts it from the text before, which this file may lack.
  const isLater = 'segments' in result.item.source && pieces[0]?.segment !== result.item.source.segments[0];
  if (isLater && segments[0]) segments[0].text = segments[0].text.replace(/^\n+/, '');
  const source = { ...result.item.source, audience: undefined, segments };
  const item = context.resolveFor({ ...result.item, source } as Item<'instructions'>, sheet.sharedAs ?? host.id);
  if (!item) return { text: '' };
  if (!sheet.isUsual)
    return { text: renderBody(item, sheet.path, context, body).replace(/^\n+/, '').replace(/\n+$/, '\n') };
  const head = JSON.stringify([item.fields, item.final]);
  const text = renderInstructions(item, sheet.path, context, body);
  return { text, wording: head + finished(item.body, item), plain: head + item.body };
}

/** One passage for each item of which `pieces` hold any text. */
export function write(pieces: readonly Piece[], sheet: Sheet): Written[] {
  return [...groupBy(pieces, ({ source }) => source)].flatMap(([source, own], order) => {
    const groups = source.kind === 'rule' ? own.map((piece) => [piece]) : [own];
    return groups.flatMap((group) => {
      const share = sheet.writers.flatMap((host) => group.flatMap((piece) => shareOf(piece, host) ?? []))[0];
      const { text, wording = text, plain = text } = share ? textOf(group, share, sheet) : { text: '' };
      if (!share || text.trim() === '') return [];
      const id = `${share.emission.context.package.meta.name}:${source.kind}:${source.name}:${share.host.id}`;
      const style = styleOf(share.host);
      const hasImports = !sheet.isUsual && (style?.followsImports || style?.include);
      const moved = hasImports ? withImportsRebased(text, source, sheet) : text;
      return [{ source, file: sheet.path, text: moved, wording, plain, id, order }];
    });
  });
}

import { isBelow, lastSegment } from '../../base/paths.js';
import type { OutputFile } from '../../base/tree.js';
import type { Fields } from '../../formats/values.js';
import { instructionsFileOf } from '../../kit/instructions/files.js';
import type { Adapter } from '../../model/contract.js';
import type { Asset, DocumentKind, Kind, SourceItem } from '../../model/items.js';

/** An item as one host has it. */
export interface Variant<T extends SourceItem = SourceItem> {
  readonly host: Adapter;
  readonly item: T;
  /** If `host` is another tool: the ids of the hosts that load the instructions that it writes. */
  readonly readers?: readonly string[];
}

export type DocumentVariant = Variant<SourceItem<DocumentKind>>;

/** A file that is no item, and the host that it was found for. */
export interface Loose {
  readonly host: Adapter;
  readonly asset: Asset;
}

/** All that was read from a package or a workspace. */
export interface Found {
  readonly variants: readonly Variant[];
  readonly files: readonly Loose[];
}

export interface DataFile {
  readonly kind: Kind;
  /** The key that the entries may stand under. */
  readonly wrapper?: string;
  readonly entries: Fields;
}

/** A file of the source that is yet to be written. Its path starts at the project's root. */
export interface Draft extends OutputFile {
  /** The paths that it was read from. */
  readonly from: readonly string[];
  /** Set for a file of entries, which can join those that the source has. */
  readonly data?: DataFile;
  /** The text of the source's own file that this one extends. */
  readonly before?: string;
}

export function isDocument(variant: Variant): variant is DocumentVariant {
  return 'segments' in variant.item;
}

export function bodyOf({ segments }: SourceItem<DocumentKind>): string {
  return segments.map(({ text }) => text).join('');
}

/** A host with no tool names of its own speaks our words, so its item has lost nothing in translation. */
export function bestFirst<V extends Variant>(variants: readonly V[]): V[] {
  const translates = ({ host }: V): number => (host.vocabulary?.tools || host.vocabulary?.models ? 1 : 0);
  const richness = ({ item }: V): number => Object.keys(item.fields).length;
  return variants.toSorted((left, right) => translates(left) - translates(right) || richness(right) - richness(left));
}

/** Whether a build for `host` puts such an item where this one was found. */
export function isAtHome({ host: { workspace }, item }: Variant): boolean {
  if (!workspace) return false;
  if (item.kind === 'instructions')
    return instructionsFileOf(workspace.emit.instructions)?.name === lastSegment(item.path);
  const { folder } = workspace.emit[item.kind];
  return !!folder && isBelow(item.path, folder);
}

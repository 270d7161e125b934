import type { Report } from '../diagnostics/diagnostic.js';
import type { DocumentKind, Item, Kind, LayoutName, SourceItem } from '../model/items.js';
import type { ResolvedPackage } from '../model/package.js';
import type { Adapter } from './contract.js';
import type { Options } from './options.js';
import { dropped, type Emitted } from './output.js';

export interface EmitContext {
  readonly adapter: Adapter;
  readonly layout: LayoutName;
  readonly options: Options;
  readonly package: ResolvedPackage;
  /** Where the package files land: `<host folder>/agloom/<package>` in a workspace, empty in a package. */
  readonly root: string;
  /** The other targets that are built into this workspace; none in a package. */
  readonly neighbours: readonly Adapter[];
  /** Set under `build --global`: the user's home, as the workspace. Paths are then moved by the layout's `user` table. */
  readonly home?: string;
  readonly report: Report;
  /** Where the file or folder at this path of the source lands, if anywhere. Asking is what brings it into a workspace. */
  locate(path: string): string | undefined;
  /** The servers or permission rules of every package in this build, as read; the project's come first. */
  sourcesOf<K extends 'mcp' | 'permission'>(kind: K): readonly SourceItem<K>[];
  /** The same item as another target sees it; undefined if it is not for that target. */
  resolveFor<T extends Item>(item: T, target: string): T | undefined;
}

export interface Declaration<K extends Kind> {
  /** Why no item of this kind can be carried. */
  readonly unsupported?: string;
  /** The other form in which this kind is carried, such as "as a skill". */
  readonly adapted?: string;
  /** The folder that holds this kind, for `${agloom:SKILLS_DIR}` and its like. */
  readonly folder?: string;
  /** The item's main file. Links to the item lead here, and two items with one path clash. */
  path?(item: Item<K>): string;
  /** A name that the host keeps for one item only, across kinds, even where their paths differ. */
  slot?(item: Item<K>): string;
}

export interface ItemEmitter<K extends Kind> extends Declaration<K> {
  each(item: Item<K>, context: EmitContext): Emitted;
}

export interface GroupEmitter<K extends Kind> extends Declaration<K> {
  /** One result per item, in order. Not called when there is no item. */
  together(items: readonly Item<K>[], context: EmitContext): readonly Emitted[];
}

/** Pure: no disk, clock, environment or console. */
export type Emitter<K extends Kind> = ItemEmitter<K> | GroupEmitter<K>;

/** Every kind must be answered for. */
export type Emitters = { readonly [K in Kind]: Emitter<K> };

export function unsupported<K extends Kind>(reason: string, hint?: string): ItemEmitter<K> {
  return { unsupported: reason, each: () => dropped(reason, hint) };
}

/** For a platform that has text and nothing else: the answer for hooks, servers and permissions. */
export function onlySkills(reason: string): Omit<Emitters, DocumentKind> {
  return {
    hook: unsupported(reason),
    mcp: unsupported(reason),
    lsp: unsupported(reason),
    permission: unsupported(reason),
  };
}

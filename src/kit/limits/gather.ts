import { sizeOf } from '../../base/content.js';
import { info } from '../../base/diagnostic.js';
import { folderOf, isAtOrBelow, joinPath, lastSegment, relativePath, resolveInside, upFrom } from '../../base/paths.js';
import type { EmitContext } from '../../model/contract.js';
import type { Document, Item, ResolvedAsset } from '../../model/items.js';
import type { RelativeLink } from '../../read/references/links.js';
import { Catalogue } from './catalogue.js';
import { freePath, isMarkdown, SKILL_FILE } from './draft.js';
import { withNeeds } from './needs.js';

/**
 * What a path of the source is to one skill: a file or folder inside it; or another skill, or a place `inside` that;
 * or something that stays `behind`.
 */
export type Found =
  { readonly path: string } | { readonly skill: string; readonly inside?: string } | { readonly behind: string };

/** What the pages that were copied in may bring in turn. More, and a page is an index of the repository, or its showcase. */
const SECOND_HAND = { files: 10, bytes: 200_000 };

/** Collects what one skill needs from the rest of its package. */
export class Gatherer {
  /** Each file of the skill by its path in the source, with its path in the skill. It grows as links are followed. */
  readonly files = new Map<string, ResolvedAsset>();
  /** The source paths of the files that came from outside. */
  readonly broughtIn = new Set<string>();
  readonly linkedSkills = new Set<string>();
  /** The skill's own files and folders, by their paths in it. */
  private readonly own = new Set(['']);
  /** The paths in the skill, in lower case. */
  private readonly taken = new Set([SKILL_FILE.toLowerCase()]);
  private clashingTops?: ReadonlySet<string>;
  private room = SECOND_HAND;

  constructor(
    private readonly item: Document,
    private readonly context: EmitContext,
  ) {
    for (const file of item.kind === 'skill' ? item.files : []) {
      this.files.set(joinPath(folderOf(item.path), file.path), file);
      this.taken.add(file.path.toLowerCase());
      for (const path of upFrom(file.path)) this.own.add(path);
    }
  }

  private get catalogue(): Catalogue {
    return Catalogue.of(this.context.package);
  }

  /** The skill's own file or folder at this path of the source. */
  findOwn(source: string): { readonly path: string } | undefined {
    const { kind, path } = this.item;
    if (source === path) return { path: SKILL_FILE };
    const home = folderOf(path);
    if (kind !== 'skill' || !isAtOrBelow(source, home)) return undefined;
    const inside = source.slice(home.length).replace(/^\//, '');
    return this.own.has(inside) ? { path: inside } : undefined;
  }

  /** Whether the rest of the package has something at this path. Asking brings nothing in. */
  hasOutside(source: string): boolean {
    return this.skillAt(source) !== undefined || this.catalogue.filesAt(source).length > 0;
  }

  /** The path of the source that a link in the file `from` means. Authors often start one at the skill's folder. */
  meant({ path, isMention }: RelativeLink, from: string): string | undefined {
    const source = resolveInside(folderOf(from), path);
    if (isMention || this.broughtIn.has(from) || (source !== undefined && this.findOwn(source))) return source;
    const fromSkill = resolveInside(folderOf(this.item.path), path);
    return fromSkill !== undefined && this.findOwn(fromSkill) && !(source && this.hasOutside(source))
      ? fromSkill
      : source;
  }

  /** Where `source` is for this skill, after copying it in if need be. */
  take(source: string): Exclude<Found, { behind: string }> | undefined {
    const own = this.findOwn(source);
    if (own) return own;
    const skill = this.skillAt(source);
    if (skill !== undefined) {
      this.linkedSkills.add(skill);
      return { skill };
    }
    const named = this.catalogue.filesAt(source);
    if (named.length === 0) return undefined;
    for (const file of withNeeds(named, this.catalogue)) this.bring(file);
    return { path: this.files.get(source)?.path ?? this.placeOf(source) };
  }

  /** Whether there is room for the `sources` that a page that was copied in names. If so, they are counted. */
  admits(sources: readonly string[]): boolean {
    const named = sources.flatMap((source) => (this.skillHolding(source) ? [] : this.catalogue.filesAt(source)));
    const fresh = [...withNeeds(named, this.catalogue)].filter(({ path }) => !this.files.has(path));
    const files = this.room.files - fresh.length;
    const bytes = fresh.reduce((left, { content }) => left - sizeOf(content), this.room.bytes);
    if (files < 0 || bytes < 0) return false;
    this.room = { files, bytes };
    return true;
  }

  /**
   * As `take`, for a path in the file `from`. A page that was copied in brings no more pages of another skill:
   * in a plugin whose skills link to each other, each would end up with all of them.
   */
  follow(source: string, from: string, isAdmitted: boolean): Found | undefined {
    const isNew = this.broughtIn.has(from) && !this.files.has(source) && !this.findOwn(source);
    if (!isNew) return this.take(source);
    // Such as a manifest, which a README links to.
    const isInRepository = this.context.package.mentions?.[0]?.tree.files.has(source);
    if (this.catalogue.filesAt(source).length === 0)
      return this.take(source) ?? (isInRepository ? { behind: source } : undefined);
    const holder = this.skillHolding(source);
    if (!holder) return isAdmitted ? this.take(source) : { behind: source };
    this.linkedSkills.add(holder.skill);
    return holder;
  }

  /** The name of the skill that this item became, if it became one. */
  skillOf(item: Item): string | undefined {
    const output = this.context.locate(item.path);
    return output?.endsWith(`/${SKILL_FILE}`) ? lastSegment(folderOf(output)) : undefined;
  }

  private skillAt(source: string): string | undefined {
    const other = this.catalogue.itemAt(source);
    return other && this.skillOf(other);
  }

  private skillHolding(page: string): { skill: string; inside: string } | undefined {
    const owner = isMarkdown(page) ? this.catalogue.ownerOf(page) : undefined;
    const skill = owner && this.skillOf(owner);
    return skill ? { skill, inside: relativePath(folderOf(owner.path), page) } : undefined;
  }

  /** A file keeps its path, so that scripts find their neighbours, unless that would mix with the skill's own files. */
  private placeOf(source: string): string {
    if (isMarkdown(source) && !source.includes('/')) return `references/${source}`;
    const topOf = (path: string): string => path.split('/', 1)[0] ?? '';
    const isTwice = (path: string): boolean => this.catalogue.fileAt(path) !== undefined && !this.findOwn(path);
    this.clashingTops ??= new Set([...this.own].filter(isTwice).map(topOf));
    return this.clashingTops.has(topOf(source)) ? `shared/${source}` : source;
  }

  private bring(file: ResolvedAsset): void {
    if (this.files.has(file.path)) return;
    const wanted = this.placeOf(file.path);
    const path = this.taken.has(wanted.toLowerCase()) ? freePath(wanted, this.taken) : wanted;
    this.taken.add(path.toLowerCase());
    this.files.set(file.path, { ...file, path });
    this.broughtIn.add(file.path);
    const message = `${file.path} is outside the skill that uses it, so it is copied in as ${path}.`;
    this.context.report(info('file-copied', message, 'Nothing to do.', this.item.at));
  }
}

import { isDeepStrictEqual } from 'node:util';
import { sameContent } from '../../base/content.js';
import { attempt, error, type Report } from '../../base/diagnostic.js';
import { folderOf, joinPath } from '../../base/paths.js';
import { parseFrontmatter, toMarkdown } from '../../formats/frontmatter.js';
import { textOf } from '../../formats/text.js';
import type { Fields } from '../../formats/values.js';
import { groupBy } from '../../formats/values.js';
import type { DocumentKind, LayoutName, Segments, SourceItem } from '../../model/items.js';
import { overlayDraft, sourceContent } from './assets.js';
import { sourceFields } from './fields.js';
import type { Group } from './groups.js';
import type { Moves } from './moves.js';
import { withOverrides } from './overrides.js';
import { mergeVersions, toSourceText } from './passages.js';
import { bodyOf, type DocumentVariant, type Draft, isAtHome } from './variant.js';

export interface Drafting {
  /** The source folder, from the project's root. */
  readonly base: string;
  /** What was read. */
  readonly layout: LayoutName;
  readonly moves: Moves;
  readonly report: Report;
}

/** From the source folder. */
export function documentPath({ name, variants: [{ item }] }: Group): string {
  return item.kind === 'skill' ? `skills/${name}/SKILL.md` : `${item.kind}s/${name}.md`;
}

/** The front matter as its author typed it, comments and all, where it still says the same. */
export function toDocument({ at }: SourceItem, fields: Fields, body: string): string {
  const typed = at.text === undefined ? undefined : attempt(Boolean, () => parseFrontmatter(at.file, at.text ?? ''));
  const header = typed && at.text?.slice(0, at.text.length - typed.body.length).trimStart();
  const isSame = header && isDeepStrictEqual(typed.fields.value, fields) && !typed.fields.doubts?.length;
  return isSame ? `${header.replace(/\n?$/, '\n')}${body}` : toMarkdown(fields, body);
}

export function unmergeable({ kind, name, at }: SourceItem, report: Report): Segments {
  const message = `The hosts' texts for the ${kind} "${name}" differ, and one leaves a code fence open.`;
  report(error('import-conflict', message, 'Close the fence, and import again.', at));
  return [];
}

/** Every host's companions. Where two differ and blocks cannot say how, the host's own goes to its overlay. */
function companionDrafts(group: Group<DocumentVariant>, folder: string, { base, moves }: Drafting): Draft[] {
  const all = [...group.variants, ...group.copies].flatMap(({ host, item }) =>
    (item.kind === 'skill' ? item.files : []).map((asset) => ({
      ...asset,
      id: host.id,
      from: joinPath(folderOf(item.path), asset.path),
    })),
  );
  return [...groupBy(all, ({ path }) => path)].flatMap(([path, versions]): Draft[] => {
    const [{ file, from: first }] = versions;
    const isMarkdown = /\.md$/i.test(path);
    const draft = { path: joinPath(folder, path), executable: file.executable, from: versions.map(({ from }) => from) };
    const others = versions.filter((version) => !sameContent(version.file, file));
    const texts = others.length > 0 && isMarkdown ? [...groupBy(versions, ({ id }) => id).values()] : [];
    const merged =
      texts.length > 0 &&
      mergeVersions(texts.map(([own]) => ({ id: own.id, text: moves.relink(textOf(own.file), own.from) })));
    if (merged) return [{ ...draft, content: toSourceText(merged) }];
    const overlays = others.map((other) => overlayDraft(other.id, other.from, other.file, base));
    return [{ ...draft, content: sourceContent(first, file, isMarkdown, moves) }, ...overlays];
  });
}

/** A host that would get another name for its command or rule, or read its rule from another's folder, keeps its own. */
function withOwnNames<T extends SourceItem<DocumentKind>>(
  merged: T,
  { name, variants }: Group<DocumentVariant>,
  { layout }: Drafting,
): T {
  const overrides = { ...merged.overrides };
  for (const { host, item } of merged.kind === 'command' && layout === 'workspace' ? variants : []) {
    const pathOf = (each: string, isNamedWhole: boolean) =>
      host.workspace?.emit.command.path?.({ ...item, name: each, isNamedWhole, final: {} } as never);
    if (pathOf(item.name, true) !== pathOf(name, false))
      overrides[host.id] = { ...overrides[host.id], name: `/${item.name}` };
  }
  for (const { host, item } of merged.kind === 'rule' && layout === 'workspace' ? variants.filter(isAtHome) : []) {
    if (item.name !== name || host.workspace?.alsoReads?.rule)
      overrides[host.id] = { ...overrides[host.id], file: item.name };
  }
  return { ...merged, overrides };
}

export function documentDrafts(group: Group<DocumentVariant>, drafting: Drafting): Draft[] {
  const { base, moves, report } = drafting;
  const { variants, copies } = group;
  const [{ host, item }] = variants;
  const versions = variants.map((variant) => ({
    id: variant.host.id,
    text: moves.relink(bodyOf(variant.item), variant.item.path),
  }));
  const segments =
    variants.length > 1
      ? (mergeVersions(versions) ?? unmergeable(item, report))
      : item.segments.map((segment) => ({ ...segment, text: moves.relink(segment.text, item.path) }));
  const merged: SourceItem<DocumentKind> = withOwnNames(withOverrides(item, variants, report), group, drafting);
  const path = joinPath(base, documentPath(group));
  const content = toDocument(item, sourceFields(merged, host.id), toSourceText(segments));
  const from = [...variants, ...copies].map((variant) => variant.item.path);
  return [{ path, content, from }, ...companionDrafts(group, folderOf(path), drafting)];
}

import { posix } from 'node:path';
import { joinPath, lastSegment, relativePath } from '../../base/paths.js';
import { groupBy } from '../../formats/values.js';
import { replaceImports } from '../../kit/imports.js';
import type { Adapter } from '../../model/contract.js';
import { isFor, type Segments, type SourceItem } from '../../model/items.js';
import { readsInstructions, styleOf } from '../plan/sharing/hosts.js';
import { type Drafting, toDocument, unmergeable } from './documents.js';
import { withoutBuilt } from './ejected.js';
import { sourceFields } from './fields.js';
import type { Group } from './groups.js';
import { mergeVersions, toSourceText, trimBlankLines, type Version } from './passages.js';
import { bestFirst, type DocumentVariant, type Draft, type Variant } from './variant.js';

export type Instructions = Variant<SourceItem<'instructions'>>;

const INCLUDE_LINE = /^@([^\s#]+)(?:#\S*)?[ \t]*$/gm;

/** From the project's root. */
export function instructionsPath({ folder, local }: SourceItem<'instructions'>): string {
  return joinPath(folder, local ? 'AGLOOM.local.md' : 'AGLOOM.md');
}

/** A file that many hosts share has an id of its own in blocks. */
function idOf(variant: Instructions): string {
  const style = styleOf(variant.host);
  return (style?.name === lastSegment(variant.item.path) && style.sharedAs) || variant.host.id;
}

/** The ids of the versions among `all` that `host` loads. */
function readBy(host: Adapter, all: readonly Instructions[]): string[] {
  const loads = ({ item: { path, folder, local } }: Instructions): boolean =>
    !local && readsInstructions(host, relativePath(folder, path), folder);
  return [...new Set(all.filter(loads).map(idOf))];
}

/** A version for each host that has a file here, and an empty one for each target that read only others' files. */
function versionsOf(
  all: readonly Instructions[],
  targets: readonly Adapter[],
  textOf: (variant: Instructions) => string,
): Version[] {
  const shared = all.map(({ host }) => styleOf(host)).find((style) => style?.sharedAs)?.sharedAs;
  const own = [...groupBy(all, idOf)].flatMap(([id, group]) => {
    const text = joinTexts(group.map(textOf));
    return text.trim()
      ? [{ id, text, isShared: id === shared, alsoReads: id === shared ? [] : readBy(group[0].host, all) }]
      : [];
  });
  const readers = targets.flatMap((host) => {
    const alsoReads = readBy(host, all);
    return alsoReads.length === 0 || own.some(({ id }) => id === host.id) ? [] : [{ id: host.id, text: '', alsoReads }];
  });
  return [...own, ...readers];
}

function joinTexts(texts: readonly string[]): string {
  const distinct = [...groupBy(texts, trimBlankLines).values()].map(([text]) => text);
  // One file may have drawn in another.
  const isWithin = (text: string, other: string): boolean =>
    text !== other && `\n${other}\n`.includes(`\n${trimBlankLines(text)}\n`);
  return distinct
    .filter((text) => text.trim() && !distinct.some((other) => isWithin(text, other)))
    .reduce((whole, text) => (whole ? `${whole.trimEnd()}\n\n${trimBlankLines(text)}\n` : text), '');
}

/** Another tool's text, and then the hand-written `segments`. Each host that had either goes on getting what it got. */
function besideTools(tools: readonly Instructions[], segments: Segments, versions: readonly Version[]): Segments {
  const ids = versions.map(({ id }) => id);
  const theirs = tools.flatMap(({ item, readers = [] }) => {
    const others = ids.filter((id) => !readers.includes(id));
    return item.segments.map(({ text, audience }) => ({
      text,
      audience: others.length === 0 || audience?.only ? audience : { except: [...(audience?.except ?? []), ...others] },
    }));
  });
  const sharers = (id: string): string[] => versions.flatMap((each) => (each.alsoReads?.includes(id) ? each.id : []));
  const shared = versions.find(({ isShared }) => isShared)?.id;
  const own = segments
    .filter(({ text }) => text !== '')
    .map(({ text, audience }, index) => {
      const unwanted = shared && audience?.except?.includes(shared) ? sharers(shared) : [];
      const only = ids.filter((id) => isFor(audience, id) && !unwanted.includes(id));
      return { text: index === 0 ? `\n${text}` : text, audience: { only } };
    });
  return [...theirs, ...own];
}

/** All hosts' instructions for one folder, as the one file `path`. */
export function instructionsDraft(
  path: string,
  all: readonly Instructions[],
  { moves, report }: Drafting,
  targets: readonly Adapter[],
  rules: readonly Group<DocumentVariant>[],
): Draft[] {
  const textOf = (variant: Instructions): string => {
    const { path: from, folder } = variant.item;
    return moves.reimport(moves.relink(withoutBuilt(variant, targets, rules), from, true), from, folder);
  };
  // `@AGENTS.md` in CLAUDE.md names a file that is about to be generated from this very text.
  const expanded = (variant: Instructions): string => {
    const siblingAt = (name: string): Instructions | undefined =>
      all.find((other) => other !== variant && other.item.path === posix.join(variant.item.folder, name));
    const mentioned = new Set<Instructions>();
    const lines = textOf(variant).replace(INCLUDE_LINE, (line, name: string) => {
      const included = siblingAt(name);
      return included ? trimBlankLines(textOf(included)) : line;
    });
    const text = replaceImports(lines, (name) => {
      const included = siblingAt(name);
      if (included) mentioned.add(included);
      return included ? `\0${name}` : name;
    });
    return mentioned.size > 0 ? joinTexts([...[...mentioned].map(textOf), text.replaceAll('@\0', '')]) : lines;
  };
  const sorted = bestFirst(all);
  const [first] = sorted;
  if (!first) return [];
  const open = sorted.filter(({ item }) => !item.audience);
  const tools = open.filter(({ readers }) => readers);
  const versions = versionsOf(
    open.filter(({ readers }) => !readers),
    targets,
    expanded,
  );
  // A package's text may have blocks already.
  const hasBlocks = open.length === 1 && first.item.segments.some(({ audience }) => audience);
  const hosts =
    hasBlocks && tools.length === 0
      ? first.item.segments
      : (mergeVersions(versions) ?? unmergeable(first.item, report));
  const common = tools.length > 0 ? besideTools(tools, hosts, versions) : hosts;
  // The text of one host's own manifest, with none beside it, is an item for that host alone.
  const isAlone = sorted.length === 1 && first.item.format !== undefined;
  const limited = sorted
    .filter(({ item }) => item.audience)
    .map((variant, index) => ({
      text: `${open.length + index > 0 ? '\n' : ''}${trimBlankLines(expanded(variant))}\n`,
      audience: isAlone ? undefined : variant.item.audience,
    }));
  const merged = {
    ...first.item,
    audience: isAlone ? first.item.audience : undefined,
    overrides: Object.assign({}, ...sorted.map(({ item }) => item.overrides)),
  };
  const content = toDocument(first.item, sourceFields(merged, first.host.id), toSourceText([...common, ...limited]));
  return content.trim() ? [{ path, content, from: all.map(({ item }) => item.path) }] : [];
}

import { joinPath, lastSegment } from '../base/paths.js';
import { textOf } from '../formats/text.js';
import type { Asset, SourceItem } from '../model/items.js';
import { readDocument, readTemplate } from './documents.js';
import type { Reading } from './reading.js';
import type { Shelf } from './shelf.js';
import { readOnce, readWhenNeeded } from './unread.js';

const SKILL_FILE = /^skill\.md$/i;

/** The one skill whose `SKILL.md` lies directly in `folder`, if there is one. `paths` are its files. */
export function readSkill(
  shelf: Shelf,
  folder: string,
  reading: Reading,
  { name = lastSegment(folder), paths = shelf.below(folder) } = {},
): SourceItem<'skill'>[] {
  const main = paths.find((path) => SKILL_FILE.test(path));
  const file = main && shelf.take(joinPath(folder, main));
  if (!file) return [];
  const companions = paths.flatMap((path): Asset[] => {
    const companion = shelf.take(joinPath(folder, path));
    return companion ? [{ path, file: companion }] : [];
  });
  const identity = { kind: 'skill', name, path: joinPath(folder, main) } as const;
  const skill = readWhenNeeded<SourceItem<'skill'>>(identity, file, reading, () => {
    const files = companions.map((each) =>
      /\.md$/i.test(each.path) ? readTemplate(each.path, each.file, reading) : each,
    );
    const document = readDocument({ ...identity, file }, reading);
    return document && { ...document, files };
  });
  return skill ? [skill] : [];
}

/** Each direct sub-folder of `folder` that holds a `SKILL.md`. */
export function readSkills(shelf: Shelf, folder: string, reading: Reading): SourceItem<'skill'>[] {
  const pathsByName = new Map<string, string[]>();
  for (const path of shelf.below(folder)) {
    const slash = path.indexOf('/');
    if (slash === -1) continue;
    const name = path.slice(0, slash);
    if (!pathsByName.has(name)) pathsByName.set(name, []);
    pathsByName.get(name)?.push(path.slice(slash + 1));
  }
  return [...pathsByName].flatMap(([name, paths]) =>
    readSkill(shelf, joinPath(folder, name), reading, { name, paths }),
  );
}

/** Each file below `folder` with the given ending, at any depth. A README is no item. */
export function readMarkdownFiles<K extends 'rule' | 'agent' | 'command'>(
  shelf: Shelf,
  kind: K,
  folder: string,
  reading: Reading,
  ending = /\.md$/i,
): SourceItem<K>[] {
  return shelf.below(folder).flatMap((relative) => {
    const path = joinPath(folder, relative);
    const file = ending.test(relative) && lastSegment(relative) !== 'README.md' ? shelf.take(path) : undefined;
    if (!file) return [];
    const identity = { kind, name: relative.replace(ending, ''), path };
    const read = (own: Reading) => readDocument({ ...identity, file }, own) as SourceItem | undefined;
    const item = readWhenNeeded(identity, file, reading, () => readOnce(file, reading, read));
    return item ? [item as SourceItem<K>] : [];
  });
}

/** The item's own file, and a skill's companions. */
export function filesOfItem(item: SourceItem): string[] {
  const folder = item.path.slice(0, item.path.lastIndexOf('/') + 1);
  return [item.path, ...(item.kind === 'skill' ? item.files.map(({ path }) => folder + path) : [])];
}

/** Takes the Markdown files below `folder` that have no front matter, and so are no agents to a host that needs it. */
export function takePages(shelf: Shelf, folder: string, host: string, ending = /\.md$/i): Asset[] {
  return shelf.below(folder).flatMap((relative) => {
    const path = joinPath(folder, relative);
    const file = ending.test(relative) ? shelf.tree.files.get(path) : undefined;
    const hasMatter = file && /^---[ \t]*$/m.test(textOf(file).split('\n', 6).join('\n'));
    return file && !hasMatter && shelf.take(path) ? [{ path, file, host }] : [];
  });
}

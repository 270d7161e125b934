import { error, info, type Report } from '../../base/diagnostic.js';
import { folderOf, joinPath, lastSegment } from '../../base/paths.js';
import { beyondLoading, withLoader } from '../../kit/loaders.js';
import type { Emitter, Emitters, Renaming } from '../../model/contract.js';
import type { Item, Kind } from '../../model/items.js';
import type { Package } from '../../model/package.js';
import type { Renames } from '../link/renames.js';
import type { Trace } from '../trace.js';

export function emitterFor(emitters: Emitters, kind: Kind): Emitter<Kind> {
  return emitters[kind] as Emitter<Kind>;
}

/** The names that an item takes in the output. */
export function claimsOf(item: Item, emitter: Emitter<Kind>): string[] {
  return [emitter.path?.(item), emitter.slot?.(item)].flatMap((claim) => claim?.toLowerCase() ?? []);
}

function* otherNames({ name, kind }: Item): Generator<string> {
  const flat = name.replaceAll('/', '-');
  if (flat !== name) yield flat;
  const marked = joinPath(folderOf(name), `${lastSegment(name)}-${kind}`);
  yield marked;
  for (let count = 2; count < 100; count += 1) yield `${marked}-${count}`;
}

function named(item: Item, name: string): Item {
  return { ...item, name, fields: 'name' in item.fields ? { ...item.fields, name } : item.fields } as Item;
}

function withName(item: Item, renaming: Renaming | undefined, report: Report): Item {
  if (!renaming) return item;
  const { name, reason } = renaming;
  const message = `The ${item.kind} "${item.name}" is called "${name}" here, as ${reason}.`;
  report(info('item-renamed', message, 'Rename it to choose the name yourself.', item.at));
  return named(item, name);
}

/**
 * Gives every item an output name of its own. A clash that the author wrote is an error; one that comes
 * from a native plugin, or from turning one kind into another, is settled by a new name.
 */
export function settleNames(
  given: readonly Item[],
  emitters: Emitters,
  source: Package,
  report: Report,
  renames?: Renames,
  trace?: Trace,
): Item[] {
  const isNative = source.format !== undefined;
  const items = given.map((item) =>
    withName(
      item,
      renames?.get(item.source) ?? emitterFor(emitters, item.kind).rename?.(item, source.meta.name),
      report,
    ),
  );
  const holders = new Map<string, Item>();
  const claims = (item: Item): string[] => claimsOf(item, emitterFor(emitters, item.kind));
  const rivalOf = (item: Item, own = claims(item)): Item | undefined =>
    own.map((claim) => holders.get(claim)).find(Boolean);
  const repaired = new Set(items.filter((item, index) => item !== given[index]));
  const isAdapted = (item: Item): boolean =>
    repaired.has(item) || emitterFor(emitters, item.kind).adapted !== undefined;
  const hold = (item: Item, own = claims(item)): void => {
    for (const claim of own) holders.set(claim, item);
  };

  // Every item that can keep its name does so before any other is given a new one.
  const clashes: [Item, Item][] = [];
  for (const item of [...items.filter((each) => !isAdapted(each)), ...items.filter(isAdapted)]) {
    const own = claims(item);
    const rival = rivalOf(item, own);
    if (rival) clashes.push([item, rival]);
    else hold(item, own);
  }

  for (const { source: each } of [...repaired, ...clashes.flat()]) trace?.tie(each);
  const settled = new Map<Item, Item | undefined>();
  for (const [item, rival] of clashes) {
    const more = item.kind === 'command' ? beyondLoading({ ...item, name: item.source.name }) : undefined;
    if (more !== undefined && rival.kind === 'skill' && !settled.has(rival) && 'each' in emitters.command) {
      const keys = Object.keys({ ...item.fields, ...item.final }).join(', ');
      const message = `The command "${item.name}" only loads the skill of its name, which stands for it here, without its ${keys}.`;
      if (keys) report(info('field-dropped', message, 'Nothing to do.', item.at));
      settled.set(item, { ...item, isFolded: true }).set(rival, withLoader(rival, more));
      continue;
    }
    const mayRename =
      isNative || repaired.has(item) || (rival.kind !== item.kind && (isAdapted(item) || isAdapted(rival)));
    const renamed = mayRename
      ? [...otherNames(item)]
          .map((name) => (repaired.has(item) ? named(item, name) : { ...item, name }))
          .find((next) => !rivalOf(next))
      : undefined;
    settled.set(item, renamed);
    if (renamed) {
      hold(renamed);
      const message = `The ${item.kind} "${item.name}" is called "${renamed.name}" here, as ${rival.path} has its name.`;
      report(info('item-renamed', message, 'Rename one of them to choose the name yourself.', item.at));
    } else {
      const hint = 'Rename one, limit one with "targets", or give a command "override.<target>.name".';
      report(error('name-conflict', `Name conflict: ${item.path} and ${rival.path} get the same name.`, hint, item.at));
    }
  }
  return items.flatMap((item) => (settled.has(item) ? (settled.get(item) ?? []) : item));
}

/** All that other items can see of this one in the output. */
export function faceOf(item: Item, emitter: Emitter<Kind>): string {
  const { name, fields, final } = item;
  return JSON.stringify([
    name,
    emitter.path?.(item),
    emitter.slot?.(item),
    emitter.calledAs?.(item),
    fields.name,
    final.name,
  ]);
}

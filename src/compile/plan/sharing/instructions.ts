import { info, type Report, warning } from '../../../base/diagnostic.js';
import { joinPath } from '../../../base/paths.js';
import { groupBy } from '../../../formats/values.js';
import type { Adapter } from '../../../model/contract.js';
import { fieldOf } from '../../../model/fields.js';
import type { SourceItem } from '../../../model/items.js';
import type { Package } from '../../../model/package.js';
import type { Emission } from '../../emit/run.js';
import { type Delivery, frameOf, loadedPages, type Page } from './delivery.js';
import { type Changes, ofKind, sharesByItem, styleOf, titlesOf, withChanges } from './hosts.js';
import { isBlank, isFolded, isStray, type Piece, piecesOf, shareOf } from './pieces.js';
import { Router, type Setting } from './route.js';

/** Points each of the host's results at the files that now carry its text. */
function redirect(delivery: Delivery, pieces: readonly Piece[], changes: Changes): void {
  const { host, pages, copies, entries } = delivery;
  const frame = frameOf(delivery);
  const all = [...pages, ...copies];
  const carriers = new Map(all.toReversed().flatMap((page) => page.pieces.map((piece) => [piece, page])));
  const own = pieces.filter((piece) => shareOf(piece, host));
  const ownSources = new Set(own.map(({ source }) => source));
  // The index lines that are there for other hosts go with this one's first text, so that each file is whole.
  const first = own.find((piece) => carriers.has(piece));
  const bySource = groupBy(own.length > 0 ? all.flatMap(({ passages }) => passages) : [], ({ source }) =>
    ownSources.has(source) ? source : first?.source,
  );
  for (const piece of own) {
    const share = shareOf(piece, host);
    if (!share || changes.has(share.result)) continue;
    const { result } = share;
    const carrier = carriers.get(piece);
    if (result.item.kind === 'rule' && !carrier) continue;
    const written = bySource.get(piece.source) ?? [];
    const output = written.length > 0 ? { passages: [...written, ...frame], entries } : {};
    // A rule that the host gets through a shared file needs no file of its own as well.
    const form =
      result.item.kind === 'rule' && !piece.indexFor
        ? { outcome: 'adapted' as const, reason: `as a section of ${carrier?.path}` }
        : { outcome: result.outcome, reason: result.reason, files: result.files };
    changes.set(result, { item: result.item, ...form, ...output });
  }
}

/** Warns once for each file that gives a host text which is not for it. */
function reportStrays(deliveries: readonly Delivery[], report: Report): void {
  for (const page of new Set(deliveries.flatMap(({ pages }) => pages))) {
    const readers = deliveries.filter(({ pages }) => pages.includes(page));
    const strangers = readers.filter(({ host }) => page.pieces.some((piece) => isStray(piece, host)));
    const stray = page.pieces.find((piece) => strangers.some(({ host }) => isStray(piece, host)));
    if (!stray) continue;
    const owners = titlesOf(stray.shares.map(({ host }) => host));
    const message = `${titlesOf(strangers.map(({ host }) => host))} will also load the text for ${owners} in ${page.path}, as there is no other file for it.`;
    const hint = 'Move that text to a skill, word it for all, or build only one of these targets here.';
    report(warning('variant-shared', message, hint, stray.source.at));
  }
}

/** The files that give the host one text. Equal files count once only in the folders above where it starts. */
function repeatsOf(delivery: Delivery, folder: string): Page[] {
  const pages = folder === '' ? loadedPages(delivery) : delivery.pages;
  const shareText = (page: Page, other: Page): boolean =>
    other !== page && page.pieces.some((piece) => !isBlank(piece) && other.pieces.includes(piece));
  return pages.filter((page) => pages.some((other) => shareText(page, other)));
}

/** One note for each host, at the first folder where it happens. */
function noteRepeats(
  folder: string,
  deliveries: readonly Delivery[],
  noted: Set<Adapter>,
  { loadOnce }: Setting,
  report: Report,
): void {
  for (const delivery of deliveries.filter(({ host }) => !noted.has(host))) {
    const pages = repeatsOf(delivery, folder);
    if (pages.length === 0) continue;
    noted.add(delivery.host);
    const message = `${delivery.host.title} may get one text more than once, from ${pages.map(({ path }) => path).join(' and ')}.`;
    const hint = loadOnce
      ? 'Other targets need those files, so no layout avoids it.'
      : 'Other targets keep their usual files. "loadOnce: true" in the config gives those up where that helps.';
    report(info('loaded-twice', message, hint, pages[0]?.pieces[0]?.source.at));
  }
}

/** A host with no file of its own in this folder would fall back on another's, so it is given one. */
function blockFallbacks(folder: string, deliveries: readonly Delivery[], emissions: Emission[]): void {
  const pathsOf = (delivery: Delivery): string[] =>
    [...delivery.pages.flatMap(({ passages }) => passages), ...frameOf(delivery)].map(({ file }) => file);
  const written = new Set(deliveries.flatMap(pathsOf));
  for (const { host } of deliveries) {
    const style = styleOf(host);
    if (!style?.fallback || !written.has(joinPath(folder, style.fallback))) continue;
    const file = joinPath(folder, style.stubFile ?? style.name);
    const index = emissions.findLastIndex(({ context }) => context.adapter === host);
    const emission = emissions[index];
    if (!emission || written.has(file) || written.has(joinPath(folder, style.name))) continue;
    const stub = {
      file,
      id: 'stub',
      text: `This file only keeps ${style.fallback}, which is for other tools, from loading.\n`,
    };
    const passages = [...(emission.finish.passages ?? []), stub];
    emissions[index] = { ...emission, finish: { ...emission.finish, passages } };
  }
}

function folderOfText(source: SourceItem): string | undefined {
  if (source.kind === 'instructions') return source.local ? undefined : source.folder;
  return source.kind === 'rule' ? '' : undefined;
}

/** Scoped rules go last, as each has a heading that would take in the text after it. */
function rankOf({ kind, fields }: SourceItem): number {
  if (kind === 'instructions') return 0;
  return (fieldOf({ fields }, 'paths') ?? []).length > 0 ? 2 : 1;
}

/** Moves instructions and folded rules between the hosts' files. Each emitter wrote them as if its host were alone. */
export function shareInstructions(
  emissions: readonly Emission[],
  layers: readonly Package[],
  hosts: readonly Adapter[],
  setting: Setting,
  report: Report,
): readonly Emission[] {
  const shares = sharesByItem(emissions, ofKind('instructions', 'rule'));
  const sources = layers.flatMap(({ items }) => items.filter((item) => shares.has(item)));
  const byFolder = new Map<string, Piece[]>();
  for (const source of sources.sort((left, right) => rankOf(left) - rankOf(right))) {
    const folder = folderOfText(source);
    const all = shares.get(source) ?? [];
    if (folder === undefined || (source.kind === 'rule' && !all.some(isFolded))) continue;
    byFolder.set(folder, [...(byFolder.get(folder) ?? []), ...piecesOf(source, all)]);
  }
  const changes: Changes = new Map();
  const noted = new Set<Adapter>();
  const extended = [...emissions];
  for (const [folder, pieces] of byFolder) {
    const { deliveries } = new Router(folder, pieces, hosts.filter(styleOf), setting);
    for (const delivery of deliveries) redirect(delivery, pieces, changes);
    reportStrays(deliveries, report);
    noteRepeats(joinPath(setting.member, folder), deliveries, noted, setting, report);
    blockFallbacks(folder, deliveries, extended);
  }
  return withChanges(extended, changes);
}

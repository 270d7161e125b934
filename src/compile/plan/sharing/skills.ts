// Several hosts read one folder of skills, so a skill that is the same for them is written there once.
import { sameContent } from '../../../base/content.js';
import { detached } from '../../../base/halves.js';
import { isAtOrBelow, isBelow, joinPath } from '../../../base/paths.js';
import type { OutputFile } from '../../../base/tree.js';
import { lineStart } from '../../../formats/lines.js';
import type { Adapter } from '../../../model/contract.js';
import type { Output } from '../../../model/output.js';
import type { Package } from '../../../model/package.js';
import type { Emission } from '../../emit/run.js';
import type { Surroundings } from '../../resolve/resolve.js';
import { type Changes, type IsIgnored, ofKind, type Share, sharesByItem, withChanges } from './hosts.js';
import { isSameForAll } from './variants.js';

const COMMON = '.agents/skills';
/** A path to a skill's folder, or with no name to the folder of all. */
const SKILL_PATH = /(?:(\.\w+\/skills)\b\/?|\bskills\/|\.\.\/(?!skills\/))([\w-][\w.-]*)?/g;
/** Each of those holds this, which is quicker to look for. */
const SIGN_OF_PATH = /skills|\.\.\//;
const ALL = '*';

const folderOf = ({ workspace }: Adapter): string => workspace?.emit.skill.folder ?? '';

/** Only a real host can confirm that it needs no copy of its own. */
function readsCommon(host: Adapter): boolean {
  return host.checkedBy?.level === 'host' && Boolean(host.workspace?.alsoReads?.skill?.includes(COMMON));
}

/** The names of the skills in the folder `own` that an output's texts may lead to. */
function skillsNamedIn({ files = [], passages = [], entries }: Output, own: string): string[] {
  const names: string[] = [];
  const texts = [...passages.map(({ text }) => text), JSON.stringify(entries), ...files.map(({ content }) => content)];
  for (const given of texts) {
    if (typeof given !== 'string') continue;
    const text = detached(given);
    const first = text.search(SIGN_OF_PATH);
    if (first === -1) continue;
    for (const { 1: folder, 2: name } of text.slice(lineStart(text, first)).matchAll(SKILL_PATH))
      if (folder ? folder === own : name) names.push(detached(name ?? ALL));
  }
  return names;
}

/** Whether a host must keep its own copy of the skill in this folder: a link leads there, or an overlay lands there. */
export function pinnedIn(
  emissions: readonly Emission[],
  layers: readonly Package[],
  { trace, folder: member = '' }: Pick<Surroundings, 'trace' | 'folder'>,
): (folder: string) => boolean {
  const named = new Map<string, Set<string>>();
  for (const { context, results, finish, files } of emissions) {
    const own = folderOf(context.adapter);
    if (own === COMMON || !readsCommon(context.adapter)) continue;
    const topic = joinPath(member, own);
    const names = named.get(own) ?? new Set(trace?.noted(topic));
    named.set(own, names);
    for (const name of [finish, { files }].flatMap((output) => skillsNamedIn(output, own))) names.add(name);
    for (const result of results) {
      for (const name of new Set(skillsNamedIn(result, own))) {
        names.add(name);
        trace?.during(result.item.source, () => trace.note(topic, name));
      }
    }
  }
  for (const [own, names] of named) trace?.facts.push(own, ...[...names].sort());
  const overlays = layers.flatMap((layer) => layer.overlays ?? []);
  return (folder) => {
    const names = named.get(folder.slice(0, folder.lastIndexOf('/')));
    const name = folder.slice(folder.lastIndexOf('/') + 1);
    const isOverlaid = overlays.some(({ path }) => isBelow(path, folder) || isBelow(path, `${COMMON}/${name}`));
    return isOverlaid || Boolean(names?.has(name) || names?.has(ALL));
  };
}

function inCommon({ host, result }: Share): OutputFile[] {
  return (result.files ?? []).map((file) => ({ ...file, path: COMMON + file.path.slice(folderOf(host).length) }));
}

/** `whole` may have more files, such as those that only its own host looks at. */
function holds(whole: readonly OutputFile[], files: readonly OutputFile[]): boolean {
  const byPath = new Map(whole.map(({ path, content }) => [path, content]));
  return files.every(({ path, content }) => byPath.has(path) && sameContent(byPath.get(path) ?? '', content));
}

export function shareSkills(
  emissions: readonly Emission[],
  isPinned: (folder: string) => boolean,
  isIgnored: IsIgnored,
): readonly Emission[] {
  const hosts = new Set(emissions.map(({ context }) => context.adapter));
  const readers = [...hosts].filter((host) => readsCommon(host) && folderOf(host) !== COMMON);
  if (readers.length === 0 || hosts.size < 2) return emissions;
  const changes: Changes = new Map();
  for (const [source, shares] of sharesByItem(emissions, ofKind('skill'))) {
    const isPlain = ({ host, result: { files = [] } }: Share): boolean =>
      files.length > 0 && files.every(({ path }) => isAtOrBelow(path, folderOf(host)));
    const writer = shares.find((share) => folderOf(share.host) === COMMON && isPlain(share));
    const own = shares.filter((share) => readers.includes(share.host) && isPlain(share));
    const model = writer ?? own[0];
    const files = model ? inCommon(model) : [];
    const movers = own.filter((share) => {
      const path = share.result.files?.[0]?.path ?? '';
      const isLost = isIgnored(files[0]?.path ?? '') && !isIgnored(path);
      return !isLost && !isPinned(path.slice(0, path.lastIndexOf('/'))) && holds(files, inCommon(share));
    });
    // A new copy there reaches every reader, and has no neighbours for its links to lead to.
    const leaves = ({ content }: OutputFile): boolean => typeof content === 'string' && content.includes('../');
    if (!writer && (movers.length < Math.max(2, readers.length) || files.some(leaves) || !isSameForAll(source)))
      continue;
    for (const { result } of movers) changes.set(result, { ...result, files, reason: `read from ${COMMON}` });
  }
  return withChanges(emissions, changes);
}

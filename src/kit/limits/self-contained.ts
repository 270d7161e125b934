import { info, type Place, warning } from '../../base/diagnostic.js';
import { folderOf, joinPath, relativePath, resolveInside } from '../../base/paths.js';
import { placeOfText } from '../../base/place.js';
import { isInCodeBlock, splice } from '../../formats/markdown.js';
import { rewritableTextOf } from '../../formats/text.js';
import type { EmitContext } from '../../model/contract.js';
import type { Document, ResolvedAsset } from '../../model/items.js';
import { isLive, linkCandidates, type RelativeLink, relinked } from '../../read/references/links.js';
import { type Edit, Page as LinkedPage, NO_LINKING, scanIn } from '../link/page.js';
import { linkText } from '../link/text.js';
import { anchorOf, isMarkdown, SKILL_FILE } from './draft.js';
import { type Found, Gatherer } from './gather.js';

const BARE_PATH = /`((?:[\w-][\w.-]*\/)+[\w.-]+\.\w+)`/g;

/** One Markdown file of the skill: `from` in the source, `to` in the skill. */
interface Page {
  readonly text: string;
  readonly from: string;
  readonly to: string;
  readonly at: Place;
  /** The host's variable for the skill's folder, if it fills that in here. */
  readonly folderVariable?: string;
  /** There is room for the files that it names. */
  readonly isAdmitted: boolean;
}

function inWords(found: Exclude<Found, { path: string }>): string {
  if ('behind' in found) return `\`${found.behind}\` in the plugin's source`;
  return `${found.inside ? `\`${found.inside}\` in ` : ''}the \`${found.skill}\` skill`;
}

/** A skill is installed by name, not at a path, so a link that leads out of it is put into words. */
function unlinked(text: string, link: RelativeLink, found: Exclude<Found, { path: string }>): Edit {
  const words = inWords(found);
  if (link.isMention) return { start: link.start - 1, end: link.end + 1, text: words };
  const lineStart = text.lastIndexOf('\n', link.start) + 1;
  const opening = /!?\[([^[\]]*)\]\(\s*<?$/.exec(text.slice(lineStart, link.start));
  const closing = /^>?(\s+"[^"\n]*")?\s*\)/.exec(text.slice(link.end));
  if (!opening || !closing) return { start: link.start, end: link.end, text: anchorOf(words) };
  const label = opening[1]?.includes('/SKILL.md') ? '' : opening[1];
  const end = link.end + closing[0].length;
  return { start: lineStart + opening.index, end, text: label ? `${label} (${words})` : words };
}

function linkEdits({ text, from, to, at, isAdmitted }: Page, gatherer: Gatherer, context: EmitContext): Edit[] {
  return linkCandidates(text).flatMap((link) => {
    const source = gatherer.meant(link, from);
    const own = source === undefined ? undefined : gatherer.findOwn(source);
    if (own && own.path === resolveInside(folderOf(to), link.path)) return [];
    const exists = source !== undefined && (own !== undefined || gatherer.hasOutside(source));
    if ((!exists && (link.isMention || !/\.\w+$/.test(link.path))) || !isLive(text, link)) return [];
    const found = source === undefined ? undefined : gatherer.follow(source, from, isAdmitted);
    if (found && 'path' in found) return [relinked(link, relativePath(folderOf(to), found.path))];
    const place = placeOfText(at, text.slice(link.start, link.end));
    if (found) {
      const message = 'A skill cannot link to another here, so the link names that skill instead.';
      if ('skill' in found) context.report(info('link-reworded', message, 'Nothing to do.', place));
      return [unlinked(text, link, found)];
    }
    const message = `The link to "${link.path}" leads to no file in the output.`;
    context.report(warning('link-dead', message, 'Correct the path, or add the file.', place));
    return [];
  });
}

/** `${CLAUDE_PLUGIN_ROOT}/path` becomes a path from the skill's folder, in code too. */
function variableEdits(page: Page, gatherer: Gatherer, item: Document, context: EmitContext): Edit[] {
  const { text, from, to, at, folderVariable = '' } = page;
  const owner = { item, folder: '' };
  const scanned = new LinkedPage(text, { from, to, at, owner, part: from === item.path ? 'body' : undefined }, context);
  return scanned.references.flatMap((reference): Edit[] => {
    const isProgram = reference.kind === 'program';
    if (!isProgram && (reference.kind !== 'folder' || !/root|skill/.test(reference.folder))) return [];
    const typed = isProgram ? `bin/${reference.name}` : reference.path;
    const isSkills = !isProgram && reference.folder === 'skill';
    if (typed === undefined) return isSkills && !scanned.teaches ? [{ ...reference, text: folderVariable || '.' }] : [];
    if (scanned.isInSample(reference) || (scanned.teaches && !/\.\w+$/.test(typed))) return [];
    // What follows a pattern or another variable is filled in later, so its whole folder is needed.
    const known = typed.replace(/\/?[^/]*[*?${].*$|\/$/, '');
    const source = resolveInside(isSkills ? folderOf(item.path) : '', known);
    const found = source === undefined ? undefined : gatherer.take(source);
    const { start, end } = reference;
    if (found && 'skill' in found) return [{ start, end, text: `[the ${found.skill} skill]` }];
    if (found) {
      const path = text.endsWith('](', start)
        ? relativePath(folderOf(to), found.path)
        : joinPath(folderVariable, found.path) || '.';
      const [before, after] = isProgram ? ['', ''] : [reference.isIncluded ? '@' : '', reference.quote];
      return [{ start, end, text: before + path + typed.slice(known.length).replace(/^(?=[^/])/, '/') + after }];
    }
    if (known !== '' && !isSkills && !scanned.teaches && !scanned.isInConfig(reference)) {
      const message = `The package has no file "${typed}".`;
      context.report(
        warning(
          'link-dead',
          message,
          `Correct ${scanned.typed(reference)}, or add the file.`,
          scanned.placeOf(reference),
        ),
      );
    }
    return [];
  });
}

/** A backticked path from the package's root, as commands and agents write them. */
function barePathEdits({ text, from, isAdmitted }: Page, gatherer: Gatherer, item: Document): Edit[] {
  return [...text.matchAll(BARE_PATH)].flatMap(({ 1: path = '', index }) => {
    const isOwn = [from, item.path].some((file) => gatherer.findOwn(resolveInside(folderOf(file), path) ?? path));
    if (isOwn || !gatherer.hasOutside(path) || isInCodeBlock(text, index + 1)) return [];
    const found = gatherer.follow(path, from, isAdmitted);
    if (!found || 'behind' in found || ('path' in found && found.path === path)) return [];
    const words = 'path' in found ? `\`${found.path}\`` : `\`${path}\` (the \`${found.skill}\` skill)`;
    return [{ start: index, end: index + path.length + 2, text: words }];
  });
}

/** The paths of the source that a page may mean. */
function namedIn(text: string, from: string): string[] {
  const links = linkCandidates(text).flatMap(({ path }) => resolveInside(folderOf(from), path) ?? []);
  return [...links, ...[...text.matchAll(BARE_PATH)].map(([, path = '']) => path)];
}

/** Keeps the skills that stand in for the text's agents in its package. */
function linkStandIns(gatherer: Gatherer, item: Document, context: EmitContext): void {
  for (const reference of scanIn(item.body, context).references) {
    const named = reference.kind === 'name' ? reference.named : undefined;
    const agent = named?.item.kind === 'agent' && named.item.path !== item.path && context.linking?.settled(named);
    const skill = agent && gatherer.skillOf(agent);
    if (skill) gatherer.linkedSkills.add(skill);
  }
}

/** `context` for a text that has been through `makeSelfContained`, and needs only its words spelt. */
export function withPathsSettled(context: EmitContext): EmitContext {
  return { ...context, linking: { ...NO_LINKING, ...context.linking, arePathsSettled: true } };
}

export interface SelfContained {
  readonly body: string;
  readonly files: readonly ResolvedAsset[];
  /** The files that came from outside: from the path in the source to the path in the skill. */
  readonly broughtIn: ReadonlyMap<string, string>;
  readonly linkedSkills: readonly string[];
}

/** `item` with every file that it links to, and those that they link to in turn, inside its own folder. */
export function makeSelfContained(item: Document, context: EmitContext, folderVariable?: string): SelfContained {
  const gatherer = new Gatherer(item, context);
  const rewrite = (page: Page): string => {
    const edits = [...linkEdits(page, gatherer, context), ...variableEdits(page, gatherer, item, context)];
    const all = [...edits, ...barePathEdits(page, gatherer, item)];
    // A path in a link's label goes with the link that is replaced around it.
    const isInside = (edit: Edit): boolean => all.some(({ start, end }) => start < edit.start && edit.start < end);
    return splice(
      page.text,
      all.filter((edit) => !isInside(edit)),
    );
  };
  const body = rewrite({
    text: item.body,
    from: item.path,
    to: SKILL_FILE,
    at: item.at,
    folderVariable,
    isAdmitted: true,
  });
  const files: ResolvedAsset[] = [];
  const forWords = withPathsSettled(context);
  for (const [from, file] of gatherer.files) {
    const text = isMarkdown(from) ? rewritableTextOf(file.content) : '';
    const isAdmitted = !gatherer.broughtIn.has(from) || gatherer.admits(namedIn(text, from));
    if (!isAdmitted) {
      const message = `${from} is copied in without the files that it names in turn.`;
      context.report(info('file-omitted', message, 'To ship one, link to it from the skill itself.', item.at));
    }
    const route = { from, to: file.path, at: { ...file.at, text } };
    const settled = rewrite({ ...route, text, isAdmitted });
    const rewritten = linkText(settled, { ...route, owner: { item, folder: '' } }, forWords);
    files.push(rewritten === text ? file : { ...file, content: rewritten });
  }
  linkStandIns(gatherer, item, context);
  return {
    body,
    files,
    broughtIn: new Map([...gatherer.broughtIn].map((source) => [source, gatherer.files.get(source)?.path ?? source])),
    linkedSkills: [...gatherer.linkedSkills],
  };
}

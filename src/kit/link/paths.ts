// Links, programs and included files.

import { posix } from 'node:path';
import { folderOf, followPath, joinPath, relativePath } from '../../base/paths.js';
import { finalPlace } from '../../model/places.js';
import type { TextReference } from '../../model/references.js';
import { isLive, relinked } from '../../read/references/links.js';
import type { Page } from './page.js';
import { attachIfUnreachable, reportDead, wayTo } from './way.js';

export function spellLink(link: TextReference<'link'>, page: Page): void {
  const { route, context } = page;
  if (context.linking?.arePathsSettled) return;
  const source = followPath(folderOf(route.from), link.path);
  const landed = source === '.' ? undefined : context.locate(source);
  if (landed === undefined) {
    if (link.isMention || !/\.\w+$/.test(link.path) || !isLive(page.text, link)) return;
    // A page may be a template, whose links are for the place where it is put.
    const isOurs = route.part === 'body' || (!!route.owner && link.path.startsWith('../'));
    if (isOurs) reportDead(page, link, `The link to "${link.path}" leads to no file in the output.`);
    else if (route.owner && context.locate(posix.join(folderOf(route.owner.item.path), link.path)) !== undefined)
      page.keep(link, "starts at its skill's folder, not at its own page");
    else page.keep(link, 'leads to no file of the package');
    return;
  }
  const { rootVariable } = page.style;
  const isUnmoved = landed === followPath(folderOf(route.to), link.path);
  const isPlaced = !route.part || route.to.endsWith('/SKILL.md') || context.layout === 'workspace';
  if ((isUnmoved && isPlaced) || !isLive(page.text, link)) return;
  // A host says where a skill lies, but not where an agent or a command does.
  if (!attachIfUnreachable(page, source) && !isPlaced && rootVariable && !page.isAtHome && !page.wording.isClaudeCode)
    page.advice.add(`The links in this text start at \`${joinPath(rootVariable, folderOf(route.to))}\`.`);
  if (isUnmoved) return;
  const path = relativePath(folderOf(finalPlace(context, route.to)), finalPlace(context, landed));
  page.replace(link, relinked(link, path).text);
}

export function spellProgram(reference: TextReference<'program'>, page: Page): void {
  const source = `bin/${reference.name}`;
  const stays = page.wording.programs || page.isInSample(reference) || page.context.linking?.arePathsSettled;
  const landed = stays ? undefined : page.context.locate(source);
  if (landed !== undefined) page.replace(reference, wayTo(landed, source, reference, page));
}

export function spellInclude(reference: TextReference<'include'>, page: Page): void {
  const kind = page.route.part === 'body' ? page.route.owner?.item.kind : undefined;
  if ((kind !== 'skill' && kind !== 'command') || page.blockAt(reference) || page.codeSpanAt(reference)) return;
  const drawnIn = page.style.include?.(reference.path);
  if (drawnIn !== undefined) page.replace(reference, drawnIn);
  else if (page.teaches) page.keepSample(reference);
  else if (!page.isAtHome) {
    page.advice.add('Where a path follows `@`, read that file.');
    page.keep(reference, `is not drawn in by ${page.context.adapter.title}, so the model is told to read the file`);
  }
}

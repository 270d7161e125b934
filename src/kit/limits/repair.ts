import { isDeepStrictEqual } from 'node:util';
import { info } from '../../base/diagnostic.js';
import { folderOf, joinPath, lastSegment, relativePath } from '../../base/paths.js';
import { frontmatterOf, toMarkdown } from '../../formats/frontmatter.js';
import type { EmitContext, ItemEmitter } from '../../model/contract.js';
import type { Document, DocumentKind, Item } from '../../model/items.js';
import type { Emitted } from '../../model/output.js';
import { fitDescription } from './description.js';
import type { Draft } from './draft.js';
import { parkExtraKeys } from './keys.js';
import type { SkillLimits } from './limits.js';
import { renameCompanions } from './names.js';
import { makeSelfContained, withPathsSettled } from './self-contained.js';
import { fitSize, withoutHeavyGuests } from './size.js';
import { withoutTests } from './spare.js';

/** What a self-contained skill tells the step that lays out the package. */
export interface Repaired extends Emitted {
  /** The source paths of the files that were copied into it. */
  readonly broughtIn?: readonly string[];
  /** The skills that its text refers to. */
  readonly linkedSkills?: readonly string[];
}

function reportNewName({ fields: { name } }: Draft, item: Document, context: EmitContext): void {
  const earlier = lastSegment(item.name);
  // A name in front matter that gives way is reported with the other fields.
  if (
    typeof name !== 'string' ||
    'name' in item.fields ||
    name === earlier ||
    item.kind === 'instructions' ||
    'name' in item.final
  )
    return;
  const message = `A skill's name must be its folder's, in lower case with hyphens, so "${earlier}" is "${name}" here.`;
  context.report(info('item-renamed', message, 'Nothing to do.', item.placeOf('name')));
}

function repair(draft: Draft, limits: SkillLimits, spare: readonly string[], item: Document, context: EmitContext) {
  let repaired = draft;
  if (limits.keys) {
    reportNewName(draft, item, context);
    repaired = parkExtraKeys(repaired, limits.keys, item, context);
  }
  if (limits.description) repaired = fitDescription(repaired, limits.description, item, context);
  if (limits.companions) repaired = withoutTests(repaired, limits.companions, item, context);
  if (limits.companions) repaired = renameCompanions(repaired, limits.companions, item, context);
  if (limits.companions) repaired = withoutHeavyGuests(repaired, limits.companions, spare, item, context);
  return limits.length || limits.companions?.count ? fitSize(repaired, limits, spare, item, context) : repaired;
}

/**
 * Holds what `emitter` writes to a platform's limits. Each repair is reported, and none loses a line of text.
 * The emitter's first file must be the Markdown file with the front matter; any others, its companions.
 */
export function withinLimits<K extends DocumentKind>(
  emitter: ItemEmitter<K>,
  limitsFor: SkillLimits | ((context: EmitContext) => SkillLimits),
): ItemEmitter<K> {
  const each = (item: Item<K>, context: EmitContext): Repaired => {
    const limits = typeof limitsFor === 'function' ? limitsFor(context) : limitsFor;
    const gathered = limits.selfContained
      ? makeSelfContained(item as Document, context, limits.folderVariable)
      : undefined;
    const emitted = gathered
      ? emitter.each({ ...item, body: gathered.body, files: [] }, withPathsSettled(context))
      : emitter.each(item, context);
    const [main, ...beside] = emitted.files ?? [];
    if (!main) return emitted;
    const folder = folderOf(main.path);
    const { fields, body } = frontmatterOf(item.at.file, main);
    const own = gathered?.files ?? [];
    const extras = beside
      .map((file) => ({ ...file, path: relativePath(folder, file.path) }))
      .filter(({ path }) => !own.some((file) => file.path === path));
    const draft = {
      fields: fields.value,
      body,
      files: [...own, ...extras],
    };
    const repaired = repair(draft, limits, [...(gathered?.broughtIn.values() ?? [])], item as Document, context);
    const isUnchanged = repaired.body === body && isDeepStrictEqual(repaired.fields, draft.fields);
    return {
      ...emitted,
      files: [
        isUnchanged ? main : { ...main, content: toMarkdown(repaired.fields, repaired.body) },
        ...repaired.files.map(({ path, content, executable }) => ({
          path: joinPath(folder, path),
          content,
          executable,
        })),
      ],
      ...(gathered && { broughtIn: [...gathered.broughtIn.keys()], linkedSkills: gathered.linkedSkills }),
    };
  };
  return { ...emitter, each };
}

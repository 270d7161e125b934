import { isDeepStrictEqual } from 'node:util';
import {
  type Adapter,
  allAsSkills,
  type Document,
  type DocumentKind,
  dropped,
  type EmitContext,
  type Emitter,
  type Emitters,
  type Item,
  type ItemEmitter,
  mapValues,
  STANDARD_SKILL,
} from 'agloom/adapter';

export const FOLDER = '.agents/skills';

/** The neighbour that writes this very item at `path` already. */
function writerOf(item: Document, path: string | undefined, context: EmitContext): Adapter | undefined {
  return context.neighbours.find(({ id, workspace }) => {
    const emitter = workspace?.emit[item.kind] as Emitter<DocumentKind> | undefined;
    const theirs = emitter?.path?.(item) === path ? context.resolveFor(item, id) : undefined;
    return theirs?.body === item.body && isDeepStrictEqual(theirs.final, item.final);
  });
}

function besideOthers(emitter: ItemEmitter<DocumentKind>): ItemEmitter<DocumentKind> {
  return {
    ...emitter,
    each(item: Item<DocumentKind>, context) {
      // For a skill, the other writer takes these bytes, and both own the one copy.
      const writer = item.kind !== 'skill' && writerOf(item, emitter.path?.(item), context);
      if (writer) return { reason: `as ${writer.id}'s copy in the same folder` };
      const reader = context.neighbours.find(({ workspace }) => workspace?.alsoReads?.skill?.includes(FOLDER));
      if (item.kind === 'skill' || !reader) return emitter.each(item, context);
      return dropped(`${reader.id} reads ${FOLDER} too, and would get it a second time as a skill`);
    },
  };
}

export const documents = mapValues(
  allAsSkills(FOLDER, STANDARD_SKILL) as Record<string, ItemEmitter<DocumentKind>>,
  besideOthers,
) as Pick<Emitters, DocumentKind>;

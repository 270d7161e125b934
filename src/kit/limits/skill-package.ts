import { fail, info, warning } from '../../base/diagnostic.js';
import { folderOf, lastSegment, upFrom } from '../../base/paths.js';
import type { OutputFile } from '../../base/tree.js';
import { shorten } from '../../formats/text.js';
import type { Fields } from '../../formats/values.js';
import type { EmitContext, Emitters, ItemEmitter, Part, Renaming } from '../../model/contract.js';
import type { DocumentKind, Item } from '../../model/items.js';
import type { ItemResult } from '../../model/output.js';
import { asSkills, skillFolders, skillIdentity } from '../documents.js';
import { guidanceAsSkills } from '../guidance.js';
import { SKILL_FILE } from './draft.js';
import type { SkillLimits } from './limits.js';
import { type Repaired, withinLimits } from './repair.js';

const SAMPLE = /(^|\/)(\.[^/]+|docs?|tests?|evals?|fixtures?|examples?|templates?)\//;

/** A command was called by its name, and a skill is chosen by its description, so one that we make up says when. */
function identityOf(item: Item<'agent' | 'command'>): Fields {
  const identity = skillIdentity(item);
  if (String(item.final.description ?? item.fields.description ?? '').trim()) return identity;
  const heading = /^\s*# +([^\n$]+)\n/.exec(item.body)?.[1]?.trim() ?? '';
  const text = String(identity.description);
  const sentences = [text.startsWith(heading) ? '' : heading, text, `Use when the user asks for "${identity.name}"`];
  const ended = sentences.filter(Boolean).map((sentence) => sentence.replace(/(?<![.!?…]):?$/, '.'));
  return { ...identity, description: ended.join(' ') };
}

/** For a platform that has skills and nothing else: every kind of text as a skill in `folder`, within `limits`. */
export function allAsSkills(
  folder: string,
  limits: SkillLimits | ((context: EmitContext) => SkillLimits),
  rename?: (item: Pick<Item, 'name' | 'kind'>, packageName: string) => Renaming | undefined,
): Pick<Emitters, DocumentKind> {
  const held = <K extends DocumentKind>(emitter: ItemEmitter<K>): ItemEmitter<K> => ({
    ...withinLimits(emitter, limits),
    ...(rename && { rename }),
  });
  return {
    instructions: held(guidanceAsSkills(folder)),
    rule: held(guidanceAsSkills(folder)),
    skill: held(skillFolders(folder)),
    agent: held(asSkills<'agent'>(folder, { first: identityOf })),
    command: held(asSkills<'command'>(folder, { first: identityOf })),
  };
}

export interface PackedSkill {
  readonly item: Item;
  readonly name: string;
  /** With their paths in the whole package. */
  readonly files: readonly OutputFile[];
  readonly linkedSkills: readonly string[];
}

/** The finished package's skills, each with its files. */
export function packedSkills(whole: Part, results: readonly (ItemResult & Repaired)[]): PackedSkill[] {
  const packed = new Map<string, PackedSkill & { files: OutputFile[] }>();
  for (const { item, files: [main] = [], linkedSkills = [] } of results) {
    if (!main?.path.endsWith(`/${SKILL_FILE}`)) continue;
    const folder = folderOf(main.path);
    packed.set(folder, { item, name: lastSegment(folder), files: [], linkedSkills });
  }
  for (const file of whole.files) {
    for (const folder of upFrom(folderOf(file.path))) packed.get(folder)?.files.push(file);
  }
  return [...packed.values()];
}

/** Reports each package file that no skill took in and that is not among `used`. */
export function reportUnusedFiles(
  results: readonly (ItemResult & Repaired)[],
  context: EmitContext,
  used: readonly string[] = [],
): void {
  const carried = new Set([...used, ...results.flatMap(({ broughtIn = [] }) => broughtIn)]);
  const { files, names } = context.package;
  // A translation or another host's copy of a skill that ships is no loss, nor is a sample.
  const isStraySkill = (path: string): boolean =>
    path.endsWith(`/${SKILL_FILE}`) && !names.skill.has(lastSegment(folderOf(path))) && !SAMPLE.test(path);
  for (const { path, at } of files.filter((file) => !carried.has(file.path))) {
    context.report(
      isStraySkill(path)
        ? warning(
            'file-omitted',
            'This skill is left out: it lies where the plugin does not load it.',
            'To ship it, move its folder into skills/.',
            at,
          )
        : info(
            'file-omitted',
            `${path} is left out: no skill links to it.`,
            'To ship it, link to it from a skill.',
            at,
          ),
    );
  }
}

/** Refuses a package of which nothing is left, and says what became of each thing in it. */
export function refuseEmpty(results: readonly ItemResult[], needs: string, context: EmitContext): never {
  const named = new Map<string | undefined, string[]>();
  for (const { item, reason } of results)
    named.set(reason, [...(named.get(reason) ?? []), `${item.kind} "${item.name}"`]);
  const reasons = [...named].map(
    ([reason, names]) => `Left out: ${shorten(names.join(', '), 120)}, because ${reason}.`,
  );
  const why = reasons.join(' ') || 'It holds no skill, agent, command or server.';
  const { adapter, package: source } = context;
  const message = `${source.meta.name} has nothing that ${adapter.title} can carry. ${why}`;
  return fail('package-empty', message, `Add ${needs}, or leave out the target ${adapter.id}.`, source.placeOf('name'));
}

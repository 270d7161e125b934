import {
  asSkills,
  type BodyStyle,
  type Document,
  type DocumentStyle,
  descriptionOf,
  guidanceAsSkills,
  type ItemEmitter,
  lastSegment,
  markdownFiles,
  rewriteArguments,
  type SkillLimits,
  skillFolders,
  skillName,
  withinLimits,
} from 'agloom/adapter';

/** The CLI does not load a skill or command with a longer description. */
export const SKILL_LIMITS = { description: { length: 1024 } } as const satisfies SkillLimits;

const ARGUMENTS = { all: '$ARGUMENTS', one: (index: number) => `$${index}` };

// Copilot has Claude's placeholders, except for named arguments.
const body: BodyStyle = {
  arguments: 'claude',
  finish: (text, item, context) =>
    context.package.format === 'copilot' ? text : rewriteArguments(text, item, context, ARGUMENTS),
};

const rules: DocumentStyle['rules'] = {
  'argument-hint': (hint) => ({ 'argument-hint': Array.isArray(hint) ? `[${hint.join(', ')}]` : String(hint) }),
  arguments: 'used',
  when_to_use: 'used',
  'disallowed-tools': 'widens',
  hooks: 'widens',
  context: 'behaviour',
  agent: 'cosmetic',
  model: 'cosmetic',
  effort: 'cosmetic',
  paths: 'cosmetic',
};

function identity(item: Document, name = skillName(item)) {
  return { name, description: [descriptionOf(item), item.fields.when_to_use].filter(Boolean).join(' ') };
}

/** Reads the output again only where the description may be too long, which is rare. */
function fitted<K extends 'skill' | 'command'>(emitter: ItemEmitter<K>): ItemEmitter<K> {
  const repairing = withinLimits(emitter, SKILL_LIMITS);
  const isLong = (item: Document): boolean => identity(item).description.length > SKILL_LIMITS.description.length;
  return { ...emitter, each: (item, context) => (isLong(item as Document) ? repairing : emitter).each(item, context) };
}

export function skills(folder: string): ItemEmitter<'skill'> {
  return fitted(skillFolders<'skill'>(folder, { body, rules, first: (skill) => identity(skill) }));
}

/** The CLI does not read prompt files, and VS Code offers skills as slash commands too. */
export const workspaceCommands = fitted(
  asSkills<'command'>('.github/skills', {
    body,
    rules,
    first: (command) => ({
      ...identity(command),
      'disable-model-invocation': command.fields['disable-model-invocation'] ?? true,
    }),
  }),
);

export const packageCommands: ItemEmitter<'command'> = {
  ...fitted(
    markdownFiles<'command'>('commands', {
      flat: true,
      body,
      rules,
      first: (command) => identity(command, lastSegment(command.name)),
    }),
  ),
  // A skill hides the command of its name.
  slot: (command) => `skills/${skillName(command)}/SKILL.md`,
};

export function packageGuidance<K extends 'instructions' | 'rule'>(): ItemEmitter<K> {
  return withinLimits(guidanceAsSkills<K>('skills'), SKILL_LIMITS);
}

import { warning } from '../../diagnostics/diagnostic.js';
import { placeOfText } from '../../diagnostics/place.js';
import type { ItemEmitter } from '../../emit/emitter.js';
import { lookUp } from '../../formats/values.js';
import type { BodyStyle } from '../body.js';
import { markdownFiles, skillFolders, skillName } from '../documents.js';
import { globsOf, rulesFoldedInto } from '../guidance.js';
import { modelField } from '../models.js';
import { BUILT_IN_AGENTS, type FamilyHost } from './host.js';

/** Tells our placeholders from the author's `$5` until the last step. */
const OURS = '\0';

const COMMAND_BODY: BodyStyle = {
  arguments: { all: '$ARGUMENTS', one: (index) => `$${OURS}${index + 1}` },
  // A backtick would end the command.
  shell: (command) => `!\`${command.replace(/`([^`]*)`/g, '$$($1)')}\``,
  finish(body, item, { adapter, report }) {
    const [literal] = /\$\d+/.exec(body) ?? [];
    if (literal) {
      const message = `${adapter.title} puts an argument in place of "${literal}", and has no way to escape it.`;
      const hint = 'Write it another way, such as "USD 5" for a price, or with braces in a script.';
      report(warning('placeholder-misread', message, hint, placeOfText(item.at, literal)));
    }
    return body.replaceAll(`$${OURS}`, () => '$');
  },
};

export function commandFiles({ folder }: FamilyHost): ItemEmitter<'command'> {
  return markdownFiles(`${folder}/commands`, {
    flat: true,
    body: COMMAND_BODY,
    rules: {
      // It would rename the command, which it does not in Claude Code.
      name: 'cosmetic',
      description: (value) => ({ description: String(value) }),
      model: modelField,
      agent: (value) => ({ agent: lookUp(BUILT_IN_AGENTS, String(value)) ?? String(value) }),
      context: (value) => (value === 'fork' ? { subtask: true } : {}),
      arguments: 'used',
      'disable-model-invocation': 'used',
      'argument-hint': 'cosmetic',
      'allowed-tools': 'cosmetic',
      'disallowed-tools': 'widens',
      hooks: 'widens',
    },
  });
}

export function skillFiles({ folder, config }: FamilyHost): ItemEmitter<'skill'> {
  const files = skillFolders(`${folder}/skills`, {
    body: { arguments: { all: '$ARGUMENTS', one: (index) => `$${index + 1}` } },
    rules: { 'disallowed-tools': 'widens', hooks: 'widens', context: 'behaviour', model: 'cosmetic' },
  });
  return {
    ...files,
    each(skill, context) {
      const emitted = files.each(skill, context);
      if (skill.fields['disable-model-invocation'] !== true) return emitted;
      // A denied skill is hidden from the model, and still there as a command.
      return {
        ...emitted,
        entries: [{ file: config, keys: ['permission', 'skill', skillName(skill)], value: 'deny' }],
      };
    },
  };
}

/** Each rule as an always-on file in `folder`, which must be flat. A scoped rule names its globs. */
export function alwaysOnRules(folder: string): ItemEmitter<'rule'> {
  const path = ({ name }: { name: string }): string => `${folder}/${name.replaceAll('/', '-')}.md`;
  return {
    folder,
    path,
    each(rule, context) {
      const content = rulesFoldedInto(path(rule)).each(rule, context).passages?.[0]?.text ?? '';
      const files = [{ path: path(rule), content }];
      return globsOf(rule).length > 0
        ? { files, outcome: 'adapted', reason: 'always on, with its globs named' }
        : { files };
    },
  };
}

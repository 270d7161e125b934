import { type FieldRules, type ItemEmitter, type LayoutName, skillFolders } from 'agloom/adapter';
import { EXTENSION_PATH } from './vocabulary.js';

/** Gemini CLI reads only `name` and `description`. These are the keys whose loss changes what a skill does. */
const rules: FieldRules['rules'] = {
  'disable-model-invocation': 'widens',
  'disallowed-tools': 'widens',
  hooks: 'widens',
  context: 'behaviour',
  agent: 'cosmetic',
  model: 'cosmetic',
  effort: 'cosmetic',
};

export function skills(folder: string, layout: LayoutName): ItemEmitter<'skill'> {
  return skillFolders(folder, { rules, body: { rootVariable: layout === 'package' ? EXTENSION_PATH : undefined } });
}

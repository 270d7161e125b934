import {
  descriptionOf,
  type EmitContext,
  type Emitted,
  expandBraces,
  type Fields,
  globsOf,
  type Item,
  type ItemEmitter,
  instructionsIn,
  kebabCase,
  type OwnFile,
  oneLine,
  renderBody,
  toList,
  translateFields,
} from 'agloom/adapter';

export const RULES = '.cursor/rules';

/** Cursor takes the rest of each line as it stands, so this is no YAML: a quote would become part of a glob. */
function mdcHeader({ description, globs, alwaysApply, ...others }: Fields): string {
  const patterns = toList(globs).flatMap(expandBraces);
  const fields = { description, globs: patterns.join(',') || undefined, alwaysApply, ...others };
  const lines = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${oneLine(typeof value === 'object' ? JSON.stringify(value) : String(value))}\n`);
  // Three hyphens, even inside a line, could be taken for the closing fence.
  return `---\n${lines.join('').replace(/-{3,}/g, '—')}---\n`;
}

function emitRule(item: Item<'rule' | 'instructions'>, path: string, context: EmitContext, about?: string): Emitted {
  const globs = globsOf(item);
  const first = { description: item.fields.description ?? about, globs, alwaysApply: globs.length === 0 };
  const fields = translateFields(item, context, { rules: { paths: 'used' }, others: 'drop' }, first);
  const { paths: _paths, ...header } = fields;
  return { files: [{ path, content: mdcHeader(header) + renderBody(item, path, context) }] };
}

/** In a plugin, Cursor's checker wants a description on every rule. */
export function rules(folder: string): ItemEmitter<'rule'> {
  const path = ({ name }: Item<'rule'>): string => `${folder}/${name}.mdc`;
  return {
    folder,
    path,
    each: (rule, context) =>
      emitRule(rule, path(rule), context, context.layout === 'package' ? descriptionOf(rule) : undefined),
  };
}

const instructionsPath = ({ name }: Item<'instructions'>): string =>
  `rules/${kebabCase(name.replace(/AGLOOM\.md/, 'instructions')) || 'instructions'}.mdc`;

export const packageInstructions: ItemEmitter<'instructions'> = {
  adapted: 'as a rule that is always on',
  path: instructionsPath,
  each: (item, context) =>
    emitRule(item, instructionsPath(item), context, `Standing instructions of ${context.package.meta.name}`),
};

function ownFile(folder: string): OwnFile {
  return {
    path: `${RULES}/agloom/${folder ? `${folder}/` : ''}instructions.mdc`,
    header: mdcHeader({ globs: folder ? [`${folder}/**`] : [], alwaysApply: folder === '' }),
  };
}

export const workspaceInstructions = instructionsIn('AGENTS.md', { sharedAs: 'agentsmd', ownFile });

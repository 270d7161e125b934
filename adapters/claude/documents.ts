import {
  type BodyStyle,
  declaredName,
  descriptionOf,
  emitDocument,
  type ItemEmitter,
  type LayoutName,
  markdownFiles,
  modelField,
  ROOT_VARIABLE,
} from 'agloom/adapter';

function bodyStyle(layout: LayoutName): BodyStyle {
  const rootVariable = layout === 'package' ? ROOT_VARIABLE : undefined;
  return { arguments: 'claude', shell: 'claude', skillDirVariable: true, rootVariable };
}

export function skills(folder: string, layout: LayoutName): ItemEmitter<'skill'> {
  const path = ({ name }: { name: string }): string => `${folder}/${name}/SKILL.md`;
  const style = { body: bodyStyle(layout), rules: { model: modelField } };
  return { folder, path, each: (item, context) => emitDocument(item, path(item), context, style) };
}

export function commands(folder: string, layout: LayoutName): ItemEmitter<'command'> {
  return markdownFiles(folder, { body: bodyStyle(layout), rules: { model: modelField } });
}

export function agents(folder: string, layout: LayoutName): ItemEmitter<'agent'> {
  return markdownFiles<'agent'>(folder, {
    body: bodyStyle(layout),
    rules: { model: modelField },
    // A workspace agent that lacks either is skipped in silence.
    first: (agent) => ({ name: declaredName(agent), description: agent.fields.description ?? descriptionOf(agent) }),
  });
}

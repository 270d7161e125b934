import {
  declaredName,
  descriptionOf,
  type EmitContext,
  type FieldRule,
  hostToolNames,
  type Item,
  type ItemEmitter,
  markdownFiles,
  modelField,
  parseTools,
  renameTo,
  reportLostField,
  toList,
  translateTools,
} from 'agloom/adapter';
import { vocabulary } from './vocabulary.js';

const WRITING = ['edit', 'execute'];

/** Copilot has only a list of allowed tools, so what Claude's other keys take away is taken from that. */
function toolsOf(agent: Item<'agent'>, context: EmitContext): string[] | undefined {
  const { tools, disallowedTools, permissionMode } = agent.fields;
  const listed = tools === undefined || tools === null ? undefined : translateTools(tools, agent, context);
  const rules = parseTools(disallowedTools, context.package.meta.name);
  const denied = [
    ...rules.filter(({ scope }) => scope === undefined).flatMap((rule) => hostToolNames(rule, vocabulary)),
    ...(permissionMode === 'plan' ? WRITING : []),
  ];
  if (rules.some(({ scope }) => scope !== undefined)) reportLostField(agent, 'disallowedTools', context);
  if (denied.length === 0) return listed;
  const servers = [...context.package.names.mcp].map((server) => `${server}/*`);
  const offered = listed && !listed.includes('*') ? listed : [...Object.values(vocabulary.tools), ...servers];
  const serverOf = (name: string): string => name.replace(/\/.*/, '/*');
  // One tool cannot be taken from a whole server, so the server goes.
  const isDenied = (name: string): boolean =>
    denied.some((other) => other === name || other === serverOf(name) || serverOf(other) === name);
  return [...new Set(offered)].filter((name) => !isDenied(name));
}

const permissionMode: FieldRule = (mode, agent, context) => {
  if (mode !== 'plan') reportLostField(agent, 'permissionMode', context, mode === 'dontAsk' ? 'widens' : 'cosmetic');
  return {};
};

export function agents(folder: string): ItemEmitter<'agent'> {
  return markdownFiles<'agent'>(folder, {
    ending: '.agent.md',
    flat: true,
    first: (agent, context) => ({
      name: declaredName(agent),
      description: descriptionOf(agent),
      tools: toolsOf(agent, context),
    }),
    rules: {
      disallowedTools: 'used',
      permissionMode,
      model: modelField,
      effort: renameTo('reasoning-effort'),
      skills: (names) => ({ skills: toList(names, ', ') }),
      'disable-model-invocation': 'keep',
      'user-invocable': 'keep',
    },
    // The CLI warns of each key that it does not know.
    others: 'drop',
  });
}

import { info, warning } from '../base/diagnostic.js';
import { type Fields, isMap, lookUp } from '../formats/values.js';
import type { EmitContext } from '../model/contract.js';
import { type FieldName, fieldOf, type Loss, lossOf } from '../model/fields.js';
import type { Item } from '../model/items.js';

/** `keep` passes the key through and `used` says that the emitter writes it elsewhere; a function gives the host's keys. */
export type FieldRule = 'keep' | 'used' | Loss | ((value: unknown, item: Item, context: EmitContext) => Fields);

export interface FieldRules {
  readonly rules?: Readonly<Record<string, FieldRule>>;
  /** For keys that `rules` lacks. Default: `keep`, which copies them but does not say that the host obeys them. `drop` is for hosts that refuse or misread unknown keys. */
  readonly others?: 'keep' | 'drop';
}

/** The keys of a skill or command that matter to a host which passes them over. */
export const IGNORED_SKILL_FIELDS = {
  'disallowed-tools': 'widens',
  hooks: 'widens',
  context: 'behaviour',
  agent: 'cosmetic',
  model: 'cosmetic',
  effort: 'cosmetic',
} as const satisfies FieldRules['rules'];

/** One rule for each of these keys. */
export function ruleForEach(keys: readonly string[], rule: FieldRule): Record<string, FieldRule> {
  return Object.fromEntries(keys.map((key) => [key, rule]));
}

/** The keys that say which program to start, or which address to call. */
export const LAUNCH_KEYS: readonly string[] = [
  'type',
  'command',
  'args',
  'env',
  'cwd',
  'url',
  'headers',
  'extensionToLanguage',
];

/** A style that copies unknown keys is for a host with Claude Code's shape, which obeys these. */
export function withLaunchKeys<Style extends FieldRules>(style: Style): Style {
  return style.others === 'drop' ? style : { ...style, rules: { ...ruleForEach(LAUNCH_KEYS, 'keep'), ...style.rules } };
}

/** `hint` speaks of `override:` or `targets:`, which a plugin in a host's format has only once it is imported. */
export function overrideHint(hint: string, { package: { format } }: EmitContext): string {
  return format === undefined ? hint : 'To adjust it for this host, bring the plugin in with "agloom import".';
}

function reportField(item: Item, field: string, loss: Loss, fault: string, context: EmitContext): void {
  const { id, title } = context.adapter;
  const noun = item.kind === 'mcp' || item.kind === 'lsp' ? 'server' : item.kind;
  const message = `${title} ${fault.replace('{field}', () => `the ${noun} field "${field}"`)}.`;
  const hint = overrideHint(
    `To accept that, set "override.${id}.${field}: null"; or leave ${id} out of its "targets".`,
    context,
  );
  const create = loss === 'cosmetic' ? info : warning;
  context.account?.(item, field);
  context.report(create(loss === 'widens' ? 'restriction-lost' : 'field-dropped', message, hint, item.placeOf(field)));
}

export function reportLostField(item: Item, field: string, context: EmitContext, loss = lossOf(item, field)): void {
  const effect = loss === 'widens' ? ', so that limit does not hold' : '';
  reportField(item, field, loss, `has no equivalent of {field}${effect}`, context);
}

/** For a key that matters, and that the adapter does not say its host obeys. Only a limit is worth a warning. */
export function reportUnheededField(item: Item, field: string, context: EmitContext): void {
  const isLimit = lossOf(item, field) === 'widens';
  const effect = isLimit ? ', so that limit may not hold' : '';
  reportField(item, field, isLimit ? 'widens' : 'cosmetic', `is not known to obey {field}${effect}`, context);
}

/** `context` for a trial run, or for a neighbour's emitter: what it says, and what it carries, is not this host's. */
export function unheard(context: EmitContext): EmitContext {
  return { ...context, report() {}, account: undefined };
}

function reportOtherName(item: Item, name: unknown, context: EmitContext): void {
  const message = `The ${item.kind} "${item.fields.name}" is called "${name}" here.`;
  context.report(info('item-renamed', message, 'Nothing to do.', item.placeOf('name')));
}

/** Lays `final` over `fields`; a `null` there removes the key. */
export function withFinal(fields: Fields, final: Fields): Record<string, unknown> {
  const all: Record<string, unknown> = { ...fields, ...final };
  for (const key of Object.keys(all)) if (all[key] === undefined || final[key] === null) delete all[key];
  return all;
}

/** An item's fields in the host's words: `first`, then each field by its rule, then the target's `override:`. */
export function translateFields(
  item: Item,
  context: EmitContext,
  { rules, others = 'keep' }: FieldRules,
  first: Fields = {},
): Record<string, unknown> {
  // As entries, a key called `__proto__` is one like any other.
  const fields = Object.entries(first);
  for (const [key, value] of Object.entries(item.fields)) {
    if (value === null) continue;
    const rule = lookUp(rules, key);
    if (typeof rule === 'function') fields.push(...Object.entries(rule(value, item, context) ?? {}));
    else if (rule === 'used' || Object.hasOwn(first, key)) {
      if (key === 'name' && 'segments' in item.source && (first.name ?? value) !== value)
        reportOtherName(item, first.name, context);
    } else if (rule === 'keep') fields.push([key, value]);
    else if (rule) reportLostField(item, key, context, value === false ? 'cosmetic' : rule);
    else if (others === 'drop') reportLostField(item, key, context);
    else {
      fields.push([key, value]);
      // To copy a key is not to know that the host obeys it, so the core is left to judge one that matters.
      if (lossOf(item, key) !== 'cosmetic') continue;
    }
    context.account?.(item, key);
  }
  return withFinal(Object.fromEntries(fields), item.final);
}

function reportImplied(item: Item, key: string, { adapter, report }: EmitContext): void {
  const message = `${adapter.title} needs no "${key}" here: it holds anyway.`;
  report(info('field-dropped', message, 'Nothing to do.', item.placeOf(key)));
}

/** For a key whose value `given` is what the host does anyway. Any other value goes by `otherwise`. */
export function impliedField(key: FieldName, given: unknown, otherwise: 'used' | 'lost' = 'lost'): FieldRule {
  return (_value, item, context) => {
    if (fieldOf(item, key) === given) reportImplied(item, key, context);
    else if (otherwise === 'lost') reportLostField(item, key, context);
    return {};
  };
}

/** For a key that is written for other readers of the file, though this host passes it over. */
export function idleField(key: string): FieldRule {
  return (value, item, context) => {
    reportLostField(item, key, context);
    return { [key]: value };
  };
}

export function renameTo(key: string): FieldRule {
  return (value) => ({ [key]: value });
}

/** A map with each key that `names` has under its new name. Any other value stays as it is. */
export function renameKeys(value: unknown, names: Readonly<Record<string, string>>): unknown {
  if (!isMap(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [lookUp(names, key) ?? key, inner]));
}

/** A table of names, for the way back. */
export function inverted(names: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(names).map(([ours, theirs]) => [theirs, ours]));
}

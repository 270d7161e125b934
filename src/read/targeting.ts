import * as v from 'valibot';
import { type Data, withValue } from '../formats/data.js';
import { validate } from '../formats/validate.js';
import { type Fields, isMap, toList, withoutEmptyKeys } from '../formats/values.js';
import type { Targeting } from '../model/items.js';
import { audienceOf } from './blocks.js';
import { checkTargetId, type Reading } from './reading.js';

/** A list, or one string with commas. */
export const textList = v.pipe(
  v.union([v.array(v.union([v.string(), v.number()])), v.string()]),
  v.transform((value) => toList(value)),
);

export const targetingEntries = {
  targets: v.optional(textList),
  layouts: v.optional(v.pipe(textList, v.array(v.picklist(['workspace', 'package'])))),
  override: v.optional(v.record(v.string(), v.record(v.string(), v.unknown()))),
};

const targetingSchema = v.looseObject(targetingEntries);

/** Takes `targets:`, `layouts:` and `override:` out of front matter or an entry. */
export function splitTargeting(data: Data<Fields>, reading: Reading): { fields: Fields } & Targeting {
  const { targets, layouts, override, ...fields } = data.value;
  if (!reading.canonical) return { fields: data.value };
  if (targets === undefined && layouts === undefined && override === undefined) return { fields };
  const typed = withoutEmptyKeys({ targets, layouts, override: withoutEmptyKeys(override) });
  const valid = validate(targetingSchema, withValue(data, typed), reading.report);
  for (const id of valid?.targets ?? []) checkTargetId(id.replace(/^!/, ''), data.at('targets'), reading);
  for (const id of Object.keys(isMap(override) ? override : {})) checkTargetId(id, data.at('override', id), reading);
  return {
    fields,
    audience: valid?.targets && audienceOf(valid.targets),
    layouts: valid?.layouts,
    overrides: valid?.override,
  };
}

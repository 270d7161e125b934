import * as v from 'valibot';

const text = v.optional(v.string());

export const pluginsSchema = v.array(
  v.union([
    v.string(),
    v.object({ path: text, git: text, ref: text, values: v.optional(v.record(v.string(), v.string())) }),
  ]),
);

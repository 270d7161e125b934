import fc from 'fast-check';

/** A seeded property. `PROPERTY_RUNS=20` tries twenty times the cases, and `PROPERTY_SEED` other ones. */
export function runsOf(count) {
  return { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: count * Number(process.env.PROPERTY_RUNS ?? 1) };
}

export function holds(arbitrary, check, count = 1000) {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { ...runsOf(count), includeErrorInReport: true },
  );
}

/** Texts put together from `pieces`. */
export function madeOf(pieces, maxLength = 8, separator = '') {
  return fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(separator));
}

/** What has a meaning in YAML, TOML or JSON. */
export const SYNTAX = [
  ...' \t\n\r"\'\\#:,-?[]{}*&!|>%@`=~.$/<(_',
  ...'\0\b\u001b\u007f\u0085\u00a0\u2028\ufeff😀é',
  ...['---', '...', '"""', "'''", ': ', ' #', '- ', '<<', '\r\n', '\\n', '\\u0041', "'control"],
  ...'a,Read,two words,no,Y,true,null,e3,1,1.10,1.2.3,0x1F,010,12:30,2026-01-02'.split(','),
];

export const anyText = fc.oneof(
  madeOf(SYNTAX, 3),
  madeOf(SYNTAX, 12),
  fc.string({ unit: 'binary' }),
  fc.string({ size: 'medium' }),
);

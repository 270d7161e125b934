// Front matter as a platform's own parser reads it.
import type { Document } from 'yaml';
import { error, type Place, type Report } from '../../base/diagnostic.js';
import { placeAt } from '../../base/place.js';
import type { Data } from '../../formats/data.js';
import libraries from '../../formats/libraries.js';
import { headOf } from '../../formats/lines.js';
import { readPlainYaml } from '../../formats/plain-yaml.js';
import { type Fields, isMap, printable } from '../../formats/values.js';
import { type Composed, compose } from '../../formats/yaml-document.js';

/** A number or a list, which the quick reader may keep as the text that was typed. */
const TYPED_VALUE = /: +[\d[]/;

/** What stands between the fences. */
const yamlOf = (text: string): string | undefined => /\n((?:[^\n]*\n)*)---\s*$/.exec(headOf(text))?.[1];

function duplicateIn(document: Document): Composed['problem'] {
  const { isMap: isYamlMap, isScalar } = libraries.yaml();
  const keys = isYamlMap(document.contents) ? document.contents.items.map(({ key }) => key).filter(isScalar) : [];
  const seen = new Set<unknown>();
  const again = keys.find(({ value }) => seen.size === seen.add(value).size);
  return again && { message: `the key "${again.value}" is there twice`, offset: again.range?.[0] ?? 0 };
}

/** As a strict parser reads it: with none of the slips that our own reader forgives. */
function readStrictly(yaml: string): { value?: unknown; problem?: Composed['problem'] } {
  const plain = TYPED_VALUE.test(yaml) ? undefined : readPlainYaml(yaml);
  if (plain) return { value: plain };
  const { document, problem = duplicateIn(document) } = compose(yaml);
  try {
    return problem ? { problem } : { value: printable(document.toJS() ?? {}) };
  } catch {
    // Too many aliases, or a merge of what is no map.
    return {};
  }
}

/** Why a strict parser cannot read the front matter of this file, if it has any. */
export function strictProblem(file: string, text: string): { message: string; at: Place } | undefined {
  const { problem } = readStrictly(yamlOf(text) ?? '');
  return problem && { message: problem.message, at: placeAt(file, text, text.indexOf('\n') + 1 + problem.offset) };
}

export function strictFields(file: string, text: string, report: Report): Data<Fields> | undefined {
  const yaml = yamlOf(text);
  const { value, problem } = yaml === undefined ? {} : readStrictly(yaml);
  if (isMap(value)) return { value, at: (key) => placeAt(file, text, text.indexOf(`\n${key}:`) + 1) };
  const message = `The skill has no valid YAML front matter${problem?.message ? `: ${problem.message}` : ''}.`;
  const hint = 'Start the file with "key: value" lines between two "---" lines, and quote values that hold ": ".';
  const at = placeAt(file, text, problem ? text.indexOf('\n') + 1 + problem.offset : 0);
  report(error('skill-frontmatter-invalid', message, hint, at));
  return undefined;
}

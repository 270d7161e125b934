import { fail, type Place } from '../base/diagnostic.js';
import { enforceLimit, enforceSize } from '../base/limits.js';
import { placeAt } from '../base/place.js';
import type { Data } from './data.js';
import { repairYaml } from './loose-yaml.js';
import { readPlainYaml } from './plain-yaml.js';
import { type KeyPath, printable } from './values.js';
import { type Composed, compose, offsetIn, Survey, toValue } from './yaml-document.js';

/** Text copied from a web page has no-break spaces in its indents and after its keys. */
export const PASTED_SPACES = /(?<![^\n])[ \u00a0]*(?:-[ \u00a0]+)?(?:[\w.-]+:\u00a0+)?/g;

export interface YamlSource {
  readonly file: string;
  /** The whole file. */
  readonly text: string;
  /** The YAML inside it, if that is not all of it, and where it starts. */
  readonly block?: { readonly text: string; readonly offset: number };
}

/** Undefined unless the YAML is so plain that it needs no parser. */
export function parsePlainYaml({ file, text, block = { text, offset: 0 } }: YamlSource): Data | undefined {
  enforceSize('dataBytes', block.text, file);
  const value = readPlainYaml(block.text);
  if (!value) return undefined;
  // Few places are ever asked for.
  const offsets = new Map<string, number>();
  const offsetOf = (path: KeyPath): number => {
    if (offsets.size === 0) readPlainYaml(block.text, offsets);
    return offsets.get(path.join('\n')) ?? offsetOf(path.slice(0, -1));
  };
  return { value, at: (...path) => placeAt(file, text, block.offset + offsetOf(path)) };
}

/** Loose YAML as a strict parser takes it, with each line in its place. */
export function loosened(typed: string): Composed & { readonly yaml: string } {
  let yaml = typed;
  let composed = compose(yaml);
  for (const tabWidth of typed.includes('\t') ? [4, 2] : [2]) {
    if (!composed.problem || composed.problem.limit === 'yamlTokens') break;
    yaml = repairYaml(typed, tabWidth, (part) => !compose(part).problem);
    if (yaml !== typed) composed = compose(yaml);
  }
  return { ...composed, yaml };
}

/** By the line at which the parser gave up. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^```/, 'Remove the ``` lines.'],
  [/["'][^"'\n]*[“”‘’]|[“”‘’][^"'\n]*["']/, 'A curly quote does not close a straight one. Type straight quotes.'],
  [
    /^[^"']*(["']).*\1[^\s,:\]}]/,
    "YAML ends a value at its closing quote. To keep the quotes, put '…' around the whole.",
  ],
  [/\[.* #/, 'YAML takes "#" for the start of a comment. Put that value in quotes.'],
  [/：/, 'Type a plain ":" and a space in place of the full-width colon.'],
];

export function parseAnyYaml({ file, text, block = { text, offset: 0 } }: YamlSource): Data {
  const typed = block.text.replace(PASTED_SPACES, (lead) => lead.replaceAll('\u00a0', ' '));
  const { yaml, document, problem } = loosened(typed);
  const above = placeAt(file, text, block.offset).line - 1;
  const placeOf = (offset: number): Place => {
    const { line, column } = placeAt(file, yaml, offset);
    return { file, text, column, line: line + above };
  };
  if (problem) {
    const conflict = yaml.search(/^<{7} /m);
    // What was never closed is found only past its end.
    const at = placeOf(conflict === -1 ? Math.min(problem.offset, yaml.trimEnd().length) : conflict);
    if (problem.limit) enforceLimit(problem.limit, Number.POSITIVE_INFINITY, at);
    if (conflict !== -1) fail('yaml-invalid', 'This is an unfinished merge, not YAML.', 'Resolve the conflict.', at);
    const lines = yaml
      .split('\n', at.line - above)
      .slice(-2)
      .reverse()
      .map((line) => line.slice(0, 400));
    const [, hint = 'Check the indentation, the quotes and brackets, and that a space follows each colon.'] =
      HINTS.find(([pattern]) => [...lines, yaml.trimStart().slice(0, 3)].some((line) => pattern.test(line))) ?? [];
    fail('yaml-invalid', `This is not valid YAML: ${problem.message}.`, hint, at);
  }
  const survey = new Survey(yaml, placeOf);
  survey.measure(document.contents);
  const at = (...path: KeyPath): Place => placeOf(offsetIn(document, path));
  return { value: printable(toValue(document, at)), at, doubts: survey.doubts };
}

/** YAML as people type it. Throws a `Failure` on what has no one reading, or is past a limit. */
export function parseYaml(source: YamlSource): Data {
  return parsePlainYaml(source) ?? parseAnyYaml(source);
}

import type { ParseError } from 'jsonc-parser';
import { fail } from '../diagnostics/diagnostic.js';
import { placeAt } from '../diagnostics/place.js';
import type { Data } from './data.js';
import libraries from './libraries.js';
import type { KeyPath } from './values.js';

/** JSON as people type it: comments and trailing commas are fine. */
export function parseJson(file: string, text: string): Data {
  const { parseTree, getNodeValue, findNodeAtLocation, printParseErrorCode } = libraries.jsonc();
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [problem] = errors;
  if (problem) {
    const cause = printParseErrorCode(problem.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    const hint = 'Check the brackets, commas and quotes here.';
    fail('json-invalid', `This is not valid JSON: ${cause}.`, hint, placeAt(file, text, problem.offset));
  }
  const offsetOf = (path: KeyPath): number => {
    const node = root && findNodeAtLocation(root, [...path]);
    if (!node) return path.length > 0 ? offsetOf(path.slice(0, -1)) : 0;
    return node.parent?.type === 'property' ? node.parent.offset : node.offset;
  };
  // The clone gives the parser's bare objects their prototype.
  return { value: root && structuredClone(getNodeValue(root)), at: (...path) => placeAt(file, text, offsetOf(path)) };
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

import type { Document, Node } from 'yaml';
import { fail, messageOf } from '../diagnostics/diagnostic.js';
import { placeAt } from '../diagnostics/place.js';
import type { Data } from './data.js';
import libraries from './libraries.js';
import type { KeyPath } from './values.js';

/** Keys whose value is text as typed, however much it looks like a number or a list. */
const TEXT_KEYS = new Set(['version', 'name', 'description', 'argument-hint']);
const LOOSE_LINE = /^(\s*(?:- +)?[\w.-]+:[ \t]+|\s*- +)([^"'|>\s].*?)\s*$/;

export interface YamlSource {
  readonly file: string;
  /** The whole file. */
  readonly text: string;
  /** The YAML inside it, if that is not all of it, and where it starts. */
  readonly block?: { readonly text: string; readonly offset: number };
}

function parseDocument(yaml: string): Document {
  return libraries.yaml().parseDocument(yaml, { prettyErrors: false, merge: true, logLevel: 'silent' });
}

function isSound(document: Document): boolean {
  try {
    document.toJS();
    return document.errors.length === 0;
  } catch {
    return false;
  }
}

/** Quotes the values that only a strict parser trips over: `a: b: c`, `[a] [b]`, `*.ts`. */
function quoteLooseValues(yaml: string): string {
  const quote = (line: string): string => {
    const [, lead, value] = LOOSE_LINE.exec(line) ?? [];
    return value === undefined || isSound(parseDocument(line.trim())) ? line : lead + JSON.stringify(value);
  };
  return yaml.split('\n').map(quote).join('\n');
}

function keepTextAsTyped(document: Document, yaml: string): void {
  const { visit, isScalar, isSeq, Scalar } = libraries.yaml();
  visit(document, {
    Pair(_, pair) {
      const { key, value } = pair;
      if (!isScalar(key) || !TEXT_KEYS.has(String(key.value))) return;
      const looksTyped = isScalar(value) ? typeof value.value === 'number' : isSeq(value) && value.flow;
      const range = (value as Node | null)?.range;
      if (looksTyped && range) pair.value = Object.assign(new Scalar(yaml.slice(range[0], range[1])), { range });
    },
  });
}

function offsetOf(document: Document, path: KeyPath): number {
  const { isMap, isSeq, isScalar } = libraries.yaml();
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    offset = ((pair?.key ?? node) as Node | undefined)?.range?.[0] ?? offset;
  }
  return offset;
}

export function parseYaml({ file, text, block = { text, offset: 0 } }: YamlSource): Data {
  let yaml = block.text;
  let document = parseDocument(yaml);
  if (!isSound(document)) {
    const repaired = quoteLooseValues(yaml);
    const second = parseDocument(repaired);
    if (!isSound(second)) {
      const [problem] = document.errors;
      const at = placeAt(file, text, block.offset + (problem?.pos[0] ?? 0));
      const hint = 'Check the indentation and the quotes on this line.';
      fail('yaml-invalid', `This is not valid YAML: ${messageOf(problem ?? 'an alias cannot be resolved')}.`, hint, at);
    }
    [yaml, document] = [repaired, second];
  }
  keepTextAsTyped(document, yaml);
  const at = (...path: KeyPath) => {
    const { line, column } = placeAt(file, yaml, offsetOf(document, path));
    return { file, text, column, line: line + placeAt(file, text, block.offset).line - 1 };
  };
  return { value: document.toJS(), at };
}

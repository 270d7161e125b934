import type { Node } from 'jsonc-parser';
import type { Data } from '../data.js';
import { parseJson } from '../json.js';
import libraries from '../libraries.js';
import { lineEndOf, type Span } from '../lines.js';
import { type Fields, isMap, type KeyPath } from '../values.js';
import type { Editor, Insertion, Step } from './editor.js';
import { indentAt, insertMember, type List, removeMember, splice } from './list.js';

const spanOf = ({ offset, length }: Node): Span => ({ start: offset, end: offset + length });
const listOf = (node: Node): List => ({ ...spanOf(node), members: (node.children ?? []).map(spanOf) });

/** Of two equal keys, the later counts. */
function indexIn(node: Node, step: Step): number {
  if (typeof step === 'number') return step;
  return node.children?.findLastIndex(({ children }) => children?.[0]?.value === step) ?? -1;
}

function onOneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(onOneLine).join(', ')}]`;
  if (!isMap(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, inner]) => `${JSON.stringify(key)}: ${onOneLine(inner)}`);
  return `{${members.join(', ')}}`;
}

/** jsonc-parser finds the places. Its own `modify` is not used, since that formats the user's neighbouring lines. */
export class JsonEditor implements Editor {
  private parsed?: { readonly text: string; readonly root?: Node };
  private readonly unit: string;

  constructor(
    private readonly file: string,
    public text: string,
  ) {
    this.unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  }

  read(): Data {
    return parseJson(this.file, this.text);
  }

  arrange(document: Fields): Fields {
    return JSON.parse(JSON.stringify(document));
  }

  hasComments(path: KeyPath): boolean {
    if (!/\/[/*]/.test(this.text)) return false;
    const inside = this.textAt(path);
    return libraries.jsonc().stripComments(inside) !== inside;
  }

  insert(parent: KeyPath, { key, value, after, before }: Insertion): void {
    const node = this.nodeAt(parent);
    if (!node) {
      const lineEnd = lineEndOf(this.text);
      this.text += `${/[^\n]$/.test(this.text) ? lineEnd : ''}{}${lineEnd}`;
    }
    if (!node || this.blankAt(parent)) {
      this.replace(parent, key === undefined ? [value] : { [key]: value });
      return;
    }
    const list = listOf(node);
    const next = before === undefined ? list.members.length : indexIn(node, before);
    const index = after === undefined ? next : indexIn(node, after) + 1;
    const label = key === undefined ? '' : `${JSON.stringify(key)}: `;
    this.text = insertMember(this.text, list, index, (indent) => label + this.render(value, indent), this.unit);
  }

  replace(path: KeyPath, value: unknown): void {
    const node = this.nodeAt(path);
    if (!node) return;
    const indent = indentAt(this.text, (node.parent?.type === 'property' ? node.parent : node).offset);
    this.put(node, this.render(value, indent).replaceAll('\n', lineEndOf(this.text)));
  }

  remove(path: KeyPath): void {
    const parent = this.nodeAt(path.slice(0, -1));
    if (parent) this.text = removeMember(this.text, listOf(parent), indexIn(parent, path.at(-1) ?? ''));
  }

  blankAt(path: KeyPath): string | undefined {
    const typed = this.textAt(path);
    return /^([{[]\s*[}\]])?$/.test(typed) ? typed : undefined;
  }

  restoreBlank(path: KeyPath, blank: string): void {
    const node = this.nodeAt(path);
    if (!node || !this.blankAt(path)) return;
    if (blank !== '') this.put(node, blank);
    else this.text = this.text.slice(0, node.offset) + this.text.slice(node.offset + node.length).replace(/^\r?\n/, '');
  }

  private put({ offset, length }: Node, text: string): void {
    this.text = splice(this.text, offset, offset + length, text);
  }

  private render(value: unknown, indent?: string): string {
    if (indent === undefined) return onOneLine(value);
    return JSON.stringify(value, null, this.unit).replaceAll('\n', `\n${indent}`);
  }

  private textAt(path: KeyPath): string {
    const node = this.nodeAt(path);
    return node ? this.text.slice(node.offset, node.offset + node.length) : '';
  }

  private nodeAt(path: KeyPath): Node | undefined {
    const { text } = this;
    if (this.parsed?.text !== text)
      this.parsed = { text, root: libraries.jsonc().parseTree(text, [], { allowTrailingComma: true }) };
    return path.reduce((node: Node | undefined, step) => {
      const member = node?.children?.[indexIn(node, step)];
      return member?.type === 'property' ? member.children?.[1] : member;
    }, this.parsed.root);
  }
}

import { info, type Place, warning } from '../../base/diagnostic.js';
import { placeAt, placeOfText } from '../../base/place.js';
import { lineStart, type Span } from '../../formats/lines.js';
import { partAt } from '../../formats/markdown.js';
import type { EmitContext } from '../../model/contract.js';
import type { Document } from '../../model/items.js';
import type { Linking, TextReference, Wording } from '../../model/references.js';
import { NO_NAMES } from '../../read/references/lexicon.js';
import { type Scan, scanText } from '../../read/references/scan.js';
import type { BodyStyle } from './style.js';
import { wordingFor } from './wording.js';

export type Edit = Span & { readonly text: string };

/** A text on its way from the source file `from` to the output file `to`. */
export interface Route {
  readonly from: string;
  readonly to: string;
  readonly at: Place;
  /** The item that it belongs to, and the output's folder of that. */
  readonly owner?: { readonly item: Document; readonly folder: string };
  /** Default: a page, which the model opens itself. */
  readonly part?: 'body' | 'field';
  readonly style?: BodyStyle;
}

/** For a context that was made by hand. */
export const NO_LINKING: Linking = { lexicon: NO_NAMES, settled: () => undefined, textAt: () => undefined };

export function scanIn(text: string, { linking = NO_LINKING }: EmitContext): Scan {
  return scanText(text, linking.lexicon);
}

/** One text while its references are spelt for one host. */
export class Page {
  readonly references: readonly TextReference[];
  readonly style: BodyStyle;
  readonly wording: Wording;
  /** In order. */
  edits: Edit[] = [];
  /** Sentences for the model. */
  readonly advice = new Set<string>();
  /** The names for which it gets the same advice. */
  readonly lacking = new Map<string, Set<string>>();
  /** The texts of files that go at the end, by the name that the text gives them. */
  readonly attached = new Map<string, string>();
  private readonly scan: Scan;

  constructor(
    readonly text: string,
    readonly route: Route,
    readonly context: EmitContext,
  ) {
    this.scan = scanIn(text, context);
    this.references = this.scan.references;
    this.style = route.style ?? {};
    this.wording = wordingFor(route.owner?.item.kind, route.to, context);
  }

  /** The package was written for this very host, and is packed for it again. */
  get isAtHome(): boolean {
    const { adapter, layout, package: source } = this.context;
    return (
      layout === 'package' &&
      [adapter.id, ...(adapter.package?.alsoTakes ?? [])].includes(this.route.owner?.item.format ?? source.format ?? '')
    );
  }

  /** It is about writing plugins, so Claude Code's words in it are its subject. */
  get teaches(): boolean {
    const { owner, part } = this.route;
    return this.scan.samples.size > 0 || (!part && !!owner && scanIn(owner.item.body, this.context).samples.size > 0);
  }

  blockAt({ start }: Span): Span | undefined {
    return partAt('codeBlocks', this.text, start);
  }

  codeSpanAt({ start }: Span): Span | undefined {
    return partAt('codeSpans', this.text, start);
  }

  isInSample(span: Span): boolean {
    return this.scan.samples.size > 0 && this.scan.samples.has(this.blockAt(span)?.start ?? -1);
  }

  /** A block of config or Markdown shows what to write; one of shell is there to be run. */
  isInConfig(span: Span): boolean {
    const block = this.blockAt(span);
    return !!block && /^[`~]+ *(jsonc?|ya?ml|toml|markdown|md)\b/.test(this.text.slice(block.start, block.start + 20));
  }

  typed({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  replace({ start, end }: Span, text: string): void {
    if (text !== this.text.slice(start, end)) this.edits.push({ start, end, text });
  }

  placeOf(span: Span): Place {
    const { text, route } = this;
    const { file, text: whole } = route.at;
    if (whole === undefined || route.part === 'field') return placeOfText(route.at, this.typed(span));
    const shifted = whole.length - text.length + span.start;
    if (shifted >= 0 && whole.startsWith(text.slice(span.start, span.end + 40), shifted))
      return placeAt(file, whole, shifted);
    // Blocks or variables have changed the text, so its line is looked for.
    const lead = text.slice(Math.max(lineStart(text, span.start), span.start - 200), span.start);
    const found = whole.indexOf(lead + this.typed(span));
    return found === -1 ? placeOfText(route.at, this.typed(span)) : placeAt(file, whole, found + lead.length);
  }

  /** Notes a reference that is not spelt anew. `why` goes on from it, as in "is only a sample". */
  keep(span: Span, why: string, hint = 'Nothing to do.'): void {
    this.context.report(info('reference-kept', `"${this.typed(span)}" ${why}.`, hint, this.placeOf(span)));
  }

  reword(span: Span, message: string): void {
    this.context.report(info('placeholder-reworded', message, 'Nothing to do.', this.placeOf(span)));
  }

  keepSample(span: Span): void {
    if (!this.wording.isClaudeCode || this.context.layout === 'workspace')
      this.keep(span, 'stays as it is, since the page shows how to write a plugin');
  }

  /** Warns of one that breaks its item, or widens its power. */
  warn(span: Span, why: string, hint: string): void {
    this.context.report(warning('reference-broken', `"${this.typed(span)}" ${why}.`, hint, this.placeOf(span)));
  }

  /** Tells the model what to do in place of the tool `name`. */
  lack(name: string, instead: string): void {
    this.lacking.set(instead, (this.lacking.get(instead) ?? new Set<string>()).add(name));
  }
}

import { attempt, info, warning } from '../../base/diagnostic.js';
import type { EmitContext, Emitter } from '../../model/contract.js';
import type { Item, Kind } from '../../model/items.js';
import { dropped, type Emitted, type ItemOutcome, type ItemResult } from '../../model/output.js';
import type { Trace } from '../trace.js';
import { Books } from './books.js';

const NOUNS: Partial<Record<Kind, string>> = {
  instructions: 'instructions file',
  mcp: 'MCP server',
  lsp: 'LSP server',
  permission: 'permission rule',
};

export function nounOf(kind: Kind): string {
  return NOUNS[kind] ?? kind;
}

const FOR_OTHERS = 'If the rest depends on it, tell the users of this target how to do without it.';
const FOLDED: Emitted = { outcome: 'adapted', reason: 'as the skill of its name, which it only loads' };

/** Runs one kind's emitter, gives each item its outcome, and reports each item and field that is lost. */
export function emitKind(
  emitter: Emitter<Kind>,
  items: readonly Item[],
  given: EmitContext,
  trace?: Trace,
): ItemResult[] {
  if (items.length === 0) return [];
  const books = new Books();
  const context = { ...given, account: books.account };
  const during = <T>({ source }: Item, work: () => T): T => (trace ? trace.during(source, work) : work());
  for (const { source } of 'each' in emitter ? [] : items) trace?.tie(source);
  const emitted: readonly (Emitted | undefined)[] =
    'each' in emitter
      ? items.map((item) =>
          item.isFolded ? FOLDED : during(item, () => attempt(context.report, () => emitter.each(item, context))),
        )
      : (attempt(context.report, () => emitter.together(items, context)) ?? []);
  return items.map((item, index) => {
    const result = emitted[index] ?? dropped('it has an error');
    const outcome = result.outcome ?? (emitter.adapted ? 'adapted' : 'native');
    if (outcome === 'dropped' && emitted[index]) {
      const canBeLimited = context.package.format === undefined && item.kind !== 'permission';
      const hint =
        result.hint ??
        (canBeLimited ? `If that is intended, give it "targets: ['!${context.adapter.id}']".` : FOR_OTHERS);
      // A server with no address yet works in no host, so nothing is lost with it.
      const create = item.kind === 'mcp' && item.fields.url === '' ? info : warning;
      context.report(create('item-dropped', `This ${nounOf(item.kind)} is left out: ${result.reason}.`, hint, item.at));
    }
    const reason = result.reason ?? (outcome === 'adapted' ? emitter.adapted : undefined);
    // Not with `...`, for the reason that `forTarget` gives.
    const settled = Object.assign({}, result, { item, outcome, reason });
    if (outcome !== 'dropped' && !item.isFolded) during(item, () => books.close(settled, emitter, context));
    return settled;
  });
}

export function outcomeOf({ item: { kind, name }, outcome, reason }: ItemResult, context: EmitContext): ItemOutcome {
  const row = { target: context.adapter.id, package: context.package.meta.name, kind, name, outcome };
  return reason ? { ...row, reason } : row;
}

import { attempt, info, type Report, warning } from '../diagnostics/diagnostic.js';
import { joinPath } from '../files/names.js';
import type { OutputFile } from '../files/tree.js';
import { lookUp } from '../formats/values.js';
import { type Item, KINDS, type Kind, type LayoutName, type ResolvedAsset } from '../model/items.js';
import type { Package, ResolvedPackage } from '../model/package.js';
import { Resolver, type Surroundings } from '../resolve/resolve.js';
import { withTheirNeeds } from './carry.js';
import type { Adapter } from './contract.js';
import type { EmitContext, Emitter } from './emitter.js';
import { createLocator } from './locator.js';
import { emitterFor, settleNames } from './names.js';
import type { Options } from './options.js';
import { dropped, type Emitted, type ItemOutcome, type ItemResult, type Output } from './output.js';

export const DEFAULT_VERSION = '1.0.0';

export interface Target {
  readonly adapter: Adapter;
  readonly options: Options;
}

export interface EmitRequest {
  readonly source: Package;
  readonly target: Target;
  readonly layout: LayoutName;
  readonly surroundings: Surroundings;
  readonly neighbours?: readonly Adapter[];
  readonly home?: string;
}

/** All that one package becomes for one target. */
export interface Emission {
  readonly context: EmitContext;
  readonly results: readonly ItemResult[];
  readonly finish: Output;
  /** The package files that go along. */
  readonly files: readonly OutputFile[];
  readonly outcomes: readonly ItemOutcome[];
}

function emitKind(emitter: Emitter<Kind>, items: readonly Item[], context: EmitContext): ItemResult[] {
  if (items.length === 0) return [];
  const emitted: readonly (Emitted | undefined)[] =
    'each' in emitter
      ? items.map((item) => attempt(context.report, () => emitter.each(item, context)))
      : (attempt(context.report, () => emitter.together(items, context)) ?? []);
  return items.map((item, index) => {
    const result = emitted[index] ?? dropped('it has an error');
    const outcome = result.outcome ?? (emitter.adapted ? 'adapted' : 'native');
    if (outcome === 'dropped' && emitted[index]) {
      const hint = result.hint ?? `If that is intended, leave ${context.adapter.id} out of its "targets".`;
      context.report(warning('item-dropped', `This ${item.kind} item is left out: ${result.reason}.`, hint, item.at));
    }
    return { ...result, item, outcome, reason: result.reason ?? (outcome === 'adapted' ? emitter.adapted : undefined) };
  });
}

function reportForeign(source: Package, hosts: readonly string[], report: Report): void {
  for (const { host, file, path } of source.files) {
    if (!host || hosts.includes(host)) continue;
    const at = { file: file.origin, line: 1, column: 1 };
    report(info('file-omitted', `${path} is left out: only ${host} understands it.`, 'Nothing to do.', at));
  }
  if (!source.format || hosts.includes(source.format)) return;
  for (const key of Object.keys(lookUp(source.meta.override, source.format) ?? {})) {
    report(
      info(
        'field-dropped',
        `The manifest's "${key}" is left out: only ${source.format} understands it.`,
        'Nothing to do.',
        source.placeOf(key),
      ),
    );
  }
}

export function emitPackage(request: EmitRequest, log: Report): Emission {
  const { source, layout: layoutName, surroundings, neighbours = [], home } = request;
  const { adapter, options } = request.target;
  const layout = adapter[layoutName];
  if (!layout) throw new Error(`${adapter.id} has no ${layoutName} layout`);
  const report: Report = (diagnostic) => log({ ...diagnostic, target: adapter.id });
  const hosts = [...(layout.alsoTakes ?? []), adapter.id];
  const hostFolder = layoutName === 'workspace' ? adapter.workspace?.folder : undefined;
  const root = hostFolder === undefined ? '' : joinPath(hostFolder || '.agents', 'agloom', source.meta.name);

  const resolver = new Resolver(source, adapter.id, layoutName, surroundings);
  const resolved = source.items.flatMap((item) => resolver.item(item, log) ?? []);
  const items = settleNames(resolved, layout.emit, source.format !== undefined, report);
  const itemsOf = (kind: Kind): Item[] => items.filter((item) => item.kind === kind);
  const offered = source.files
    .filter(({ host }) => !host || hosts.includes(host))
    .map((file) => resolver.asset(file, log));
  if (layoutName === 'package') reportForeign(source, hosts, report);

  const resolvedPackage: ResolvedPackage = {
    meta: source.meta,
    placeOf: source.placeOf,
    format: source.format,
    base: source.base,
    version: source.meta.version ?? DEFAULT_VERSION,
    final: Object.assign({}, ...hosts.map((host) => lookUp(source.meta.override, host))),
    items,
    names: Object.fromEntries(KINDS.map((kind) => [kind, new Set(itemsOf(kind).map(({ name }) => name))])) as never,
    files: offered,
  };
  const used = new Set<ResolvedAsset>();
  const context: EmitContext = {
    adapter,
    layout: layoutName,
    options,
    package: resolvedPackage,
    root,
    neighbours,
    home,
    report,
    locate(path) {
      const location = locate(path);
      for (const file of location?.needs ?? []) used.add(file);
      return location?.path;
    },
    resolveFor: (item, target) =>
      new Resolver(source, target, layoutName, surroundings).item(item.source, log) as never,
  };

  const files = offered.filter((file) => {
    const reason = layoutName === 'package' ? adapter.package?.omit?.(file, context) : undefined;
    if (reason) report(info('file-omitted', `${file.path} is left out: ${reason}.`, 'Nothing to do.', file.at));
    return !reason;
  });
  const isPublished = (file: ResolvedAsset): boolean => Boolean(hostFolder && file.inWorkspace);
  const placeFile = (file: ResolvedAsset): string => joinPath(isPublished(file) ? (hostFolder ?? '') : root, file.path);
  const base = layoutName === 'workspace' ? source.base : undefined;
  const locate = createLocator({ items, emitters: layout.emit, files, root, base, placeFile });

  const results = KINDS.flatMap((kind) => emitKind(emitterFor(layout.emit, kind), itemsOf(kind), context));
  const finish = attempt(report, () => layout.finish?.(results, context)) ?? {};
  const carried =
    layoutName === 'package' ? files : new Set([...files.filter(isPublished), ...withTheirNeeds(used, files)]);
  return {
    context,
    results,
    finish,
    files: [...carried].map((file) => ({ path: placeFile(file), content: file.content, executable: file.executable })),
    outcomes: results.map(({ item: { kind, name }, outcome, reason }) => ({
      target: adapter.id,
      package: source.meta.name,
      kind,
      name,
      outcome,
      ...(reason && { reason }),
    })),
  };
}

import { attempt, forTarget, info, type Report } from '../../base/diagnostic.js';
import { joinPath } from '../../base/paths.js';
import type { OutputFile } from '../../base/tree.js';
import { lookUp } from '../../formats/values.js';
import { itemsNeededBy, sourceFilesOf } from '../../kit/hooks/reading.js';
import type { Adapter, EmitContext, PackageLayout, WorkspaceLayout } from '../../model/contract.js';
import { wordingOf } from '../../model/contract.js';
import { type Item, isFor, KINDS, type LayoutName, type ResolvedAsset, type SourceItem } from '../../model/items.js';
import type { Options } from '../../model/options.js';
import type { ItemOutcome, ItemResult, Output } from '../../model/output.js';
import type { Package, ResolvedPackage } from '../../model/package.js';
import { isScenarioFile } from '../../read/scenario-files.js';
import { withDataFolder } from '../link/launches.js';
import type { Renames } from '../link/renames.js';
import { LinkStage } from '../link/stage.js';
import { filesNeededBy, reportAbsentLibraries, runningItems } from '../programs/needs.js';
import { Programs } from '../programs/programs.js';
import { Repairs } from '../programs/startable.js';
import { Resolver, type Surroundings } from '../resolve/resolve.js';
import type { Trace } from '../trace.js';
import { reportAbsentDependencies } from './books.js';
import { Cargo } from './cargo.js';
import { reportForeign } from './foreign.js';
import { createLocator } from './locator.js';
import { emitterFor, faceOf, settleNames } from './names.js';
import { emitKind, outcomeOf } from './results.js';
import { Roster } from './roster.js';

const PERSONAL_TEXT = /^[A-Z]+\.local\.md$|(^|\/)(AGLOOM\.local\.md$|\.agloom\.local\/)/;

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
  /** The workspace's packages, lowest priority first. */
  readonly layers?: readonly Package[];
  readonly neighbours?: readonly Adapter[];
  /** Items that are to stay out, each with the reason. Whoever decided so reports it. */
  readonly leftOut?: ReadonlyMap<SourceItem, string>;
  /** New names, beside those that the emitters ask for. */
  readonly renames?: Renames;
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

const unheard: Report = () => {};

/** One package on its way to one target. */
class PackageEmitter {
  private readonly layout: WorkspaceLayout | PackageLayout;
  private readonly hostFolder?: string;
  private readonly root: string;
  private readonly trace?: Trace;
  private readonly report: Report;
  private readonly roster: Roster;
  /** Those to emit. */
  private readonly items: readonly Item[];
  private readonly files: readonly ResolvedAsset[];
  private readonly programs: Programs;
  private readonly cargo: Cargo;
  private readonly context: EmitContext;

  constructor(
    private readonly request: EmitRequest,
    private readonly log: Report,
  ) {
    const { source, target, layout: layoutName, surroundings } = request;
    const { adapter } = target;
    const layout = adapter[layoutName];
    if (!layout) throw new Error(`${adapter.id} has no ${layoutName} layout`);
    const hosts = [...(layout.alsoTakes ?? []), adapter.id];
    const { trace } = surroundings;
    const report: Report = (diagnostic) => {
      trace?.heed(diagnostic);
      log(forTarget(diagnostic, adapter.id));
    };
    this.layout = layout;
    this.trace = trace;
    this.report = report;
    this.hostFolder = 'folder' in layout ? layout.folder : undefined;
    this.root = this.hostFolder === undefined ? '' : joinPath(this.hostFolder || '.agents', 'agloom', source.meta.name);
    const resolver = this.resolverFor(adapter.id);
    resolver.checkVariables(log);
    const roster = new Roster(source.items, adapter.id, (item) => resolver.item(item, unheard), trace);
    this.roster = roster;
    const items = settleNames(this.resolveAwake(resolver), layout.emit, source, report, request.renames, trace);
    roster.seat(items);
    const files = source.files
      .filter((file) => !file.excluded && (!file.host || hosts.includes(file.host)) && !isScenarioFile(file))
      .filter(({ except }) => !except?.includes(adapter.id))
      .map((file) => resolver.asset(file, log));
    const wording = wordingOf(adapter, layoutName);
    this.programs = new Programs(items, files, () =>
      roster.including((footprint) => footprint.files.some((file) => !/\.md$/i.test(file))),
    );
    const repairs = new Repairs(this.programs, layoutName === 'workspace' ? { isOwn: this.isOwn } : undefined);
    this.items = items.map((item) => withDataFolder(repairs.ofItem(item), source.meta.name, wording, report));
    roster.seat(this.items);
    if (layoutName === 'package') reportForeign(source, hosts, report);

    const all = repairs.of(files);
    this.context = this.contextWith(this.describe(hosts, all), resolver);
    this.files = all.filter((file) => {
      const isPersonal = layoutName === 'package' && PERSONAL_TEXT.test(file.path);
      const reason = isPersonal ? 'it is personal' : 'omit' in layout && layout.omit?.(file, this.context);
      if (reason) report(info('file-omitted', `${file.path} is left out: ${reason}.`, 'Nothing to do.', file.at));
      return !reason;
    });
    this.cargo = new Cargo(this.files, (file) => this.placeFile(file));
  }

  emit(): Emission {
    const { context, trace } = this;
    const { leftOut, source, layers } = this.request;
    const wanted = leftOut ? this.items.filter((item) => !leftOut.has(item.source)) : this.items;
    if (trace) this.showTo(trace);
    const results = KINDS.flatMap((kind) =>
      emitKind(
        emitterFor(this.layout.emit, kind),
        wanted.filter((item) => item.kind === kind),
        context,
        trace,
      ),
    );
    for (const item of leftOut ? this.items : []) {
      const reason = leftOut?.get(item.source);
      if (reason) results.push({ item, outcome: 'dropped', reason });
    }
    for (const path of trace?.noted(this.topic) ?? []) context.locate(path);
    const finish = attempt(context.report, () => this.layout.finish?.(results, context)) ?? {};
    if (source === layers?.at(-1)) reportAbsentDependencies(layers, context);
    const always = this.files.filter((file) => this.hostFolder === undefined || this.isPublished(file));
    const carried = this.cargo.files(always, context);
    const placed = new Set(carried.map(({ path }) => path));
    const files = [...carried, ...this.forScripts(results).filter(({ path }) => !placed.has(path))];
    return { context, results, finish, files, outcomes: results.map((result) => outcomeOf(result, context)) };
  }

  /** Whether the package is the project's own source, as against one that was made to be installed. */
  private get isOwn(): boolean {
    return this.request.source.base !== undefined && this.request.surroundings.home === undefined;
  }

  /** Tells this package and target from the others of a build. */
  private get topic(): string {
    const { surroundings, source, target } = this.request;
    return `${surroundings.folder ?? ''} ${source.meta.name} ${target.adapter.id}`;
  }

  private resolveAwake(resolver: Resolver): Item[] {
    const { trace, log } = this;
    if (!trace) return this.roster.awake.flatMap((source) => resolver.item(source, log) ?? []);
    const report: Report = (diagnostic) => {
      trace.heed(diagnostic);
      log(diagnostic);
    };
    return this.roster.awake.flatMap((source) => trace.during(source, () => resolver.item(source, report)) ?? []);
  }

  /** Tells the trace what an item's emitter can see of the rest, and which items the scripts tie. */
  private showTo(trace: Trace): void {
    const { id } = this.request.target.adapter;
    const kinds = new Set<string>();
    trace.facts.push(this.topic, ...this.files.map(({ path }) => path));
    for (const item of this.items) {
      const emitter = emitterFor(this.layout.emit, item.kind);
      const footprint = trace.footprintOf(item.source);
      if (footprint) {
        footprint.targets.push(id);
        footprint.face += faceOf(item, emitter);
        if (item.name !== item.source.name || this.programs.launches.has(item.source)) trace.tie(item.source);
      } else kinds.add(`${item.kind} ${emitter.path?.(item) ?? item.path}`);
    }
    trace.facts.push(...kinds);
    for (const { path } of this.programs.scripts) this.roster.tieOwnersOf(path);
  }

  /** What a workspace gets because the scripts that run there may read it. */
  private forScripts(results: readonly ItemResult[]): OutputFile[] {
    const { programs, roster } = this;
    const running = runningItems(results, this.cargo.used, programs);
    const isWorkspace = this.hostFolder !== undefined;
    // A project's own scripts find its libraries.
    if (!isWorkspace || !this.isOwn) for (const item of running) reportAbsentLibraries(item, programs, this.report);
    const scripts = isWorkspace ? running.flatMap((item) => programs.scriptsOf(item)) : [];
    if (scripts.length === 0) return [];
    const items = itemsNeededBy(scripts, roster.outline).flatMap((each) =>
      'source' in each ? each : (roster.itemOf(each) ?? []),
    );
    return [...filesNeededBy(scripts, this.files), ...items.flatMap(sourceFilesOf)].map(
      ({ path, content, executable }) => ({ path: joinPath(this.root, path), content, executable }),
    );
  }

  private describe(hosts: readonly string[], files: readonly ResolvedAsset[]): ResolvedPackage {
    const { roster, trace } = this;
    const { source, target } = this.request;
    const meta = { ...source.meta, ...lookUp(source.hostMeta, target.adapter.id) };
    const { placeOf, format, base, mentions, chosen } = source;
    let items: ResolvedPackage['items'] | undefined;
    let names: ResolvedPackage['names'] | undefined;
    return {
      meta,
      placeOf,
      format,
      base,
      mentions,
      chosen,
      version: meta.version ?? DEFAULT_VERSION,
      final: Object.assign({}, ...hosts.map((host) => lookUp(meta.override, host))),
      get items() {
        trace?.tie();
        items ??= roster.including(() => true);
        return items;
      },
      get names() {
        names ??= roster.names();
        return names;
      },
      files,
    };
  }

  private resolverFor(id: string): Resolver {
    const { source, target, layout, surroundings, neighbours = [] } = this.request;
    return new Resolver(source, id, layout, surroundings, [target.adapter, ...neighbours]);
  }

  private contextWith(resolved: ResolvedPackage, resolver: Resolver): EmitContext {
    const { source, target, layout, surroundings, layers = [source], neighbours = [], leftOut } = this.request;
    const { roster, trace, topic } = this;
    let locate: ReturnType<typeof createLocator> | undefined;
    // An emitter may ask for them once for each of thousands of items.
    const sources = new Map<string, readonly SourceItem[]>();
    return {
      ...target,
      linking: new LinkStage({
        source,
        layers: this.request.layers,
        roster,
        trace,
        files: () => this.files,
        isLeftOut: (item) => Boolean(leftOut?.has(item)),
        resolve: (item) => resolver.item(item, unheard),
      }),
      layout,
      package: resolved,
      root: this.root,
      neighbours,
      home: surroundings.home,
      report: this.report,
      locate: (path) => {
        locate ??= createLocator({
          itemsAround: (each) => roster.around(each),
          emitters: this.layout.emit,
          files: this.files,
          root: this.root,
          neighbours,
          base: layout === 'workspace' ? source.base : undefined,
          folder: surroundings.folder,
          placeFile: (file) => this.placeFile(file),
        });
        const location = locate(path);
        if (location?.needs.length) {
          this.cargo.load(path, location);
          trace?.note(topic, path);
        }
        return location?.path;
      },
      scriptsOf: (item) => this.programs.scriptsOf(item),
      sourcesOf: (kind) => {
        const isOwn = (item: SourceItem): boolean => item.kind === kind && isFor(item.audience, target.adapter.id);
        const found = sources.get(kind) ?? layers.toReversed().flatMap(({ items }) => items.filter(isOwn));
        sources.set(kind, found);
        trace?.read(kind);
        return [...found] as never;
      },
      resolveFor: (item, id) => this.resolverFor(id).item(item.source, this.log) as never,
    };
  }

  private isPublished(file: ResolvedAsset): boolean {
    return Boolean(this.hostFolder && file.inWorkspace);
  }

  private placeFile(file: ResolvedAsset): string {
    if ('place' in this.layout && this.layout.place) return this.layout.place(file);
    return joinPath(this.isPublished(file) ? (this.hostFolder ?? '') : this.root, file.path);
  }
}

export function emitPackage(request: EmitRequest, log: Report): Emission {
  return new PackageEmitter(request, log).emit();
}

import { attempt, error, info, type Report } from '../../base/diagnostic.js';
import { folderOf, joinPath } from '../../base/paths.js';
import { placeOfText, startOf } from '../../base/place.js';
import { closest } from '../../base/suggest.js';
import { textOf } from '../../formats/text.js';
import { type Fields, getOrMake, lookUp, mapStrings, mapValues } from '../../formats/values.js';
import type { Adapter } from '../../model/contract.js';
import {
  type Asset,
  type Item,
  isFor,
  type Kind,
  type LayoutName,
  type ResolvedAsset,
  type Segments,
  type SourceItem,
} from '../../model/items.js';
import type { Environment } from '../../model/registry.js';
import type { Trace } from '../trace.js';
import { fillFile } from './fill-file.js';
import { folderNames, folderValue, isPortable, type Site } from './folders.js';
import { fitInclude, type Including, openInclude } from './includes.js';
import { type Evaluate, interpolate, type Reference } from './references.js';
import { reportBakedSecrets, reportSensitiveText } from './secrets.js';
import { type Layer, Variables } from './variables.js';

const PROJECT_VARIABLE = '${CLAUDE_PROJECT_DIR}';
const PROJECT_BEFORE_FOLDER = /(?<!\\)\$\{agloom:PROJECT_DIR\}\/(?=\$\{agloom:(\w+)\}(\S*))/g;
const TEXT_FIELD = /^(name|description|version|argument-hint|model)$/;

/** What a run knows beyond its packages. */
export interface Surroundings {
  readonly projectDir: string;
  readonly env: Environment;
  /** Every adapter that could be named, configured or not. */
  readonly adapters: readonly Adapter[];
  /** The user's home, under `build --global`. */
  readonly home?: string;
  /** Whether there is a file at this absolute path. Absent where there is no disk. */
  readonly exists?: (file: string) => boolean;
  /** Whether git ignores the file at this path of the project, so that a clone lacks it. */
  readonly isIgnored?: (path: string) => boolean;
  /** The text at this path of the project, if every clone has it. */
  readonly projectText?: (path: string, report?: Report) => string | undefined;
  /** Paste scoped rules whole into the instructions of a host that has none. */
  readonly inlineRules?: boolean;
  /** Give up a host's usual instruction file where that spares another host a repeat. */
  readonly loadOnce?: boolean;
  /** For a sub-folder's source: that folder, from the root of the whole project. */
  readonly folder?: string;
  /** Name the source in each workspace file. */
  readonly marks?: boolean;
  /** Notes what each item has to do with the rest, and knows those that rest. */
  readonly trace?: Trace;
}

/** A text on its way to the output. */
interface Origin extends Including {
  /** Set where the text is an item's body, or a field that starts a process. */
  readonly kind?: Kind;
  /** A skill's own files, which it may include too. */
  readonly beside?: readonly Asset[];
}

/** `override.<id>.name` renames a command's file. With a slash in front it is the whole name, and no key of the file. */
function commandName(own: string, { name, ...final }: Fields): Partial<Pick<Item, 'name' | 'final' | 'isNamedWhole'>> {
  if (typeof name !== 'string') return {};
  return name.startsWith('/')
    ? { name: name.slice(1), final, isNamedWhole: true }
    : { name: joinPath(folderOf(own), name) };
}

/** `override.<id>.file` gives a rule a file of that name in the host's own folder. */
function ruleName({ file, ...final }: Fields): ReturnType<typeof commandName> {
  return typeof file === 'string' && file !== '' ? { name: file, final, isNamedWhole: true } : {};
}

/** By package, the items that are the same for every target, and so are resolved once. */
const common = new WeakMap<Layer, Map<SourceItem, Item>>();

/** A custom adapter may change the item that it is given, and that must not reach another target. */
function copyOf(item: Item): Item {
  const copy = { ...item, fields: { ...item.fields }, final: {} } as Item;
  return copy.kind === 'skill' ? { ...copy, files: copy.files.map((file) => ({ ...file })) } : copy;
}

/** Applies one target's `targets:`, `override:`, blocks and variables to one package. */
export class Resolver {
  private readonly site: Site;
  private readonly variables: Variables;
  private readonly common: Map<SourceItem, Item>;
  /** The item at hand has a block or a variable. */
  private isParticular = false;

  constructor(
    private readonly source: Layer,
    target: string,
    layout: LayoutName,
    private readonly surroundings: Surroundings,
    /** The targets that are built into the same workspace. */
    hosts: readonly Adapter[] = [],
  ) {
    this.site = { source, target, layout, adapters: surroundings.adapters, hosts, home: surroundings.home };
    this.variables = new Variables(source, surroundings.env);
    this.common = getOrMake(common, source, () => new Map());
  }

  /** Reports what is wrong with the package's variables, used or not. */
  checkVariables(report: Report): void {
    this.variables.check(report);
  }

  /** Undefined if the item is not for this target or layout. */
  item(source: SourceItem, report: Report): Item | undefined {
    const { target, layout } = this.site;
    if (!isFor(source.audience, target) || source.layouts?.includes(layout) === false) return undefined;
    const override = lookUp(source.overrides, target);
    const known = override ? undefined : this.common.get(source);
    if (known) return copyOf(known);
    this.isParticular = false;
    const item = this.resolve(source, override ?? {}, report);
    if (override || this.isParticular || !('segments' in source)) return item;
    this.common.set(source, item);
    return copyOf(item);
  }

  private resolve(source: SourceItem, override: Fields, report: Report): Item {
    const { audience, layouts, overrides, ...shared } = source;
    const kept = Object.fromEntries(Object.entries(source.fields).filter(([key]) => !Object.hasOwn(override, key)));
    const final = this.fields(override, source, report);
    const item = { ...shared, source, final, fields: this.fields(kept, source, report) };
    if (!('segments' in source)) return item as Item;
    const { kind, path, at, name } = source;
    const files = source.kind === 'skill' ? source.files : undefined;
    const beside = files?.map((file) => ({ ...file, path: joinPath(folderOf(path), file.path) }));
    return {
      ...item,
      ...(kind === 'command' && commandName(name, final)),
      ...(kind === 'rule' && ruleName(final)),
      body: this.fill(this.select(source.segments), { kind, path, at, beside }, report),
      ...(files && { files: files.map((file) => this.asset(file, report, folderOf(path), beside)) }),
    } as Item;
  }

  /** `folder` is where the asset's path starts, from the package root. */
  asset({ file, segments, ...rest }: Asset, report: Report, folder = '', beside?: readonly Asset[]): ResolvedAsset {
    const resolved = { ...rest, at: startOf(file.origin), executable: file.executable };
    if (!segments) return { ...resolved, content: file };
    const selected = this.select(segments);
    if (this.source.format) return { ...resolved, content: selected };
    const origin = { path: joinPath(folder, rest.path), at: startOf(file.origin, textOf(file)), beside };
    return { ...resolved, content: fillFile(rest.path, this.anchored(selected), this.evaluator(origin, report)) };
  }

  private select(segments: Segments): string {
    const { target } = this.site;
    this.isParticular ||= segments.some(({ audience }) => audience);
    return segments.reduce((text, segment) => (isFor(segment.audience, target) ? text + segment.text : text), '');
  }

  private fields(fields: Fields, item: SourceItem, report: Report): Fields {
    const { kind, path, at } = item;
    if (this.source.format || kind === 'permission') return fields;
    if (!('segments' in item)) {
      reportBakedSecrets(item, fields, { variables: this.variables, layout: this.site.layout }, report);
      return mapStrings(fields, (text) => this.fill(text, { kind, path, at }, report));
    }
    // The source's own values, which are then parsed once for all targets.
    if (!JSON.stringify(fields).includes('${')) return fields;
    return mapValues(fields, (value, key) => {
      const filled = mapStrings(value, (text) => this.fill(text, { path, at }, report));
      // An unquoted `temperature: ${values:heat}` is the number that it would be if typed there.
      const isTyped =
        typeof filled === 'string' && filled !== value && /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(filled);
      return isTyped && !TEXT_FIELD.test(key) && at.text?.includes(`${key}: ${value}`) ? JSON.parse(filled) : filled;
    });
  }

  private fill(text: string, origin: Origin, report: Report): string {
    if (this.source.format || !text.includes('${')) return text;
    return interpolate(this.anchored(text), this.evaluator(origin, report));
  }

  /** Takes `${agloom:PROJECT_DIR}/` off each folder that does not lie in the project. */
  private anchored(text: string): string {
    return text.replace(PROJECT_BEFORE_FOLDER, (prefix, name: string, after: string) =>
      /^[$~]/.test(folderValue(name, after, this.site) ?? '') ? '' : prefix,
    );
  }

  private evaluator(from: Origin, report: Report): Evaluate {
    const origin = { spent: { count: 0, length: 0 }, ...from };
    return (reference) => {
      const { namespace, name } = reference;
      this.isParticular = true;
      if (namespace === 'env') return this.variables.env(reference, origin.at, report);
      if (namespace === 'values') return this.value(reference, origin, report);
      if (namespace === 'include') return attempt(report, () => this.include(reference, origin, report));
      return name === 'PROJECT_DIR' ? this.project(reference, origin, report) : this.folder(reference, origin, report);
    };
  }

  private value(reference: Reference, { at, kind }: Origin, report: Report): string | undefined {
    const isLaunch = kind === 'hook' || kind === 'mcp' || kind === 'lsp';
    if (!isLaunch) reportSensitiveText(reference, at, { variables: this.variables, layout: this.site.layout }, report);
    return this.variables.value(reference, at, report, isLaunch);
  }

  private include(reference: Reference, origin: Origin, report: Report): string {
    const files = [...(origin.beside ?? []), ...this.source.files];
    const knownTargets = this.site.adapters.map(({ id }) => id);
    const included = openInclude(reference, origin, files, { report, knownTargets });
    this.surroundings.trace?.read(included.at.file);
    const text = this.fill(this.select(included.segments), { ...origin, ...included }, report);
    return fitInclude(text, included, origin, reference);
  }

  private folder({ text, name, within, offset }: Reference, { at, kind }: Origin, report: Report): string | undefined {
    const { adapters, home } = this.site;
    const value = folderValue(name, within.slice(offset + text.length), this.site);
    // No shell stands before a server to expand `~`.
    if (value !== undefined) return home && kind && !at.file.endsWith('.md') ? value.replace(/^~/, () => home) : value;
    const match = closest(name, folderNames(adapters));
    const hint = match
      ? `Did you mean "${match}"?`
      : 'Use ROOT, PROJECT_DIR, SKILLS_DIR, AGENTS_DIR, COMMANDS_DIR, DOCS_DIR or SCHEMAS_DIR.';
    report(error('variable-unknown', `${text} has no value.`, hint, placeOfText(at, text)));
    return undefined;
  }

  private project({ text }: Reference, { at, kind }: Origin, report: Report): string | undefined {
    const place = placeOfText(at, text);
    const { target, adapters } = this.site;
    if (kind === 'hook') return PROJECT_VARIABLE;
    if (!isPortable(this.site)) {
      const hint = 'For files that you commit, write the path from the project root instead.';
      report(info('machine-path', `${text} puts this machine's path in the output.`, hint, place));
      return this.surroundings.projectDir;
    }
    if (kind === 'mcp' || kind === 'lsp') return PROJECT_VARIABLE;
    const variable = adapters.find(({ id }) => id === target)?.vocabulary?.projectVariable;
    if (variable && (kind === 'skill' || kind === 'command')) return variable;
    const message = `${text} is not known before the user opens a project, and this host cannot fill it in here.`;
    const hint = 'Write the path from the project root, where the agent works.';
    report({ ...error('variable-unsupported', message, hint, place), target });
    return undefined;
  }
}

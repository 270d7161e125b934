// Lays the packages of several hosts out as one tree, from which each host takes only its own.
import { attempt, fail, forTarget, info, type Report, warning } from '../../base/diagnostic.js';
import { isAtOrBelow, joinPath, lastSegment } from '../../base/paths.js';
import { suggest } from '../../base/suggest.js';
import type { OutputFile } from '../../base/tree.js';
import { shorten, textOf } from '../../formats/text.js';
import type { Adapter, Part } from '../../model/contract.js';
import type { Address, Offer, RepositoryLayout } from '../../model/repository.js';
import type { Target } from '../emit/run.js';
import type { PackagePlan } from '../plan/package.js';
import { type Heading, headingOf } from './contents.js';

/** At the root, these would speak for the whole repository. */
const FOR_THE_REPOSITORY =
  /^(readme(\.\w+)?$|\.git(hub\/|lab|modules$|attributes$)|(AGENTS|CLAUDE|AGLOOM)\.md$|\.agloom)/i;
/** A repository's own copy serves as well. */
const NOTICE = /^(licen[cs]e|copying|notice|changelog|contributing|security|code_of_conduct)([.-][\w.-]+)?$/i;
const LISTED_LENGTH = 200;

export interface Siting {
  readonly address: Address;
  /** The folder that holds a folder for each host. */
  readonly shelf: string;
  /** The package for the root, as the user named it. */
  readonly main?: string;
  /** The one that is there now. */
  readonly earlierMain?: string;
  /** Whether a file of the user's has this path. */
  isUsers(path: string): boolean;
}

export interface RepositoryInput {
  readonly plans: readonly PackagePlan[];
  readonly targets: readonly Target[];
  readonly heading?: Partial<Heading>;
}

export interface PlacedPackage {
  readonly plan: PackagePlan;
  readonly part: Part;
  readonly folder: string;
  readonly files: readonly OutputFile[];
}

/** One target's part of the tree. */
export interface Section {
  readonly adapter: Adapter;
  readonly packages: readonly PlacedPackage[];
  /** Those of its packages, and its marketplace. */
  readonly files: readonly OutputFile[];
  readonly install: string;
}

const layoutOf = ({ adapter }: Target): RepositoryLayout | undefined => adapter.package?.repository;

export function installsFromGit(adapter: Adapter): boolean {
  return adapter.package?.repository !== undefined;
}

/** Users know the package at the root by the repository's URL, so it stays the same when others come. */
function mainOf(plans: readonly PackagePlan[], market: string, siting: Siting, report: Report): string | undefined {
  const rooted = plans.filter(({ target }) => layoutOf(target)?.atRoot);
  const names = rooted.map(({ source }) => source.meta.name);
  const { main, earlierMain } = siting;
  const adapter = rooted[0]?.target.adapter;
  if (!adapter) return undefined;
  if (main !== undefined && !names.includes(main))
    fail('plugin-unknown', `There is no plugin "${main}" to put at the repository's root.`, suggest(main, names));
  const name = main ?? [earlierMain, market].find((each) => each && names.includes(each)) ?? names[0];
  if (names.length > 1) {
    const others = shorten(names.filter((each) => each !== name).join(', '), LISTED_LENGTH);
    const message = `${adapter.title} installs one plugin from a URL. Its users get "${name}", and need a clone for ${others}.`;
    const hint = 'Choose that one with --repo-main, or "repo.main" in the config.';
    const isSettled = main !== undefined || name === earlierMain;
    report({ ...(isSettled ? info : warning)('repo-one-plugin', message, hint), target: adapter.id });
  }
  return name;
}

function rootFiles(files: readonly OutputFile[], input: RepositoryInput, siting: Siting, report: Report): OutputFile[] {
  const misleading = input.targets.flatMap((target) =>
    layoutOf(target)?.atRoot ? [] : (layoutOf(target)?.alsoLoads?.paths ?? []),
  );
  return files.filter(({ path }) => {
    const isLeftOut =
      FOR_THE_REPOSITORY.test(path) ||
      misleading.some((other) => isAtOrBelow(path, other, '/')) ||
      (NOTICE.test(path) && siting.isUsers(path));
    const message = `The package's ${path} is left out of the repository's root, where it would stand for the repository's own.`;
    if (isLeftOut) report(info('file-omitted', message, 'Nothing to do.'));
    return !isLeftOut;
  });
}

/** Each host fits the names to its own rules, so they are taken from its marketplace. */
function namesIn([listing]: readonly OutputFile[]): Pick<Offer, 'marketplace' | 'plugins'> | undefined {
  if (!listing) return undefined;
  const { name, plugins }: { name: string; plugins: { name: string }[] } = JSON.parse(textOf(listing.content));
  return { marketplace: name, plugins: plugins.map((plugin) => plugin.name) };
}

export function planRepository(input: RepositoryInput, siting: Siting, log: Report) {
  const plans = input.plans.filter(({ target }) => layoutOf(target));
  const metas = new Map(plans.map(({ source }) => [source.meta.name, source.meta]));
  const heading = headingOf(input.heading ?? {}, [...metas.values()]);
  const main = mainOf(plans, heading.name, siting, log);

  const sectionOf = ({ adapter, options }: Target, layout: RepositoryLayout): Section[] => {
    const report: Report = (found) => log(forTarget(found, adapter.id));
    const place = (plan: PackagePlan, part: Part): PlacedPackage => {
      // Git would obey it, and a clone would then lack what it lists.
      const own = part.files.filter(({ path }) => lastSegment(path) !== '.gitignore');
      if (layout.atRoot && plan.source.meta.name === main)
        return { plan, part, folder: '', files: rootFiles(layout.atRoot(own), input, siting, report) };
      const folder = joinPath(siting.shelf, adapter.id, part.name);
      return { plan, part, folder, files: own.map((file) => ({ ...file, path: joinPath(folder, file.path) })) };
    };
    const packages = plans
      .filter(({ target }) => target.adapter === adapter)
      .flatMap((plan) => plan.parts.map((part) => place(plan, part)));
    if (packages.length === 0) return [];
    const plugins = packages.map(({ plan, part, folder }) => ({
      ...plan.source.meta,
      name: part.name,
      source: `./${folder}`,
    }));
    const listing =
      attempt(report, () => adapter.package?.marketplace?.({ ...heading, plugins }, { options, report })) ?? [];
    const names = namesIn(listing) ?? {
      marketplace: '',
      plugins: packages.flatMap(({ part, folder }) => (folder ? [] : (part.id ?? part.name))),
    };
    const elsewhere = layout.atRoot ? packages.flatMap(({ folder }) => folder || []) : [];
    const install = `### ${adapter.title}\n\n${layout.install({ ...siting.address, ...names, elsewhere })}\n`;
    return [{ adapter, packages, install, files: [...packages.flatMap(({ files }) => files), ...listing] }];
  };
  const sections = input.targets.flatMap((target) => {
    const layout = layoutOf(target);
    return layout ? sectionOf(target, layout) : [];
  });
  return { sections, main };
}

import { attempt, forTarget, type Report, warning } from '../../base/diagnostic.js';
import { compareText } from '../../base/paths.js';
import type { OutputFile } from '../../base/tree.js';
import { shorten } from '../../formats/text.js';
import { lookUp } from '../../formats/values.js';
import type { Marketplace } from '../../model/contract.js';
import type { Metadata } from '../../model/package.js';
import type { Artifact, ReleaseRecord } from '../../model/release.js';
import type { Target } from '../emit/run.js';
import type { PackagePlan } from '../plan/package.js';
import type { Packed } from './archives.js';
import { ASSETS_FOLDER, assetsOf } from './assets.js';

const DESCRIPTION_LENGTH = 200;

export type Heading = Omit<Marketplace, 'plugins'>;

/** What one run adds to an output folder. */
export interface Addition {
  readonly plans: readonly PackagePlan[];
  readonly packed: readonly Packed[];
  readonly targets: readonly Target[];
  /**
   * Which of the artifacts that are there give way. For `pack`: all that it wrote, or those of these targets.
   * For `convert`: those of the same packages.
   */
  readonly replaces: 'all' | 'targets' | 'packages';
  /** The marketplace's name, owner and description, as far as they were given. */
  readonly heading?: Partial<Heading>;
  /** Gather this run's archives for a GitHub release. */
  readonly assets?: boolean;
}

/** The output folder as it should be. Paths start there. */
export interface Contents extends Pick<ReleaseRecord, 'artifacts' | 'marketplace' | 'packages'> {
  readonly files: readonly OutputFile[];
  /** Whether a file that an earlier run wrote stays as it is. */
  keeps(path: string): boolean;
}

/** Whether this run lays out a target's folder anew. That of a target not chosen stays if `convert` wrote into it. */
function isRelaid(id: string | undefined, { targets, replaces }: Addition, earlier: readonly Artifact[]): boolean {
  if (targets.some(({ adapter }) => adapter.id === id)) return true;
  return replaces === 'all' && !earlier.some(({ target, converted }) => target === id && converted);
}

function keptArtifacts(earlier: readonly Artifact[], addition: Addition, report: Report): Artifact[] {
  const { plans, packed, replaces } = addition;
  const renewed = new Set(plans.map(({ source, target }) => `${target.adapter.id}/${source.meta.name}`));
  const taken = new Set(packed.map(({ artifact }) => artifact.dir.toLowerCase()));
  return earlier.filter(({ target, package: name, dir, converted }) => {
    if (!isRelaid(target, addition, earlier)) return true;
    if (renewed.has(`${target}/${name}`) || !(converted || replaces === 'packages')) return false;
    if (!taken.has(dir.toLowerCase())) return true;
    const message = `${dir} came from the package "${name}", and is replaced.`;
    report({ ...warning('artifact-replaced', message, 'Use --out to keep the two apart.'), target });
    return false;
  });
}

export function headingOf(given: Partial<Heading>, packages: readonly Partial<Metadata>[], earlier?: Heading): Heading {
  const only = packages.length === 1 ? packages[0] : undefined;
  const name = given.name ?? earlier?.name ?? only?.name ?? 'plugins';
  return {
    name,
    owner: given.owner ?? earlier?.owner ?? packages.find(({ author }) => author)?.author ?? { name },
    description:
      given.description ??
      only?.description ??
      `Plugins: ${shorten(packages.map((meta) => meta.name).join(', '), DESCRIPTION_LENGTH)}`,
  };
}

function listingFiles(
  heading: Heading,
  { artifacts, packages }: Pick<ReleaseRecord, 'artifacts' | 'packages'>,
  target: Target,
  log: Report,
) {
  const { id, package: layout } = target.adapter;
  const plugins = artifacts
    .filter((artifact) => artifact.target === id)
    .map(({ name, package: origin }) => ({ ...lookUp(packages, origin), name, source: `./${name}` }));
  if (plugins.length === 0) return [];
  const report: Report = (found) => log(forTarget(found, id));
  const files = attempt(report, () =>
    layout?.marketplace?.({ ...heading, plugins }, { options: target.options, report }),
  );
  const served = artifacts.flatMap((artifact) => (artifact.target === id && artifact.served) || []);
  return [...(files ?? []), ...(layout?.site?.index(served, report) ?? [])].map((file) => ({
    ...file,
    path: `${id}/${file.path}`,
  }));
}

/** Joins what this run packed with what stays of the `earlier` release, and lists both in the marketplaces. */
export function contentsOf(addition: Addition, earlier: ReleaseRecord | undefined, report: Report): Contents {
  const { plans, packed, targets, replaces, heading = {} } = addition;
  const kept = keptArtifacts(earlier?.artifacts ?? [], addition, report);
  const added = packed.map(({ artifact }) => (replaces === 'packages' ? { ...artifact, converted: true } : artifact));
  const artifacts = [...kept, ...added].sort((left, right) => compareText(left.dir, right.dir));
  const fresh = new Map(plans.map(({ source }) => source.meta).map(({ variables: _, ...meta }) => [meta.name, meta]));
  const names = [...new Set(artifacts.map((artifact) => artifact.package))].sort(compareText);
  const packages = Object.fromEntries(
    names.map((name) => [name, fresh.get(name) ?? lookUp(earlier?.packages, name) ?? {}]),
  );
  // Hosts know an installed marketplace by its name, so one that gains a package keeps it.
  const isGrowing = replaces === 'packages' && names.some((name) => !fresh.has(name));
  const described = isGrowing ? Object.values(packages) : [...fresh.values()];
  const marketplace = headingOf(
    heading,
    described,
    replaces === 'packages' && names.length > 1 ? earlier?.marketplace : undefined,
  );
  const listings = targets.flatMap((target) => listingFiles(marketplace, { artifacts, packages }, target, report));

  const keptPlaces = new Set(
    kept.flatMap(({ target, dir, archive, served }) => [dir, archive, served && `${target}/${served.path}`]),
  );
  const keeps = (path: string): boolean => {
    const [id, name] = path.split('/');
    if (keptPlaces.has(path) || keptPlaces.has(`${id}/${name}`)) return true;
    return id !== ASSETS_FOLDER && !isRelaid(id, addition, earlier?.artifacts ?? []);
  };
  const assets = addition.assets ? assetsOf(packed, targets) : [];
  const files = [...packed.flatMap((each) => each.files), ...listings, ...assets];
  return { artifacts, marketplace, packages, keeps, files };
}

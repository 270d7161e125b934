import { attempt, type Report, unreported } from '../../base/diagnostic.js';
import type { FileTree } from '../../base/tree.js';
import { type Found, isAtHome, type Loose, type Variant } from '../../compile/import/variant.js';
import { groupBy } from '../../formats/values.js';
import type { Adapter } from '../../model/contract.js';
import type { SourceItem } from '../../model/items.js';
import { filesOfItem } from '../../read/folders.js';
import { filtered, hostTree, matches, pathsOf } from './host-tree.js';

const isCommon = (path: string, { workspaceReader }: Adapter): boolean =>
  (workspaceReader?.common ?? []).some((pattern) => matches(path, pattern));

/** The host's files; none if it is not `isKnown` to be in use, and all of them could be any host's. */
function treeFor(tree: FileTree, adapter: Adapter, isKnown = false): FileTree {
  const patterns = pathsOf([adapter]);
  const files = [...tree.files].filter(([path]) => patterns.some((pattern) => matches(path, pattern)));
  const isInUse = isKnown || files.some(([path]) => !isCommon(path, adapter));
  return { origin: tree.origin, files: new Map(isInUse ? files : []) };
}

/** `AGENTS.md` needs no target of its own where a host that is in use anyway writes it. */
function withWriter(variant: Variant, all: readonly Variant[]): Variant {
  if (variant.item.kind !== 'instructions') return variant;
  const hosts = all.filter(({ item }) => item.kind !== 'instructions').map(({ host }) => host);
  const host = hosts.includes(variant.host) ? undefined : hosts.find((other) => isAtHome({ ...variant, host: other }));
  return host ? { ...variant, host } : variant;
}

/** Reads every host's files. One that several hosts read goes to a configured one, or to the one that it says most about. */
export function readWorkspace(
  tree: FileTree,
  adapters: readonly Adapter[],
  report: Report,
  configured: readonly Adapter[] = [],
): Found {
  const variants: Variant[] = [];
  const loose: Loose[] = [];
  for (const host of adapters) {
    const own = treeFor(tree, host, adapters.length === 1 || configured.includes(host));
    const read = own.files.size > 0 ? attempt(report, () => host.workspaceReader?.read(own, report)) : undefined;
    variants.push(...(read?.items ?? []).map((item: SourceItem) => ({ host, item })));
    loose.push(...(read?.files ?? []).map((asset) => ({ host, asset })));
  }
  const byPath = [...groupBy(variants, ({ item }) => item.path).values()];
  const inUse = new Set(
    byPath.flatMap((group) => (group.every(({ host }) => host === group[0].host) ? group[0].host : [])),
  );
  const rank = (variant: Variant): number =>
    (isAtHome(variant) ? 0 : 4000) +
    (configured.includes(variant.host) ? 0 : 2000) +
    (inUse.has(variant.host) ? 0 : 1000) +
    (isCommon(variant.item.path, variant.host) ? 500 : 0) +
    pathsOf([variant.host]).length;
  const kept = byPath.flatMap((group) => {
    const { host } = group.reduce((best, variant) => (rank(variant) < rank(best) ? variant : best));
    return group.filter((variant) => variant.host === host);
  });
  const taken = new Set(variants.flatMap(({ item }) => filesOfItem(item)));
  const files = [...groupBy(loose, ({ asset }) => asset.path).values()]
    .map((group) => group.find(({ host }) => inUse.has(host)) ?? group[0])
    .filter(({ asset }) => !taken.has(asset.path));
  return {
    variants: kept.map((variant) => (configured.includes(variant.host) ? variant : withWriter(variant, kept))),
    files,
  };
}

export function hostsOf({ variants, files }: Found, adapters: readonly Adapter[]): Adapter[] {
  const hosts = new Set([...variants, ...files].map(({ host }) => host));
  return adapters.filter((adapter) => hosts.has(adapter));
}

/** The hosts that have files of their own in the project at `root`, and those files. A broken file counts too. */
export function hostsIn(
  root: string,
  adapters: readonly Adapter[],
  isKept = (_path: string) => true,
): { id: string; paths: string[] }[] {
  const broken = new Set<string | undefined>();
  const tree = filtered(hostTree(root, { patterns: pathsOf(adapters) }, unreported), isKept);
  const found = readWorkspace(
    tree,
    adapters,
    ({ severity, at }) => void (severity === 'error' && broken.add(at?.file)),
  );
  return adapters.flatMap((adapter) => {
    const paths = new Set([
      ...found.variants.filter(({ host }) => host === adapter).map(({ item }) => item.path),
      ...found.files.filter(({ host }) => host === adapter).map(({ asset }) => asset.path),
      ...[...treeFor(tree, adapter).files].filter(([, { origin }]) => broken.has(origin)).map(([path]) => path),
    ]);
    return paths.size > 0 ? [{ id: adapter.id, paths: [...paths].sort() }] : [];
  });
}

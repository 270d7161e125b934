// A host's own settings can change which files it reads, and whether it runs hooks.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { forTarget, type Report } from '../base/diagnostic.js';
import type { Target } from '../compile/emit/run.js';
import type { Data } from '../formats/data.js';
import { parseStructured } from '../formats/structured.js';
import { textOf } from '../formats/text.js';
import type { Adapter } from '../model/contract.js';
import { isFor, type Kind } from '../model/items.js';
import type { Package } from '../model/package.js';
import { userPlace } from '../model/places.js';

/** The hosts of one build. `adapters` holds the same objects as `targets` does, and all others. */
export interface Hosts {
  readonly targets: readonly Target[];
  readonly adapters: readonly Adapter[];
}

export function withEachHost({ targets, adapters }: Hosts, change: (adapter: Adapter) => Adapter): Hosts {
  const changed = targets.map((target) => ({ ...target, adapter: change(target.adapter) }));
  return {
    targets: changed,
    adapters: adapters.map((adapter) => changed.find((target) => target.adapter.id === adapter.id)?.adapter ?? adapter),
  };
}

interface Place {
  /** The project, or the user's home. */
  readonly root: string;
  readonly isGlobal?: boolean;
  readonly layers: readonly Package[];
}

/** The hosts as their settings below `root` make them. `files` are those that were looked at, there or not. */
export function asConfigured(hosts: Hosts, place: Place, report: Report): Hosts & { readonly files: string[] } {
  const { root, isGlobal = false, layers } = place;
  const files: string[] = [];
  const configured = withEachHost(hosts, (adapter) => {
    const { id, workspace } = adapter;
    const read = (path: string): Data | undefined => {
      const placed = isGlobal ? userPlace(adapter, path) : path;
      if (placed === undefined) return undefined;
      files.push(join(root, placed));
      // A broken file is reported if it is written to, and by its host.
      try {
        return parseStructured(join(root, placed), textOf(readFileSync(join(root, placed))));
      } catch {
        return undefined;
      }
    };
    const changes = workspace?.configure?.({
      read,
      isGlobal,
      targets: hosts.targets.map((target) => target.adapter.id),
      has: (kind: Kind) =>
        layers.some(({ items }) => items.some((item) => item.kind === kind && isFor(item.audience, id))),
      report: (found) => report(forTarget(found, id)),
    });
    return workspace && changes ? { ...adapter, workspace: { ...workspace, ...changes } } : adapter;
  });
  return { ...configured, files };
}

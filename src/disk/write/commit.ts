import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bytesOf, type Content, isArchive } from '../../base/content.js';
import { folderOf, withFolders } from '../../base/paths.js';
import { groupBy } from '../../formats/values.js';
import type { Change } from './change.js';
import type { Comparison } from './compare.js';
import { isLarge } from './contents.js';
import type { Turn } from './lock.js';
import { duplicate, Stage } from './stage.js';

export interface Committed {
  /** The folder that holds what was replaced of the user's. */
  readonly backup?: string;
  /** When the last file got its content. */
  readonly writtenAt: number;
}

/** Copies the files into a new folder, each at its own path, and returns that folder. */
function backUp({ changes, order }: Comparison): string | undefined {
  const spots = changes.filter(({ needsBackup }) => needsBackup).map(({ spot }) => spot);
  const folder = spots.length > 0 ? order.backupFolder?.() : undefined;
  if (folder === undefined) return undefined;
  for (const spot of spots) {
    const copy = join(folder, spot.path);
    mkdirSync(dirname(copy), { recursive: true });
    // A pipe cannot be copied.
    duplicate(spot, copy, !spot.stats?.isFile());
  }
  return folder;
}

function removeEmptyFolders({ vacated, site }: Comparison): void {
  for (const folder of [...withFolders([...vacated].map(folderOf))].sort().reverse()) {
    try {
      const { file, stats } = site.spotOf(folder);
      if (stats?.isDirectory()) rmdirSync(file);
    } catch {
      // It holds something else.
    }
  }
}

function fill(stage: Stage, { changes, claimant, order }: Comparison): void {
  const { claims } = claimant;
  const large = new Map<Content, Change[]>();
  // The hosts' copies of an item go together, so that `Gists` still knows their sections.
  const byItem = groupBy(changes, ({ spot }) => order.files.get(spot.path)?.at?.file);
  for (const change of [...byItem.values()].flat()) {
    const { content } = change;
    if (content === undefined) continue;
    if (isLarge(content) && !isArchive(content)) large.set(content, [...(large.get(content) ?? []), change]);
    else {
      const bytes = isLarge(content) ? undefined : order.contents.bytesOf(content);
      stage.fill(change, bytes ?? content);
      claimant.measure(change.spot.path, bytes);
    }
  }
  // A large asset is read once for all its targets. It may have changed since it was compared, so it is hashed again.
  for (const [asset, takers] of large) {
    const content = bytesOf(asset);
    const hash = order.contents.digest(content);
    for (const change of takers) {
      const { path } = change.spot;
      stage.fill(change, content);
      claimant.measure(path);
      claims.set(path, claims.get(path)?.map((claim) => ({ ...claim, hash })) ?? []);
    }
  }
}

/**
 * Makes the changes, in their order, or on an error none. Killed at any point, it leaves each file whole, and ours by
 * what the register was told ahead.
 */
export function commit(comparison: Comparison, { scratch }: Turn): Committed {
  const { changes, order } = comparison;
  const { claims } = comparison.claimant;
  const stage = new Stage(scratch, changes, order.fixesModes);
  fill(stage, comparison);
  const writtenAt = Date.now();
  const backup = backUp(comparison);
  const writes = changes.filter(({ content }) => content !== undefined);
  try {
    order.register.announce?.(new Map(writes.map(({ spot: { path } }) => [path, claims.get(path) ?? []])));
    stage.publish();
  } catch (cause) {
    if (stage.rollBack()) order.register.retract?.();
    throw cause;
  }
  removeEmptyFolders(comparison);
  return { backup, writtenAt };
}

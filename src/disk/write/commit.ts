import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bytesOf, type Content, isArchive } from '../../base/content.js';
import { folderOf, withFolders } from '../../base/paths.js';
import { addTo } from '../../formats/values.js';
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

async function fill(stage: Stage, { changes, claimant, order }: Comparison): Promise<void> {
  const { claims } = claimant;
  const large = new Map<Content, Change[]>();
  const byItem = new Map<string | undefined, Change[]>();
  for (const change of changes) {
    const { content, spot } = change;
    if (content === undefined) continue;
    if (isLarge(content) && !isArchive(content)) addTo(large, content, change);
    else addTo(byItem, order.files.get(spot.path)?.at?.file, change);
  }
  // The hosts' copies of an item go together, so that `Gists` still knows their sections.
  await stage.fill([...byItem.values()].flat(), ({ spot, content = '' }) => {
    const bytes = isLarge(content) ? undefined : order.contents.bytesOf(content);
    claimant.measure(spot.path, bytes);
    return bytes ?? content;
  });
  // A large asset is read once for all its targets. It may have changed since it was compared, so it is hashed again.
  for (const [asset, takers] of large) {
    const content = bytesOf(asset);
    const hash = order.contents.digest(content);
    await stage.fill(takers, ({ spot: { path } }) => {
      claimant.measure(path);
      claims.set(path, claims.get(path)?.map((claim) => ({ ...claim, hash })) ?? []);
      return content;
    });
  }
}

/**
 * Makes the changes, in their order, or on an error none. Killed at any point, it leaves each file whole, and ours by
 * what the register was told ahead.
 */
export async function commit(comparison: Comparison, { scratch }: Turn): Promise<Committed> {
  const { changes, order } = comparison;
  const { claims } = comparison.claimant;
  const stage = new Stage(scratch, changes, order.fixesModes);
  await fill(stage, comparison);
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

import { type Stats, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';

export interface Scope {
  /** Equal keys mean equal scopes. */
  readonly key: string;
  readonly roots: readonly string[];
  /** Whether a change to this file, or below this folder, can change the output. */
  includes(path: string, isFolder: boolean): boolean;
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A folder's says only which folder it is; what it holds has its own. */
function signatureOf(stats: Stats): string {
  return stats.isDirectory()
    ? `folder ${stats.ino} ${stats.birthtimeMs}`
    : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** `edit` is new content in a known file; anything else changes which files there are. */
export type Change = 'edit' | 'emptied' | 'structure';

/** Tells each real change in a scope once, however many events it causes. */
export class Observer {
  private watcher?: FSWatcher;
  private scopeKey?: string;
  private signatures = new Map<string, string>();

  constructor(
    private readonly onChange: (path: string, change: Change) => void,
    private readonly onError: (cause: unknown) => void,
  ) {}

  /** Resolves once every later change in `scope` will be seen. */
  async observe(scope: Scope): Promise<void> {
    if (scope.key === this.scopeKey) return;
    await this.close();
    this.scopeKey = scope.key;
    this.signatures = new Map();
    const ignored = (path: string, stats?: Stats): boolean =>
      stats !== undefined && !scope.includes(path, stats.isDirectory());
    const watcher = watch([...scope.roots], { ignored, alwaysStat: true, atomic: false, ignorePermissionErrors: true });
    this.watcher = watcher;
    let isReady = false;
    watcher.on('error', this.onError);
    watcher.on('all', (_event, path, stats) => {
      if (isReady) this.look(path, scope);
      else if (stats) this.signatures.set(path, signatureOf(stats));
    });
    // The system's own events come first: chokidar holds back a second change, and reads a folder before it reports.
    watcher.on('raw', (_event, name, details) => {
      const { watchedPath } = details as { watchedPath?: string };
      if (!isReady || !watchedPath || !name) return;
      if (basename(watchedPath) === name) this.look(watchedPath, scope);
      if (this.signatures.get(watchedPath)?.startsWith('folder')) this.look(join(watchedPath, name), scope);
    });
    await new Promise<void>((resolve) => watcher.once('ready', resolve));
    isReady = true;
  }

  /** Takes these files as they are now, so that our own writes are no change. */
  accept(paths: Iterable<string>): void {
    for (const path of paths) {
      const stats = this.signatures.has(path) ? statOf(path) : undefined;
      if (stats) this.signatures.set(path, signatureOf(stats));
    }
  }

  async close(): Promise<void> {
    this.scopeKey = undefined;
    await this.watcher?.close();
    this.watcher = undefined;
  }

  private look(path: string, scope: Scope): void {
    const stats = statOf(path);
    const known = this.signatures.get(path);
    const signature = stats && signatureOf(stats);
    if (signature === known || (stats && !scope.includes(path, stats.isDirectory()))) return;
    if (signature) this.signatures.set(path, signature);
    else this.signatures.delete(path);
    // A folder that is removed and made again can leave chokidar watching the old one, so the next `observe` starts anew.
    if (known?.startsWith('folder')) this.scopeKey = undefined;
    if (stats?.isFile() && known) this.onChange(path, stats.size === 0 ? 'emptied' : 'edit');
    else this.onChange(path, 'structure');
  }
}

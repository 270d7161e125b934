import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Report } from '../diagnostics/diagnostic.js';
import { bytesOf } from '../files/content.js';
import { filesOf } from '../plan/flatten.js';
import type { Plan } from '../plan/plan.js';

export interface WriteRequest {
  /** The folder that the plan's paths start from. */
  readonly root: string;
  /** The folder that holds `generated.json`. */
  readonly stateDir: string;
  /** Only these targets' files and entries are written or removed. Default: all, also those no longer configured. */
  readonly only?: readonly string[];
  readonly mode: 'write' | 'dry-run' | 'check';
  readonly force?: boolean;
  /** Absolute files and folders that were read as source, and are never written. */
  readonly sources: readonly string[];
  /** Put our instructions in a marked section of a hand-written file. */
  readonly sections?: boolean;
  /** Keep a marked block in `.gitignore`. */
  readonly gitignore?: boolean;
}

/** Absolute paths. */
export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
  readonly unchanged: number;
}

export async function writeWorkspace(plan: Plan, request: WriteRequest, _report: Report): Promise<Changes> {
  const written = filesOf(plan).map(({ path, content, executable }) => {
    const file = join(request.root, path);
    if (request.mode !== 'write') return file;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, bytesOf(content), { mode: executable ? 0o755 : 0o644 });
    return file;
  });
  return { written, removed: [], unchanged: 0 };
}

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { fail } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import type { Marketplace } from '../emit/contract.js';
import { isContained } from '../files/portable.js';
import type { Metadata } from '../model/package.js';
import { authorSchema, metadataSchema } from '../read/metadata.js';

export const RECORD_FILE = 'release.json';
export const SUMS_FILE = 'SHA256SUMS';
export const RECORD_VERSION = 1;
/** Holds new files until all of them are written. */
export const STAGE_FOLDER = '.agloom-stage';
export const BACKUP_FOLDER = '.agloom-backup';

export interface Artifact {
  readonly target: string;
  readonly name: string;
  readonly version: string;
  readonly dir: string;
  readonly archive: string;
  readonly sha256: string;
  readonly bytes: number;
  /** The package that it came from. One that had to be split has several artifacts, with other names. */
  readonly package: string;
  /** What to know about this archive: an id to keep, how to install it. */
  readonly notes?: readonly string[];
  /** Set in the record for what `convert` wrote, which `pack` leaves alone. */
  readonly converted?: boolean;
}

/** `release.json`. Paths start at its folder. */
export interface Release {
  readonly version: typeof RECORD_VERSION;
  readonly artifacts: readonly Artifact[];
  readonly marketplace?: Omit<Marketplace, 'plugins'>;
  /** What a listing says of each package, by name. */
  readonly packages: Readonly<Record<string, Partial<Metadata>>>;
  /** The start of the SHA-256 of each file that we wrote. We change or delete no other. */
  readonly files: Readonly<Record<string, string>>;
}

function releaseSchema(): v.GenericSchema<unknown, Release> {
  const text = v.string();
  const path = v.pipe(text, v.check(isContained));
  const artifact = v.object({
    target: path,
    name: text,
    version: text,
    dir: path,
    archive: path,
    sha256: text,
    bytes: v.number(),
    package: text,
    notes: v.optional(v.array(text)),
    converted: v.optional(v.boolean()),
  });
  return v.object({
    version: v.literal(RECORD_VERSION),
    artifacts: v.array(artifact),
    marketplace: v.optional(v.object({ name: text, owner: authorSchema, description: text })),
    packages: v.record(text, metadataSchema),
    files: v.record(path, text),
  });
}

/** Undefined if there is no such file, or it is not a record of ours. */
export function loadRelease(file: string): Release | undefined {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  const text = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
  try {
    const value: unknown = JSON.parse(text);
    // The value itself, whose keys keep their order.
    return v.is(releaseSchema(), value) ? (value as Release) : undefined;
  } catch {
    return undefined;
  }
}

/** What was packed into `outDir`. Throws a `Failure` if its record is absent or damaged. */
export function readRelease(outDir: string): Release {
  const file = join(outDir, RECORD_FILE);
  return (
    loadRelease(file) ??
    fail('release-missing', `${RECORD_FILE} is missing or damaged.`, 'Run "agloom pack" first.', startOf(file))
  );
}

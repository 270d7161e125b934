import { readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { auditTree } from '../check/audit.js';
import { fail, type Report } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import type { Adapter } from '../emit/contract.js';
import { sha256 } from '../files/content.js';
import { lookUp } from '../formats/values.js';
import { openArchive } from '../read/input.js';
import type { Artifact, Release } from '../write/release-record.js';
import type { Upload } from './registry.js';

/** One archive of a release, once it is known to be the one that was packed. What is wrong inside it is reported. */
export async function checkedUpload(
  artifact: Artifact,
  { release, outDir, adapter }: { readonly release: Release; readonly outDir: string; readonly adapter: Adapter },
  report: Report,
): Promise<Upload> {
  const file = join(outDir, artifact.archive);
  const hint = 'Run "agloom pack" again.';
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    fail('release-missing', 'This archive was packed, but is gone.', hint, startOf(file));
  const bytes = readFileSync(file);
  if (sha256(bytes) !== artifact.sha256)
    fail('checksum-mismatch', 'This archive has changed since it was packed.', hint, startOf(file));
  const tree = await openArchive(bytes, file);
  auditTree(tree, report);
  adapter.package?.check?.(tree, report);
  const keywords = lookUp(release.packages, artifact.package)?.keywords;
  return { fileName: basename(file), bytes, sha256: artifact.sha256, tree, keywords };
}

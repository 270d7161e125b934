import { join } from 'node:path';
import type { Findings } from '../api/result.js';
import type { Compressor } from '../archive/compressor.js';
import { sourceDate } from '../archive/create.js';
import { Log } from '../diagnostics/log.js';
import { type ReleaseWrite, writeRelease } from '../write/release.js';
import { packParts } from './archives.js';
import type { Addition } from './contents.js';
import { planRelease, type Refusal, type ReleaseRequest } from './plan.js';

export interface Refusals {
  /** Each package that a target did not get, with the first reason. */
  readonly refused: readonly Refusal[];
}

export interface ReleaseJob extends ReleaseRequest, ReleaseWrite, Pick<Addition, 'replaces' | 'heading'> {
  /** Write the packages that are sound even if others are not. */
  readonly isPartial?: boolean;
  readonly compressor?: Compressor;
}

/** The way that `pack` and `convert` share: plan, archive, write. */
export async function release(job: ReleaseJob, log: Log): Promise<Findings<Refusals>> {
  const seconds = sourceDate({ ...job.surroundings.env, ...process.env });
  const { plans, items, refused } = planRelease(job, log);
  if (job.isPartial ? plans.length === 0 : log.failed) return { items, refused };

  const packed = await packParts(plans, { ...job, seconds });
  const writing = new Log(log.rules);
  const files = await writeRelease({ ...job, plans, packed }, job, writing).finally(() =>
    writing.diagnostics.forEach(log.report),
  );
  const artifacts = packed.map(({ artifact }) => ({
    ...artifact,
    dir: join(job.outDir, artifact.dir),
    archive: join(job.outDir, artifact.archive),
  }));
  return files ? { items, refused, files, artifacts } : { items, refused };
}

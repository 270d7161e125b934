import { Compressor } from '../archive/compressor.js';
import { createArchive } from '../archive/create.js';
import { joinPath } from '../files/names.js';
import type { OutputFile } from '../files/tree.js';
import type { PackagePlan } from '../plan/package.js';
import type { Artifact } from '../write/release-record.js';
import type { Progress } from './plan.js';

/** One part, unpacked and as an archive. Paths start at the output folder. */
export interface Packed {
  readonly artifact: Artifact;
  readonly files: readonly OutputFile[];
}

export interface ArchiveRequest {
  readonly seconds: number;
  readonly compressor?: Compressor;
  readonly onProgress?: (progress: Progress) => void;
}

export async function packParts(
  plans: readonly PackagePlan[],
  { seconds, compressor = new Compressor(), onProgress }: ArchiveRequest,
): Promise<Packed[]> {
  const packed: Packed[] = [];
  for (const [done, { source, target, parts }] of plans.entries()) {
    const { id, package: layout } = target.adapter;
    if (!layout) continue;
    onProgress?.({ stage: 'archive', done, total: plans.length, package: source.meta.name });
    for (const part of parts) {
      const { name, version, notes } = part;
      const { format, fileName, wrapper } = layout.archive;
      const below = (folder: string) => part.files.map((file) => ({ ...file, path: joinPath(folder, file.path) }));
      const content = await createArchive(format, below(wrapper?.(part) ?? ''), { compressor, seconds });
      const dir = `${id}/${name}`;
      const archive = `${id}/${fileName?.(part) ?? `${name}-${version}-${id}.${format}`}`;
      const { sha256, size: bytes } = content;
      packed.push({
        artifact: {
          target: id,
          name,
          version,
          dir,
          archive,
          sha256,
          bytes,
          package: source.meta.name,
          ...(notes?.length && { notes }),
        },
        files: [...below(dir), { path: archive, content }],
      });
    }
  }
  return packed;
}

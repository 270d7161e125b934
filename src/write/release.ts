import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createArchive } from '../archive/create.js';
import type { Report } from '../diagnostics/diagnostic.js';
import { bytesOf, sha256 } from '../files/content.js';
import { joinPath } from '../files/names.js';
import type { OutputFile } from '../files/tree.js';
import type { PackagePlan } from '../plan/package.js';

export interface Artifact {
  readonly target: string;
  readonly name: string;
  readonly version: string;
  readonly dir: string;
  readonly archive: string;
  readonly sha256: string;
  readonly bytes: number;
  /** What to know about this archive: an id to keep, how to install it. */
  readonly notes?: readonly string[];
}

export async function writeRelease(plans: readonly PackagePlan[], outDir: string, report: Report): Promise<Artifact[]> {
  const put = (folder: string, { path, content, executable }: OutputFile): void => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytesOf(content), { mode: executable ? 0o755 : 0o644 });
  };
  const artifacts: Artifact[] = [];
  for (const { source, target, parts } of plans) {
    const { id, package: layout } = target.adapter;
    if (!layout) continue;
    const folder = join(outDir, id);
    for (const part of parts) {
      const { name, version, files, notes } = part;
      const path = layout.archive.fileName?.(part) ?? `${name}-${version}-${id}.${layout.archive.format}`;
      const wrapped = files.map((file) => ({
        ...file,
        path: joinPath(layout.archive.wrapper?.(part) ?? '', file.path),
      }));
      const content = await createArchive(layout.archive.format, wrapped);
      for (const file of files) put(join(folder, name), file);
      put(folder, { path, content });
      artifacts.push({
        target: id,
        name,
        version,
        dir: join(folder, name),
        archive: join(folder, path),
        sha256: sha256(content),
        bytes: content.size,
        notes,
      });
    }
    const { name, author = { name }, description = name } = source.meta;
    const plugins = parts.map((part) => ({ ...source.meta, name: part.name, source: `./${part.name}` }));
    const listing = layout.marketplace?.(
      { name, owner: author, description, plugins },
      { options: target.options, report },
    );
    for (const file of listing ?? []) put(folder, file);
  }
  return artifacts;
}

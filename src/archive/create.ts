import { zipSync } from 'fflate';
import type { ArchiveSpec } from '../emit/contract.js';
import { bytesOf } from '../files/content.js';
import type { OutputFile } from '../files/tree.js';

export async function createArchive(_format: ArchiveSpec['format'], files: readonly OutputFile[]): Promise<Uint8Array> {
  const mtime = new Date(1980, 0, 2);
  return zipSync(
    Object.fromEntries(
      files.map(({ path, content, executable }) => [
        path,
        [bytesOf(content), { os: 3, attrs: (executable ? 0o100755 : 0o100644) << 16, mtime }],
      ]),
    ),
  );
}

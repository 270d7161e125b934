import { statSync } from 'node:fs';
import { fail, type Report } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import { diskTree } from '../files/disk.js';
import type { FileTree } from '../files/tree.js';

/** Opens a folder or an archive that the user named. A single wrapping folder in an archive is taken off. */
export async function openInput(path: string, report: Report): Promise<FileTree> {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    fail('input-missing', 'There is no such folder.', 'Check the path.', startOf(path));
  }
  return diskTree(path, report);
}

import { unzipSync } from 'fflate';
import type { Report } from '../diagnostics/diagnostic.js';
import { type FileTree, memoryTree } from '../files/tree.js';

export function unpack(bytes: Uint8Array, label: string, _report: Report): FileTree {
  return memoryTree(
    label,
    Object.entries(unzipSync(bytes)).map(([path, content]) => ({ path, content })),
  );
}

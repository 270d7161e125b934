import type { FileTree } from '../files/tree.js';
import { Ledger } from '../write/ledger.js';

/** `tree` without the files that a build wrote. */
export async function withoutOurs(
  { stateDir }: { root: string; stateDir: string },
  tree: FileTree,
  _report: unknown,
): Promise<FileTree> {
  const ledger = Ledger.open(stateDir);
  return {
    ...tree,
    files: new Map([...tree.files].filter(([path]) => !ledger.claimsOn(path).some(({ part }) => !part))),
  };
}

import type { BuildResult } from '../../api/build.js';
import type { Terminal } from '../terminal.js';

export function printBackup({ backup }: BuildResult, { out }: Terminal): void {
  if (backup) out.line(`Your earlier files are kept in ${backup}`);
}

import { type PackOptions, pack } from '../../api/pack.js';
import type { Action } from '../command.js';
import { printRelease, progressOn } from '../release-summary.js';

export const action: Action<PackOptions> = {
  run: ({ options, terminal }) => pack({ ...options, onProgress: progressOn(terminal) }),
  print: (result, { terminal }) => printRelease(result, terminal),
};

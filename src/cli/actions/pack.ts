import { type PackOptions, pack } from '../../api/pack.js';
import type { Action } from '../command.js';
import { printOutcomes } from '../summary.js';

export const action: Action<PackOptions> = {
  run: ({ options }) => pack(options),
  print: (result, { terminal }) => printOutcomes(result, terminal),
};

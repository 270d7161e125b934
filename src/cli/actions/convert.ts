import { type ConvertOptions, convert } from '../../api/convert.js';
import type { Action } from '../command.js';
import { printOutcomes } from '../summary.js';

export const action: Action<ConvertOptions> = {
  run: ({ args: [input = ''], options }) => convert({ ...options, input }),
  print: (result, { terminal }) => printOutcomes(result, terminal),
};

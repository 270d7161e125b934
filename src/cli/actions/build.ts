import { type BuildOptions, build } from '../../api/build.js';
import type { Action } from '../command.js';
import { printChanges, printOutcomes } from '../summary.js';

export const action: Action<BuildOptions> = {
  run: ({ options }) => build(options),
  print(result, { options, terminal }) {
    if (!result.ok) return;
    printOutcomes(result, terminal);
    printChanges(result, terminal, { planned: options.dryRun, listed: options.dryRun || terminal.verbosity.verbose });
  },
};

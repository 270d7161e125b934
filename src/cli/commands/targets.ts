import { type Command, PROJECT_FLAGS } from '../command.js';

export const targetCommands: readonly Command[] = [
  {
    usage: 'targets',
    alias: 'adapters',
    summary: 'Show what each platform can carry',
    flags: { all: { description: 'Every target, configured or not' }, ...PROJECT_FLAGS },
    examples: ['agloom targets', 'agloom targets --all --verbose'],
    load: () => import('../actions/targets.js'),
  },
];

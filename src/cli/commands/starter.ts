import { type Command, PROJECT_FLAGS } from '../command.js';

export const starterCommands: readonly Command[] = [
  {
    usage: 'new <kind> <name>',
    summary: 'Add a skill, agent, command or rule',
    flags: PROJECT_FLAGS,
    examples: ['agloom new skill review-code', 'agloom new command git/commit'],
    load: () => import('../actions/new.js'),
  },
];

import { type Command, PROJECT_FLAGS, TARGET_FLAGS } from '../command.js';

export const verifyCommands: readonly Command[] = [
  {
    usage: 'verify',
    summary: 'Load the output in the real hosts that are installed',
    flags: {
      ...TARGET_FLAGS,
      layout: { value: 'name', description: 'Only workspace (what build writes) or package (what pack does)' },
      run: { description: "Start the package's own hooks and local servers, not stand-ins" },
      timeout: { value: 'seconds', description: 'How long one start of a host may take (default: 180)' },
      ...PROJECT_FLAGS,
    },
    examples: ['agloom verify', 'agloom verify --target claude --layout package --run'],
    load: () => import('../actions/verify.js'),
  },
];

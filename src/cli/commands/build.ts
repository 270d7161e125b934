import { type Command, PROJECT_FLAGS, TARGET_FLAGS } from '../command.js';

export const buildCommands: readonly Command[] = [
  {
    usage: 'build',
    alias: 'transpile',
    summary: "Write each host's workspace files",
    flags: {
      ...TARGET_FLAGS,
      check: { description: 'Write nothing; exit 1 if the files are out of date' },
      dryRun: { description: 'Write nothing; list what would change' },
      force: { description: 'Replace files that agloom did not write, keeping a backup' },
      watch: { description: 'Build again on each change, until Ctrl-C' },
      clean: { description: 'Write every file anew, as after clean' },
      global: { description: "Write to each host's user-level folders" },
      frozen: { description: 'Fail on any difference from agloom.lock' },
      refresh: { description: 'Look up the branches of git dependencies again' },
      ...PROJECT_FLAGS,
    },
    examples: ['agloom build', 'agloom build --target claude,cursor', 'agloom build --check'],
    load: () => import('../actions/build.js'),
  },
  {
    usage: 'watch',
    summary: 'Build again on each change, until Ctrl-C',
    flags: {
      ...TARGET_FLAGS,
      force: { description: 'In the first build, replace files that agloom did not write, keeping a backup' },
      global: { description: "Write to each host's user-level folders" },
      frozen: { description: 'Fail on any difference from agloom.lock' },
      ...PROJECT_FLAGS,
    },
    examples: ['agloom watch', 'agloom watch --target claude'],
    load: () => import('../actions/watch.js'),
  },
];

import { type Command, PROJECT_FLAGS } from '../command.js';

export const publishCommands: readonly Command[] = [
  {
    usage: 'publish',
    summary: 'Check the packed archives, and send them to a registry',
    flags: {
      to: { value: 'ids', repeatable: true, description: 'The targets whose registries get them, such as ccpkg' },
      registry: {
        value: 'address',
        description: "The registry's URL or folder (default: registries.<id> in the config)",
      },
      only: { value: 'names', repeatable: true, description: 'Only the archives or packages of these names' },
      dryRun: { description: 'Show what would be sent, and send nothing' },
      out: { value: 'dir', description: 'Where pack wrote (default: dist)' },
      ...PROJECT_FLAGS,
    },
    takesAdapterFlags: true,
    examples: ['agloom publish --to uaaps --registry ../registry', 'agloom publish --to mog --dry-run'],
    load: () => import('../actions/publish.js'),
  },
];

import { type Command, PROJECT_FLAGS } from '../command.js';

const yes = { description: 'Accept the packages without asking' };

export const dependencyCommands: readonly Command[] = [
  {
    usage: 'add <source>',
    summary: "Add a dependency: a folder, git URL, archive or registry's package",
    flags: {
      plugin: { value: 'name', description: 'The plugin to take from a marketplace' },
      ref: { value: 'ref', description: 'A git tag, branch, commit or version range' },
      path: { value: 'dir', description: 'The sub-folder of a git repository' },
      archive: { description: 'The URL is an archive, whatever its ending' },
      registry: { value: 'address', description: "The registry's URL or folder" },
      link: { description: 'Follow a folder under development, without pinning it' },
      value: { value: 'key=value', repeatable: true, description: "A value for one of the package's settings" },
      env: { value: 'names', repeatable: true, description: 'Let the package read these environment variables' },
      yes,
      ...PROJECT_FLAGS,
    },
    examples: [
      'agloom add ../team-kit',
      'agloom add https://example.com/acme/kits.git//review#v2.0.1',
      'agloom add github:acme/marketplace --plugin notes',
      'agloom add ccpkg:tidy-kit@^1.2 --value REGION=eu --yes',
    ],
    load: () => import('../actions/add.js'),
  },
  {
    usage: 'remove <...names>',
    summary: 'Remove dependencies',
    flags: PROJECT_FLAGS,
    examples: ['agloom remove team-kit'],
    load: () => import('../actions/remove.js'),
  },
  {
    usage: 'update [...names]',
    summary: 'Pin the newest versions that the config allows',
    flags: { yes, ...PROJECT_FLAGS },
    examples: ['agloom update', 'agloom update team-kit --yes'],
    load: () => import('../actions/update.js'),
  },
  {
    usage: 'list',
    summary: 'Show the dependencies; with --verbose, also what they run',
    flags: PROJECT_FLAGS,
    examples: ['agloom list'],
    load: () => import('../actions/list.js'),
  },
  {
    usage: 'cache <action>',
    summary: '"cache clean" removes the fetched dependencies',
    flags: PROJECT_FLAGS,
    examples: ['agloom cache clean'],
    load: () => import('../actions/cache.js'),
  },
];

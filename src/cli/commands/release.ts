import { type Command, PROJECT_FLAGS, TARGET_FLAGS } from '../command.js';

const out = { value: 'dir', description: 'Where to write (default: dist)' };

export const releaseCommands: readonly Command[] = [
  {
    usage: 'pack',
    summary: "Write each platform's package, marketplace and archive",
    flags: { ...TARGET_FLAGS, out, ...PROJECT_FLAGS },
    takesAdapterFlags: true,
    examples: ['agloom pack'],
    load: () => import('../actions/pack.js'),
  },
  {
    usage: 'convert <input>',
    summary: 'Turn a plugin, marketplace or archive into packages for other platforms',
    flags: {
      to: { value: 'ids', repeatable: true, description: 'The targets, such as m365,gemini' },
      from: { value: 'id', description: "The input's format (default: detected)" },
      out,
      ...TARGET_FLAGS,
    },
    takesAdapterFlags: true,
    examples: ['agloom convert ./my-plugin --to m365'],
    load: () => import('../actions/convert.js'),
  },
];

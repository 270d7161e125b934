import { type Command, PROJECT_FLAGS, TARGET_FLAGS } from '../command.js';

export const reportCommands: readonly Command[] = [
  {
    usage: 'report [input]',
    summary: 'Show what each target gets, as one HTML page',
    flags: {
      ...TARGET_FLAGS,
      out: { value: 'file', description: 'The page (default: dist/report.html)' },
      from: { value: 'id', description: "The input's format (default: detected)" },
      force: { description: 'Replace a file that is not a report' },
      ...PROJECT_FLAGS,
    },
    examples: ['agloom report', 'agloom report ./my-plugin --target codex,gemini --out report.html'],
    load: () => import('../actions/report.js'),
  },
];

import type { ReportedDiagnostic } from '../../base/reported.js';
import type { BuildExtras, BuildOptions, BuildResult } from '../../commands/build/options.js';
import type { Watcher } from '../../commands/watch/index.js';
import { watch } from '../../commands/watch/index.js';
import type { WatchResult } from '../../commands/watch/result.js';
import { plural } from '../../formats/text.js';
import type { Action } from '../command.js';
import { printDiagnostics, printResult } from '../print.js';
import { printChanges, printOutcomes } from '../summary.js';
import type { Terminal } from '../terminal.js';
import { printBackup } from './backup.js';

const keyOf = ({ code, message, file, target }: ReportedDiagnostic): string => [code, message, file, target].join('\0');

function lineOf({ ok, files, changed, milliseconds }: WatchResult): string {
  const cause = changed.length === 1 ? changed[0] : plural(changed.length, 'change');
  const wrote = files.written.length > 0 && `wrote ${plural(files.written.length, 'file')}`;
  const removed = files.removed.length > 0 && `removed ${plural(files.removed.length, 'file')}`;
  const done = `${[wrote, removed].filter(Boolean).join(', ') || 'up to date'} (${milliseconds} ms)`;
  return `${new Date().toTimeString().slice(0, 8)} ${cause}: ${ok ? done : 'failed; the last good output stays'}`;
}

/**
 * Prints the first result through `printFirst` and a line for each later one, until Ctrl-C.
 * Under `--json` each result is one line of JSON.
 */
export async function keepWatching<Extra>(
  start: (onResult: (result: WatchResult<Extra>) => void) => Promise<Watcher>,
  terminal: Terminal,
  printFirst: (result: WatchResult<Extra>) => void,
): Promise<undefined> {
  const { out, err, verbosity } = terminal;
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, resolve);
  });
  let shown: Set<string> | undefined;
  const watcher = await start((result) => {
    const showable = result.diagnostics.filter(({ severity }) => severity !== 'info' || verbosity.verbose);
    if (verbosity.json) process.stdout.write(`${JSON.stringify(result)}\n`);
    else if (!shown) printResult(result, terminal, () => printFirst(result));
    else {
      // A warning is shown once, and an error for as long as it lasts.
      const news = showable.filter((found) => found.severity === 'error' || !shown?.has(keyOf(found)));
      printDiagnostics(news, err, verbosity);
      if (!verbosity.quiet) out.line(lineOf(result));
      if (!verbosity.quiet) printBackup(result, terminal);
    }
    shown = new Set([...(result.ok ? [] : (shown ?? [])), ...showable.map(keyOf)]);
  });
  if (watcher.isWatching) {
    if (!verbosity.json && !verbosity.quiet) out.line('Watching for changes. Ctrl-C stops.');
    await stopped;
    await watcher.close();
  } else process.exitCode = 1;
  return undefined;
}

export const action: Action<BuildOptions, BuildResult> = {
  run: (invocation) =>
    keepWatching<BuildExtras>(
      (onResult) => watch(invocation.options, onResult),
      invocation.terminal,
      (result) => action.print(result, invocation),
    ),
  print(result, { terminal }) {
    if (!result.ok) return;
    printOutcomes(result, terminal);
    printChanges(result, terminal, { listed: terminal.verbosity.verbose });
    printBackup(result, terminal);
  },
};

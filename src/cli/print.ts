import type { ReportedDiagnostic } from '../base/reported.js';
import type { Result } from '../commands/result.js';
import { plural } from '../formats/text.js';
import { addTo } from '../formats/values.js';
import type { Channel, Terminal, Verbosity } from './terminal.js';

const COLOURS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const PLACES_SHOWN = 2;
/** Of warnings that differ only in a name or a number. */
const ALIKE_SHOWN = 5;

function placeOf({ file, line, column }: ReportedDiagnostic): string | undefined {
  return file && `${file}:${line}:${column}`;
}

function printExcerpt({ source, line, column = 1 }: ReportedDiagnostic, err: Channel): void {
  if (source === undefined) return;
  const margin = ' '.repeat(String(line).length);
  err.line(`  ${err.paint('dim', `${line} |`)} ${source}`);
  if (column <= source.length + 1)
    err.line(
      `  ${err.paint('dim', `${margin} |`)} ${source.slice(0, column - 1).replace(/[^\t]/g, ' ')}${err.paint('red', '^')}`,
    );
}

/** A file is named once. */
function listPlaces(places: readonly string[]): string {
  const fileOf = (place = ''): string => place.replace(/\d+:\d+$/, '');
  return places
    .map((place, index) => (fileOf(place) === fileOf(places[index - 1]) ? place.slice(fileOf(place).length) : place))
    .join(', ');
}

/** The diagnostics with their places from `folder`, which is named once. */
function placedIn(folder: string, diagnostics: readonly ReportedDiagnostic[], err: Channel): ReportedDiagnostic[] {
  const isInside = ({ file }: ReportedDiagnostic) => file?.startsWith(`${folder}/`);
  if (diagnostics.some(isInside)) err.line(err.paint('dim', `In ${folder}:`));
  return diagnostics.map((each) => (isInside(each) ? { ...each, file: each.file?.slice(folder.length + 1) } : each));
}

/** Targets that share a fault may not share its fix. */
function hintsOf(group: readonly ReportedDiagnostic[]): string[] {
  const byTarget = new Map<string, string>();
  for (const { target = '', hint } of group) if (!byTarget.has(target)) byTarget.set(target, hint);
  const targets = new Map<string, string[]>();
  for (const [target, hint] of byTarget) addTo(targets, hint, target);
  return [...targets]
    .filter(([hint]) => hint !== 'Nothing to do.')
    .map(([hint, ids]) => (targets.size > 1 && !ids.includes('') ? `${ids.join(', ')}: ${hint}` : hint));
}

function printGroup(group: readonly [ReportedDiagnostic, ...ReportedDiagnostic[]], err: Channel): void {
  const [first] = group;
  const targets = [...new Set(group.flatMap(({ target }) => target ?? []))];
  const places = [...new Set(group.flatMap((diagnostic) => placeOf(diagnostic) ?? []))];
  const tag = err.paint('dim', `[${first.code}${targets.length > 0 ? `: ${targets.join(', ')}` : ''}]`);
  err.line(`${err.paint(COLOURS[first.severity], first.severity)} ${first.message} ${tag}`);
  const more = places.length > PLACES_SHOWN ? ` and ${places.length - PLACES_SHOWN} more` : '';
  if (places.length > 0) err.line(`  at ${listPlaces(places.slice(0, PLACES_SHOWN))}${more}`);
  if (first.severity === 'error') printExcerpt(first, err);
  for (const hint of hintsOf(group)) err.line(`  ${hint.replaceAll('\n', '\n  ')}`);
}

/** Errors in full; repeated warnings as one; notes only under `--verbose`. */
export function printDiagnostics(
  diagnostics: readonly ReportedDiagnostic[],
  err: Channel,
  verbosity: Verbosity,
  folder?: string,
): void {
  const shown = diagnostics.filter(({ severity }) =>
    severity === 'info' ? verbosity.verbose : severity === 'error' || !verbosity.quiet,
  );
  const groups = new Map<string, [ReportedDiagnostic, ...ReportedDiagnostic[]]>();
  for (const diagnostic of folder ? placedIn(folder, shown, err) : shown) {
    const { severity, code, message } = diagnostic;
    const key = `${code} ${message} ${severity === 'error' || verbosity.verbose ? placeOf(diagnostic) : ''}`;
    addTo(groups, key, diagnostic);
  }
  const counts = new Map<string, number>();
  for (const group of groups.values()) {
    const { severity, code, message } = group[0];
    const form = `${code} ${message.replace(/"[^"]*"|\S*[\d/]\S*|^[a-z]\S*/g, '')}`;
    const isFolded = severity === 'warning' && !verbosity.verbose && !code.endsWith('-left-out');
    counts.set(form, isFolded ? (counts.get(form) ?? 0) + 1 : 0);
    if ((counts.get(form) ?? 0) <= ALIKE_SHOWN) printGroup(group, err);
  }
  for (const [form, count] of counts) {
    if (count <= ALIKE_SHOWN) continue;
    const more = `${count - ALIKE_SHOWN} more like those above; --verbose shows them.`;
    err.line(`${err.paint('yellow', 'warning')} ${more} ${err.paint('dim', `[${form.split(' ')[0]}]`)}`);
  }
  if (groups.size > 0) err.line();
}

/** Prints a command's result as JSON, or its diagnostics and then what `describe` has to say. */
export function printResult(result: Result, terminal: Terminal, describe?: () => void, folder?: string): void {
  const { json, quiet } = terminal.verbosity;
  if (json) {
    process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
    return;
  }
  const errors = result.diagnostics.filter(({ severity }) => severity === 'error').length;
  const failedOnWarnings = !result.ok && errors === 0;
  printDiagnostics(
    result.diagnostics,
    terminal.err,
    { ...terminal.verbosity, quiet: quiet && !failedOnWarnings },
    folder,
  );
  if (!quiet) describe?.();
  if (failedOnWarnings) terminal.err.line('Failed: under --strict a warning is an error.');
  else if (errors > 1) terminal.err.line(`Failed with ${plural(errors, 'error')}.`);
}

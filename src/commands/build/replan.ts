// A build after an edit, for `build` and `watch` alike. It plans all but the items that the edit cannot reach, and
// stands for a whole build only if all that those items could see is still as it was.

import { resolve } from 'node:path';
import { type Diagnostic, unreported } from '../../base/diagnostic.js';
import { Log } from '../../base/log.js';
import { checkPaths } from '../../base/portable.js';
import { type ReportedDiagnostic, reported } from '../../base/reported.js';
import { type Footprint, Trace } from '../../compile/trace.js';
import { posixRelative } from '../../disk/paths.js';
import { getOrMake } from '../../formats/values.js';
import { KINDS, type SourceItem } from '../../model/items.js';
import type { ItemOutcome } from '../../model/output.js';
import type { Project } from '../../project/config/project.js';
import { isCallable } from '../../read/references/lexicon.js';
import { type Result, shownPath } from '../result.js';
import { type Memory, memoryOf } from './memory.js';
import type { BuildOptions } from './options.js';
import { type PlannedBuild, planBuild } from './steps.js';

/** A build that succeeded, and what has changed since. */
export interface Since {
  readonly memory: Memory;
  readonly result: Pick<Result, 'items' | 'diagnostics'>;
  /** Files that were read, and are still there. Absolute. */
  readonly edited: readonly string[];
  /** Outputs that are no longer as that build left them. From the project's root. */
  readonly damaged?: readonly string[];
}

export interface Replanned extends PlannedBuild {
  readonly memory: Memory;
}

/** By their file, the items that none of the changes reaches. Undefined if one can reach anything. */
function restingAfter({ memory, edited, damaged = [] }: Since): Map<string, Footprint> | undefined {
  const kinds = edited.map((file) => memory.editable[file]);
  if (kinds.includes(undefined) || damaged.some((path) => memory.outputs.includes(path))) return undefined;
  const changes = new Set([...edited, ...kinds, ...damaged]);
  const isChanged = (entry: string): boolean => changes.has(entry);
  const resting = new Map<string, Footprint>();
  for (const item of memory.items) {
    const isDamaged = damaged.length > 0 && item.outputs.some(isChanged);
    if (!item.isTied && !isDamaged && !item.files.some(isChanged) && !item.reads.some(isChanged))
      resting.set(item.files[0] ?? '', item);
  }
  return resting;
}

/** Whether the items that were planned again show the others what they showed before, and keep off their paths. */
function agree(before: Memory, after: Memory, resting: ReadonlyMap<string, Footprint>): boolean {
  const looksOf = ({ items }: Memory): string =>
    JSON.stringify(
      items
        .filter(({ files }) => !resting.has(files[0] ?? ''))
        .map(({ files, face, ownName, outputs }) => JSON.stringify([files[0], face, ownName, outputs.toSorted()]))
        .sort(),
    );
  if (before.facts !== after.facts || looksOf(before) !== looksOf(after)) return false;
  const known = new Set(before.outputs);
  const fresh = after.outputs.filter((path) => !known.has(path));
  if (fresh.length === 0) return true;
  const taken = new Set(before.items.flatMap(({ outputs }) => outputs));
  const paths = [...taken, ...fresh].map((path) => ({ path }));
  return !fresh.some((path) => taken.has(path)) && checkPaths(paths, unreported);
}

/** The rows of all items, in the order of a whole build. Only the kinds that never rest can gain or lose one. */
function allOutcomes(earlier: readonly ItemOutcome[], fresh: readonly ItemOutcome[]): ItemOutcome[] {
  const mayRest = (row: ItemOutcome): boolean => isCallable(row as Pick<SourceItem, 'kind'> as SourceItem);
  const groupOf = (row: ItemOutcome): string => `${row.target} ${row.package}`;
  const groups = new Map<string, ItemOutcome[][]>();
  const listOf = (row: ItemOutcome): ItemOutcome[] => {
    const lists = groups.get(groupOf(row)) ?? KINDS.map(() => []);
    groups.set(groupOf(row), lists);
    return lists[KINDS.indexOf(row.kind)] ?? [];
  };
  for (const row of earlier) {
    const list = listOf(row);
    if (mayRest(row)) list.push(row);
  }
  const replaced = new Set<ItemOutcome>();
  for (const row of fresh) {
    const list = listOf(row);
    const index = mayRest(row) ? list.findIndex((other) => other.name === row.name && !replaced.has(other)) : -1;
    list[index === -1 ? list.length : index] = row;
    replaced.add(row);
  }
  return [...groups.values()].flat(2);
}

const keyOf = ({ code, message, file, line, target }: ReportedDiagnostic): string =>
  [code, message, file, line, target].join('\0');

/** Undefined if it takes a whole build. Nothing is reported then. */
export async function replan(
  project: Project,
  options: BuildOptions,
  log: Log,
  since: Since,
): Promise<Replanned | undefined> {
  const resting = options.force ? undefined : restingAfter(since);
  if (!resting) return undefined;
  const trial = new Log(log.rules);
  const trace = new Trace(resting, since.memory.walks);
  // Whatever is wrong, the whole build will say so.
  const planned = await planBuild(project, options, trial, trace).catch(() => undefined);
  const memory = planned && !trial.failed && !trace.isSpoiled && memoryOf(project, planned, since.memory);
  if (!memory || !agree(since.memory, memory, resting)) return undefined;

  const kept = new Set<string>();
  for (const { outputs } of resting.values()) for (const path of outputs) kept.add(path);
  const isOfResting = (file: string): boolean =>
    trace.restingFiles.has(file) || kept.has(posixRelative(project.projectDir, file));
  const answers = new Map<string, boolean>();
  const isShownOfResting = (shown: string): boolean => isOfResting(resolve(shown));
  const standing = (): ReportedDiagnostic[] =>
    since.result.diagnostics.filter(({ file = '' }) => getOrMake(answers, file, isShownOfResting));
  // To look at a resting item is to read it, which says the same things again.
  const isRepeat = ({ at }: Diagnostic): boolean => !!at && isOfResting(at.file);
  const repeats = trial.diagnostics.filter(isRepeat);
  const known = new Set(repeats.length > 0 ? standing().map(keyOf) : []);
  if (!reported(repeats, shownPath).every((each) => known.has(keyOf(each)))) return undefined;
  for (const diagnostic of trial.diagnostics) if (!isRepeat(diagnostic)) log.report(diagnostic);
  return {
    ...planned,
    memory,
    withResting: () => ({ items: allOutcomes(since.result.items, planned.items), standing: standing() }),
    request: { ...planned.request, kept },
  };
}

// A build after an edit, for `build` and `watch` alike. It plans all but the items that the edit cannot reach, and
// stands for a whole build only if all that those items could see is still as it was.

import { resolve } from 'node:path';
import { unreported } from '../../base/diagnostic.js';
import { Log } from '../../base/log.js';
import { checkPaths } from '../../base/portable.js';
import { type ReportedDiagnostic, reported } from '../../base/reported.js';
import { type Footprint, Trace } from '../../compile/trace.js';
import { posixRelative } from '../../disk/paths.js';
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
  const isReached = ({ files, reads, outputs }: Footprint): boolean =>
    [files, reads, outputs].some((list) => list.some((entry) => changes.has(entry)));
  return new Map(memory.items.flatMap((item) => (item.isTied || isReached(item) ? [] : [[item.files[0] ?? '', item]])));
}

/** Whether the items that were planned again show the others what they showed before, and keep off their paths. */
function agree(before: Memory, after: Memory, resting: ReadonlyMap<string, Footprint>, kept: Set<string>): boolean {
  const looksOf = ({ items }: Memory): string =>
    JSON.stringify(
      items
        .flatMap(({ files, face, ownName, outputs }) =>
          resting.has(files[0] ?? '') ? [] : JSON.stringify([files[0], face, ownName, outputs.toSorted()]),
        )
        .sort(),
    );
  if (before.facts !== after.facts || looksOf(before) !== looksOf(after)) return false;
  const known = new Set(before.outputs);
  const fresh = after.outputs.filter((path) => !known.has(path));
  if (fresh.length === 0) return true;
  const paths = [...kept, ...fresh].map((path) => ({ path }));
  return !fresh.some((path) => kept.has(path)) && checkPaths(paths, unreported);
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
  // Whatever is wrong, the whole build will say so.
  const planned = await planBuild(project, options, trial, new Trace(resting, since.edited)).catch(() => undefined);
  const memory = planned && !trial.failed && !planned.trace?.isSpoiled && memoryOf(project, planned, since.memory);
  const kept = new Set([...resting.values()].flatMap(({ outputs }) => outputs));
  if (!memory || !agree(since.memory, memory, resting, kept)) return undefined;

  const sources = new Set([...resting.values()].flatMap(({ files }) => files.map(shownPath)));
  const isResting = ({ file = '' }: { readonly file?: string }): boolean =>
    sources.has(file) || kept.has(posixRelative(project.projectDir, resolve(file)));
  const standing = since.result.diagnostics.filter(isResting);
  const isOfResting = ({ at }: (typeof trial.diagnostics)[number]): boolean =>
    !!at && isResting({ file: shownPath(at.file) });
  // To look at a resting item is to read it, which says the same things again.
  const repeats = reported(trial.diagnostics.filter(isOfResting), shownPath);
  const known = new Set(repeats.length > 0 ? standing.map(keyOf) : []);
  if (!repeats.every((each) => known.has(keyOf(each)))) return undefined;
  for (const diagnostic of trial.diagnostics) if (!isOfResting(diagnostic)) log.report(diagnostic);
  return {
    ...planned,
    memory,
    standing,
    items: allOutcomes(since.result.items, planned.items),
    request: { ...planned.request, kept },
  };
}

import { posix } from 'node:path';
import { halvesOf, joinHalves, withHalves } from '../../base/halves.js';
import { mayHaveMark, withMark } from '../../formats/mark.js';
import { getOrMake } from '../../formats/values.js';
import type { SourceItem } from '../../model/items.js';
import type { ItemResult } from '../../model/output.js';
import type { ResolvedPackage } from '../../model/package.js';
import type { Plan, PlannedFile } from '../../model/plan.js';
import type { Emission } from '../emit/run.js';
import { joinPassages } from './collect.js';
import type { Written } from './sharing/pieces.js';

function sourceOf({ item }: ItemResult, { base, meta }: ResolvedPackage, folder: string): string {
  if (base === undefined) return `the package ${meta.name}`;
  return posix.join(folder, base, item.path);
}

/** What an emitter made itself. A skill's companions keep their bytes. */
function ownFiles({ item, files = [] }: ItemResult): NonNullable<ItemResult['files']> {
  return item.kind === 'skill' || item.kind === 'command' || item.kind === 'agent' ? files.slice(0, 1) : files;
}

/** The first source by name and the others by their folder, so that the line stays as rules come and go. */
function namesOf([first = '', ...others]: readonly string[]): string {
  const folders = others.map((other) => (/\/rules\//.test(other) ? other.replace(/(?<=\/rules\/).*/, '') : other));
  return [...new Set([first, ...folders])].join(' and ');
}

/** The plan with a line in each file that names its source. What an overlay replaced is the user's, and has none. */
export function withMarks<T extends Pick<Plan, 'files'>>(plan: T, emissions: readonly Emission[], folder = ''): T {
  const files = new Map<string, PlannedFile>(plan.files);
  const sources = new Map<string | undefined, string>();
  const names = new Map<SourceItem, string>();
  for (const { results, context } of emissions) {
    for (const result of results) {
      // A result may also carry a passage of another item's, so that its file is whole.
      for (const { id, source = result.item.source } of (result.passages ?? []) as readonly Partial<Written>[])
        if (source === result.item.source && !sources.has(id))
          sources.set(id, sourceOf(result, context.package, folder));
      for (const own of ownFiles(result)) {
        const { path, content } = own;
        const file = plan.files.get(path);
        if (typeof content !== 'string' || file?.content !== content || !mayHaveMark(path)) continue;
        const source = getOrMake(names, result.item.source, () => sourceOf(result, context.package, folder));
        const halves = halvesOf(own, content);
        const marked = withMark(path, halves?.head ?? content, source, result.item.kind === 'command');
        const joined = halves && joinHalves(marked, halves.body);
        files.set(path, withHalves({ ...file, content: joined?.whole ?? marked }, joined));
      }
    }
  }
  for (const file of plan.files.values()) {
    const [first, ...rest] = file.parts ?? [];
    if (!first) continue;
    const named = [first, ...rest].flatMap(({ id }) => sources.get(id) ?? []);
    const parts = [{ ...first, text: withMark(file.path, first.text, namesOf(named) || 'the config') }, ...rest];
    files.set(file.path, { ...file, parts, content: joinPassages(parts.map(({ text }) => text)) });
  }
  return { ...plan, files };
}

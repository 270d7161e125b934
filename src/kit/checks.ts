// What adapters use to check their output against a host's rules.

import { attempt, type Report, warning } from '../base/diagnostic.js';
import { isBelow } from '../base/paths.js';
import { suggest } from '../base/suggest.js';
import type { FileTree, SourceFile } from '../base/tree.js';
import type { Data } from '../formats/data.js';
import { frontmatterOf } from '../formats/frontmatter.js';
import { readData } from '../formats/structured.js';
import { type Fields, isMap, lookUp } from '../formats/values.js';

/** The map in one of the tree's data files; undefined if the file is absent or holds none. */
export function mapIn({ files }: FileTree, path: string, report: Report): Data<Fields> | undefined {
  const file = files.get(path);
  const data = file && attempt(report, () => readData(file));
  return isMap(data?.value) ? (data as Data<Fields>) : undefined;
}

export interface OutputDocument {
  readonly file: SourceFile;
  readonly fields: Data<Fields>;
  readonly body: string;
}

/** The Markdown files whose path from `folder` matches. One with broken front matter is reported, and left out. */
export function documentsIn({ files }: FileTree, folder: string, pattern: RegExp, report: Report): OutputDocument[] {
  const documents: OutputDocument[] = [];
  files.forEach((file, path) => {
    if (!folder || !isBelow(path, folder) || !pattern.test(path.slice(folder.length + 1))) return;
    const document = attempt(report, () => frontmatterOf(file.origin, file));
    if (document) documents.push({ file, fields: document.fields, body: document.body });
  });
  return documents;
}

export interface HostEvents {
  readonly title: string;
  /** The host's name for each of Claude's events that it has. */
  readonly events: Readonly<Record<string, string>>;
  /** The events that Claude Code does not have. */
  readonly ownEvents: readonly string[];
}

/** Hosts pass over an event that they do not know, and most say nothing. `file` has the events under `hooks`. */
export function checkHookEvents(file: Data<Fields> | undefined, host: HostEvents, report: Report): void {
  const known = [...new Set([...Object.values(host.events), ...host.ownEvents])];
  for (const event of Object.keys(isMap(file?.value.hooks) ? file.value.hooks : {})) {
    if (known.includes(event)) continue;
    const twin = lookUp(host.events, event);
    const hint = twin ? `Its name there is ${twin}.` : suggest(event, known);
    report(
      warning('hook-event-unknown', `${host.title} has no hook event "${event}".`, hint, file?.at('hooks', event)),
    );
  }
}

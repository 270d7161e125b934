// A skill, agent or command that an earlier build knows need not be read again, unless more than its name is asked for.
import { type Diagnostic, fail } from '../base/diagnostic.js';
import { startOf } from '../base/place.js';
import type { SourceFile } from '../base/tree.js';
import { getOrMake } from '../formats/values.js';
import type { SourceItem } from '../model/items.js';
import type { Callable } from '../model/references.js';
import type { Reading } from './reading.js';

type Identity = 'kind' | 'name' | 'path';
type Unread = Exclude<keyof SourceItem<'skill'>, Identity | 'at' | 'format'>;

const standIns = new WeakMap<object, { readonly ownName?: string; whole(): SourceItem }>();

function onFirstNeed(key: Unread): PropertyDescriptor {
  return {
    enumerable: true,
    get(this: object) {
      return Reflect.get(standIns.get(this)?.whole() ?? {}, key);
    },
  };
}

const OF_DOCUMENT: Record<Exclude<Unread, 'files'>, PropertyDescriptor> = {
  fields: onFirstNeed('fields'),
  segments: onFirstNeed('segments'),
  audience: onFirstNeed('audience'),
  layouts: onFirstNeed('layouts'),
  overrides: onFirstNeed('overrides'),
  placeOf: onFirstNeed('placeOf'),
};
const OF_SKILL = { ...OF_DOCUMENT, files: onFirstNeed('files') };

/** The name in its front matter. */
export function ownNameOf(item: Callable): string | undefined {
  const known = standIns.get(item);
  if (known) return known.ownName;
  return typeof item.fields.name === 'string' ? item.fields.name : undefined;
}

const readings = new WeakMap<SourceFile, { readonly value: unknown; readonly diagnostics: readonly Diagnostic[] }>();

/** What `read` gives and reports. Under `watch`, a file is the same object for as long as it is unchanged. */
export function readOnce<T>(file: SourceFile, reading: Reading, read: (reading: Reading) => T): T {
  if (!reading.known) return read(reading);
  const { value, diagnostics } = getOrMake(readings, file, () => {
    const heard: Diagnostic[] = [];
    return { value: read({ ...reading, report: (found) => heard.push(found) }), diagnostics: heard };
  });
  for (const diagnostic of diagnostics) reading.report(diagnostic);
  return value as T;
}

/** What `read` gives, or for a known `file` a stand-in that calls it on first need. */
export function readWhenNeeded<T extends SourceItem>(
  identity: Pick<T, Identity>,
  file: SourceFile,
  { known }: Reading,
  read: () => T | undefined,
): T | undefined {
  const heading = known?.(file.origin);
  if (!heading) return read();
  let item: T | undefined;
  const whole = (): T =>
    (item ??= read() ?? fail('io-failed', 'This file changed during the build.', 'Build again.', startOf(file.origin)));
  const at = {
    file: file.origin,
    line: 1,
    column: 1,
    get text() {
      return whole().at.text;
    },
  };
  const { kind, name, path } = identity;
  const standIn = Object.defineProperties({ kind, name, path, at }, kind === 'skill' ? OF_SKILL : OF_DOCUMENT);
  standIns.set(standIn, { ownName: heading.ownName, whole });
  return standIn as unknown as T;
}

import type { Report } from '../../diagnostics/diagnostic.js';
import { joinPath } from '../../files/names.js';
import { withValue } from '../../formats/data.js';
import { isMap } from '../../formats/values.js';
import type { SourceItem } from '../../model/items.js';
import { readHooks } from '../../read/hooks.js';
import type { Shelf } from '../../read/shelf.js';
import { BRIDGE_FILE, BRIDGE_TABLE } from './bridge.js';

/** Whether an entry of a host's hook file only starts our bridge. Readers skip it, and use `takeBridgedHooks`. */
export function startsBridge(entry: unknown): boolean {
  return JSON.stringify(entry ?? '').includes(`/${BRIDGE_FILE}`);
}

/** Takes the bridge in `folder` off the shelf, and gives the hooks as they were before it. */
export function takeBridgedHooks(shelf: Shelf, report: Report, folder = ''): SourceItem<'hook'>[] {
  const path = joinPath(folder, BRIDGE_TABLE);
  const table = shelf.takeData(path, report);
  if (!table || !isMap(table.value)) return [];
  shelf.take(joinPath(folder, BRIDGE_FILE));
  const events = new Map<string, unknown[]>();
  for (const { event, matcher, ...handler } of Object.values(table.value).filter(isMap)) {
    events.set(String(event), [...(events.get(String(event)) ?? []), { matcher, hooks: [handler] }]);
  }
  return readHooks(withValue(table, Object.fromEntries(events)), path, { report });
}

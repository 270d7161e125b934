import * as builtIn from '../../adapters/index.js';
import { error, fail, Halt, type Place, type Report } from '../diagnostics/diagnostic.js';
import { suggest } from '../diagnostics/suggest.js';
import type { Adapter } from '../emit/contract.js';
import { compareText } from '../files/names.js';
import type { Data } from '../formats/data.js';
import { KINDS } from '../model/items.js';
import type { ValidConfig } from './schema.js';

export const BUILT_IN_ADAPTERS: readonly Adapter[] = Object.values(builtIn).sort((left, right) =>
  compareText(left.id, right.id),
);

function faultsOf(adapter: Adapter): string[] {
  const faults = /^[a-z][a-z0-9-]*$/.test(adapter.id) ? [] : ['its id must be lower-case letters, digits and hyphens'];
  if (!adapter.workspace && !adapter.package) faults.push('it needs a "workspace" or a "package" layout');
  if (adapter.package && !adapter.package.archive) faults.push('its package layout needs "archive"');
  for (const name of ['workspace', 'package'] as const) {
    const missing = adapter[name] ? KINDS.filter((kind) => !adapter[name]?.emit?.[kind]) : [];
    if (missing.length > 0) faults.push(`its ${name} layout has no emitter for ${missing.join(', ')}`);
  }
  return faults;
}

/** The built-in adapters and the config's own, which replace any of the same id. */
export function adaptersWith(config: ValidConfig, data: Data, report: Report): Adapter[] {
  const byId = new Map(BUILT_IN_ADAPTERS.map((adapter) => [adapter.id, adapter]));
  for (const adapter of config.targets ?? config.adapters ?? []) {
    if (typeof adapter === 'string') continue;
    const faults = faultsOf(adapter);
    for (const fault of faults) {
      const hint = 'Answer for every kind, with an emitter or unsupported(reason).';
      report(
        error('adapter-invalid', `The adapter "${adapter.id}" cannot be used: ${fault}.`, hint, data.at('targets')),
      );
    }
    if (faults.length > 0) throw new Halt();
    byId.set(adapter.id, adapter);
  }
  return [...byId.values()];
}

export function adapterById(id: string, adapters: readonly Adapter[], at?: Place): Adapter {
  const ids = adapters.map((adapter) => adapter.id);
  return adapters[ids.indexOf(id)] ?? fail('target-unknown', `No target is called "${id}".`, suggest(id, ids), at);
}

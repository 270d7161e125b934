import { forTarget, type Report } from '../../base/diagnostic.js';
import { memoryTree } from '../../base/tree.js';
import type { Adapter } from '../../model/contract.js';
import type { Package } from '../../model/package.js';
import type { Plan } from '../../model/plan.js';
import { type Emission, emitPackage, type Target } from '../emit/run.js';
import { withBareRuleNames } from '../link/launches.js';
import { applyOverlays } from '../overlays/apply.js';
import type { Surroundings } from '../resolve/resolve.js';
import type { Trace } from '../trace.js';
import { settleClashes } from './clashes.js';
import { Collector } from './collect.js';
import { filesOf } from './flatten.js';
import { withMarks } from './marks.js';
import {
  mindingLocalText,
  shareWorkspace,
  withImportsInlined,
  withIncludedBlocks,
  withSharedAudiences,
} from './sharing/index.js';

export interface WorkspacePlan extends Plan {
  readonly emissions: readonly Emission[];
}

/** An item can rest only if all that it gives are whole files, in which no other item and no overlay has a say. */
function tieSharers({ files: planned }: Plan, emissions: readonly Emission[], trace: Trace): void {
  for (const { results } of emissions) {
    for (const { item, files = [], entries = [], passages = [] } of results) {
      const isOwn = files.every(({ path }) => planned.get(path)?.at?.file === item.at.file);
      if (!isOwn || entries.length + passages.length > 0) trace.tie(item.source);
    }
  }
}

/**
 * Plans one workspace. `layers` are the dependencies, then the project's own package.
 * `beside` are hosts that are planned apart, but that emitters must know of.
 */
export function planWorkspace(
  layers: readonly Package[],
  targets: readonly Target[],
  surroundings: Surroundings,
  report: Report,
  beside: readonly Adapter[] = [],
): WorkspacePlan {
  const hosts = targets.map(({ adapter }) => adapter);
  const reading = { report, knownTargets: surroundings.adapters.map(({ id }) => id) };
  const sources = layers.map((layer) =>
    withSharedAudiences(
      withImportsInlined(withIncludedBlocks(withBareRuleNames(layer, layers), reading), hosts, surroundings, report),
      hosts,
    ),
  );
  const log = mindingLocalText(sources, hosts, report);
  const alone = targets.flatMap((target) => {
    const neighbours = [...hosts, ...beside].filter((host) => host !== target.adapter);
    const request = { target, layout: 'workspace', surroundings, neighbours, layers: sources } as const;
    return settleClashes(
      sources.map((source) => emitPackage({ ...request, source }, log)),
      report,
    );
  });
  const emissions = shareWorkspace(alone, sources, hosts, surroundings, report);
  const collector = new Collector(report);
  for (const emission of emissions) collector.addEmission(emission);
  const overlaid = applyOverlays(collector.toPlan(), { layers, hosts, surroundings }, report);
  if (surroundings.trace) tieSharers(overlaid, emissions, surroundings.trace);
  const plan = surroundings.marks ? withMarks(overlaid, emissions, surroundings.folder) : overlaid;
  for (const { adapter } of targets) {
    const check = adapter.workspace?.check;
    check?.(memoryTree(surroundings.projectDir, filesOf(plan, adapter.id)), (found) =>
      report(forTarget(found, adapter.id)),
    );
  }
  return { ...plan, emissions };
}

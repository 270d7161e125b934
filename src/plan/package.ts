import { join } from 'node:path';
import { attempt, type Report } from '../diagnostics/diagnostic.js';
import type { Part } from '../emit/contract.js';
import { type Emission, emitPackage, type Target } from '../emit/run.js';
import { memoryTree } from '../files/tree.js';
import type { Package } from '../model/package.js';
import type { Surroundings } from '../resolve/resolve.js';
import { Collector } from './collect.js';
import { filesOf } from './flatten.js';

export interface PackagePlan {
  readonly source: Package;
  readonly target: Target;
  readonly parts: readonly Part[];
  readonly emission: Emission;
}

/** Plans one package for one target, and holds each part to the platform's rules. */
export function planPackage(source: Package, target: Target, surroundings: Surroundings, report: Report): PackagePlan {
  const emission = emitPackage({ source, target, layout: 'package', surroundings }, report);
  const { context, results } = emission;
  const layout = target.adapter.package;
  const collector = new Collector(context.report);
  collector.addEmission(emission);
  const whole = { name: source.meta.name, version: context.package.version, files: filesOf(collector.toPlan()) };
  const parts = attempt(context.report, () => layout?.split?.(whole, results, context) ?? [whole]) ?? [];
  for (const { name, files } of parts) {
    layout?.check?.(memoryTree(join(surroundings.projectDir, 'dist', target.adapter.id, name), files), context.report);
  }
  return { source, target, parts, emission };
}

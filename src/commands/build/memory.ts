// What a build leaves for the next, so that this can do only what an edit reaches. `build` keeps it in its stamp.
import { basename } from 'node:path';
import { sha256 } from '../../base/content.js';
import { isAtOrBelow } from '../../base/paths.js';
import { BUILT_IN_ADAPTERS } from '../../compile/adapters.js';
import type { Footprint, Trace } from '../../compile/trace.js';
import { HAS_MODES } from '../../disk/modes.js';
import type { Project } from '../../project/config/project.js';
import { isCallable } from '../../read/references/lexicon.js';
import type { PlannedBuild } from './steps.js';

export interface Memory {
  /** A hash of the trace's. */
  readonly facts: string;
  readonly items: readonly Footprint[];
  readonly walks: Trace['walks'];
  /** The outputs that are no one item's. */
  readonly outputs: readonly string[];
  /** The files whose edit need not mean a whole build, each with the kind of item that it holds. */
  readonly editable: Readonly<Record<string, string>>;
}

/** An adapter of the config's own may make something of all items together, which nothing here could tell. */
function mayAggregate({ adapters }: Project): boolean {
  return adapters.some((one) => !BUILT_IN_ADAPTERS.includes(one) && (one.workspace?.finish || one.workspace?.check));
}

function editableIn(project: Project, planned: PlannedBuild, trace: Trace): Record<string, string> {
  const kinds = new Map([...project.checkout.consulted].map((file) => [file, '']));
  for (const { items, files, overlays = [] } of planned.packages.filter(({ format }) => format === undefined)) {
    for (const { file } of [...files, ...overlays]) kinds.set(file.origin, '');
    for (const item of items) {
      const footprint = isCallable(item) ? trace.footprints.get(item.at.file) : undefined;
      for (const file of footprint?.files ?? [item.at.file]) kinds.set(file, item.kind);
    }
  }
  const decides = (file: string): boolean =>
    /^(\.gitignore|\.env|index)$/.test(basename(file)) ||
    project.configInputs.has(file) ||
    planned.settingsFiles.includes(file) ||
    planned.layers.inputs.some((input) => isAtOrBelow(file, input));
  return Object.fromEntries([...kinds].filter(([file]) => !decides(file)));
}

/** Undefined if each build of this project must be a whole one. `planned` may have let items of `earlier` rest. */
export function memoryOf(project: Project, planned: PlannedBuild, earlier?: Memory): Memory | undefined {
  const { trace, plan } = planned;
  if (!trace || mayAggregate(project)) return undefined;
  const items = new Map<string | undefined, Footprint>();
  for (const [file, footprint] of trace.footprints)
    items.set(file, { ...footprint, face: sha256(footprint.face + footprint.files).slice(0, 16) });
  const outputs = [...plan.shared.keys()];
  for (const { path, at, executable, personal } of plan.files.values()) {
    const item = items.get(at?.file);
    (item?.outputs ?? outputs).push(path);
    const covered = items.get(personal?.over?.at?.file);
    if (covered) covered.isTied = true;
    // What git's index says of a script is asked in each build.
    if (item && executable && !HAS_MODES) item.isTied = true;
  }
  return {
    facts: sha256(trace.facts.join('\n')),
    items: [...trace.resting.values(), ...items.values()],
    walks: trace.walks,
    outputs,
    editable: earlier?.editable ?? editableIn(project, planned, trace),
  };
}

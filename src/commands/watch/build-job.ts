import type { Log } from '../../base/log.js';
import { Trace } from '../../compile/trace.js';
import { isFolder, isThere } from '../../disk/paths.js';
import type { Settled } from '../../disk/write/request.js';
import { outDirOf, type Project } from '../../project/config/project.js';
import { type Memory, memoryOf } from '../build/memory.js';
import type { BuildExtras, BuildOptions } from '../build/options.js';
import { replan } from '../build/replan.js';
import { type PlannedBuild, planBuild, writeBuild } from '../build/steps.js';
import type { Findings } from '../result.js';
import { Outputs } from './outputs.js';
import type { Batch } from './queue.js';
import type { Job } from './session.js';

/** A file that instructions draw in, and not one of git's own. */
const isImported = (file: string): boolean => isThere(file) && !isFolder(file) && !/[\\/]\.git[\\/]/.test(file);

/** Undefined if a file has come or gone. An editor's temporary file matters only if the last build caught sight of it. */
function editsIn(batch: Batch, { editable }: Memory): string[] | undefined {
  const changes = [...batch].filter(
    ([path, change]) => change !== 'fleeting' || path in editable || /\.(md|ya?ml|json)$/.test(path),
  );
  return changes.every(([, change]) => change === 'edited' || change === 'emptied')
    ? changes.map(([path]) => path)
    : undefined;
}

export function buildJob(options: BuildOptions): Job<BuildExtras> {
  let current = options;
  let inputs: readonly string[] = [];
  let memory: Memory | undefined;
  let outputs = new Outputs();
  /** Whether the records are as the last build left them. A resting item's rows are taken from there. */
  let isCurrent = (): boolean => false;

  async function write(
    project: Project,
    planned: PlannedBuild,
    log: Log,
    next: () => Memory | undefined,
  ): Promise<Findings<BuildExtras>> {
    // A dependency that failed to load is still watched, for the edit that mends it.
    const read = [...planned.inputs, ...[...project.checkout.consulted].filter(isImported)];
    inputs = log.failed ? [...new Set([...inputs, ...read])] : read;
    const onSettled = (settled: Settled): void => {
      ({ isCurrent } = settled);
      outputs.note([...settled.paths.map((path) => settled.root + path), ...planned.settingsFiles]);
      memory = next();
    };
    memory = undefined;
    return writeBuild(project, { ...planned, request: { ...planned.request, onSettled } }, log);
  }

  return {
    reach: (project) => ({ inputs, excluded: [outDirOf(project)] }),

    async run(project, log) {
      [memory, outputs] = [undefined, new Outputs()];
      const planned = await planBuild(project, current, log, options.global ? undefined : new Trace());
      const findings = await write(project, planned, log, () => memoryOf(project, planned));
      // Consent to replace files covers those that were there when it was given.
      if (findings.files) current = { ...options, force: false, clean: false, refresh: false };
      return findings;
    },

    async redo(project, batch, result, log) {
      const edited = memory && isCurrent() && editsIn(batch, memory);
      const planned = memory && edited ? await replan(project, current, log, { memory, result, edited }) : undefined;
      return planned && write(project, planned, log, () => planned.memory);
    },

    isIntact: () => outputs.areIntact(),
  };
}

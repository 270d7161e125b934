import { attempt, type Diagnostic, error, type Report } from '../diagnostics/diagnostic.js';
import { Log } from '../diagnostics/log.js';
import type { ItemOutcome } from '../emit/output.js';
import type { Target } from '../emit/run.js';
import type { Package } from '../model/package.js';
import { type PackagePlan, planPackage } from '../plan/package.js';
import type { Surroundings } from '../resolve/resolve.js';

export interface Progress {
  readonly stage: 'plan' | 'archive';
  readonly done: number;
  readonly total: number;
  readonly package: string;
}

/** A package that is yet to be read, so that its errors are its own. */
export interface Candidate {
  readonly name: string;
  read(report: Report): Package;
}

/** A package that was not written for a target, and the first reason. */
export interface Refusal {
  readonly package: string;
  readonly target: string;
  readonly reason: string;
}

export interface ReleaseRequest {
  readonly candidates: readonly Candidate[];
  readonly targets: readonly Target[];
  readonly surroundings: Surroundings;
  readonly outDir: string;
  /** A package that holds nothing for a target is passed over with a warning, in place of an error. */
  readonly passOverEmpty?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface ReleasePlan {
  /** Only those that may be written. */
  readonly plans: PackagePlan[];
  readonly items: ItemOutcome[];
  readonly refused: Refusal[];
}

/** Runs `work` with a log of its own. `fault` is the first diagnostic that fails it. */
function isolated<T>(log: Log, work: (report: Report) => T): { value?: T; found: Diagnostic[]; fault?: Diagnostic } {
  const own = new Log(log.rules);
  const value = attempt(own.report, () => work(own.report));
  const first = (wanted: string) => own.diagnostics.find(({ severity }) => severity === wanted);
  return { value, found: own.diagnostics, fault: own.failed ? (first('error') ?? first('warning')) : undefined };
}

/** Two packages must not share an id, nor a folder in `dist/<target>/`, even on a system that ignores case. */
function claimPlaces({ source, target, parts }: PackagePlan, holders: Map<string, Package>, report: Report): void {
  const { id } = target.adapter;
  const claim = (place: string, hint: string): void => {
    const key = `${id} ${place.normalize().toLowerCase()}`;
    const holder = holders.get(key);
    if (!holder) holders.set(key, source);
    else {
      const message = `Name conflict: the packages "${holder.meta.name}" and "${source.meta.name}" both need ${place}.`;
      report({ ...error('name-conflict', message, hint, source.placeOf('name')), target: id });
    }
  };
  for (const part of parts) {
    claim(`${id}/${part.name}`, 'Rename one of them, or write them to different folders with --out.');
    if (part.id) claim(`the id ${part.id}`, 'An option that sets the id is for one package. Pack that one alone.');
  }
}

/** Plans every package for every target. An error refuses only the package, or the pair, that it belongs to. */
export function planRelease(request: ReleaseRequest, log: Log): ReleasePlan {
  const { candidates, targets, surroundings, outDir, passOverEmpty, onProgress } = request;
  const release: ReleasePlan = { plans: [], items: [], refused: [] };
  const holders = new Map<string, Package>();
  for (const [done, candidate] of candidates.entries()) {
    onProgress?.({ stage: 'plan', done, total: candidates.length, package: candidate.name });
    const read = isolated(log, candidate.read);
    read.found.forEach(log.report);
    const source = read.value;
    for (const target of targets) {
      const planned =
        source &&
        isolated(log, (report) => {
          const plan = planPackage(source, target, surroundings, report, outDir);
          claimPlaces(plan, holders, report);
          return plan;
        });
      for (const found of planned?.found ?? []) {
        const isExcused = passOverEmpty && found.code === 'package-empty';
        log.report({ ...found, at: found.at ?? source?.placeOf('name'), ...(isExcused && { severity: 'warning' }) });
      }
      release.items.push(...(planned?.value?.emission.outcomes ?? []));
      const fault = read.fault ?? planned?.fault;
      const name = source?.meta.name ?? candidate.name;
      if (fault) release.refused.push({ package: name, target: target.adapter.id, reason: fault.message });
      else if (planned?.value) release.plans.push(planned.value);
    }
  }
  return release;
}

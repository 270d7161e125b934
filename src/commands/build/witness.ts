import { readdirSync, type Stats } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { LIMITS } from '../../base/limits.js';
import type { Log } from '../../base/log.js';
import { isBelow, isClutter } from '../../base/paths.js';
import { Trace } from '../../compile/trace.js';
import { HAS_MODES } from '../../disk/modes.js';
import { recordFiles } from '../../disk/write/ledger.js';
import { CACHE, prepareLocalDir, replaceCached } from '../../disk/write/local.js';
import type { Settled } from '../../disk/write/request.js';
import { jsonLines } from '../../formats/json-lines.js';
import type { Project } from '../../project/config/project.js';
import { compiledScripts } from '../../project/config/script.js';
import { surveyOf } from '../../project/source.js';
import { memoryOf } from './memory.js';
import type { BuildOptions, BuildResult } from './options.js';
import { type Replanned, replan, type Since } from './replan.js';
import {
  digestOf,
  type Evidence,
  isSameSetting,
  namesIn,
  programOf,
  type Review,
  requestOf,
  SIGNATURE_LENGTH,
  type Stamp,
  signatureOf,
  stampFile,
  stateDirOf,
  statOf,
} from './stamp.js';
import { type PlannedBuild, planBuild } from './steps.js';

/** Two changes to a file within one tick of the file system's clock leave the same times. */
const TICK_MS = 20;
const COARSE_TICK_MS = 2000;

const tickOf = ({ ctimeMs }: Stats): number => (ctimeMs % 1000 === 0 ? COARSE_TICK_MS : TICK_MS);

/** Whether JSON says all there is to say of the value. An adapter of the config's own is code, and is not. */
function isData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  return (
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) && Object.values(value).every(isData)
  );
}

type Signatures = Map<string, ArrayLike<number>>;

const signatureAt = (all: Float64Array, index: number): Float64Array =>
  all.subarray(index * SIGNATURE_LENGTH, (index + 1) * SIGNATURE_LENGTH);

async function sinceOf({ evidence, changed, damaged, memory }: Review, project: Project): Promise<Since | undefined> {
  const edited = [...changed].flatMap(([path, stats]) => (stats.isDirectory() ? [] : path));
  const known = (await isSameSetting(evidence, project.configData.value).catch(() => false)) ? memory() : undefined;
  return known && { memory: known, result: evidence.result, edited, damaged };
}

/** Follows one build, and stamps it unless there is any doubt about what it read. */
export class Witness {
  private readonly startedAt = Date.now();
  private readonly envNames = new Set<string>();
  private listings: Evidence['listings'] = [];
  private readonly inputs = new Set<string>();
  private isSure: boolean;
  private project?: Project;
  private planned?: PlannedBuild & Partial<Replanned>;
  /** Set if the build was only for what had changed since. */
  private earlier?: Review;
  private settled?: Settled;
  /** The latest time of change among the outputs that were written, by the file system's clock. */
  private lastWrite = 0;

  constructor(private readonly options: BuildOptions) {
    this.isSure = requestOf(options) !== undefined && !options.check && !options.dryRun;
  }

  /** Notes each variable that the build reads. */
  follow(project: Project): Project {
    this.project = project;
    if (!this.isSure) return project;
    const env = new Proxy(project.env, {
      get: (values, name: string) => this.envNames.add(name) && values[name],
      getOwnPropertyDescriptor: (values, name: string) =>
        this.envNames.add(name) && Reflect.getOwnPropertyDescriptor(values, name),
    });
    return { ...project, env };
  }

  /** Plans what has changed since the stamp that was `found`, or else all. */
  async plan(project: Project, log: Log, found?: Review): Promise<PlannedBuild> {
    const since = found && (await sinceOf(found, project));
    let planned: PlannedBuild | undefined = since && (await replan(project, this.options, log, since));
    if (planned) this.earlier = found;
    else {
      // The folders are listed before the build reads them.
      if (this.isSure) this.unlessInDoubt(() => this.listProject(project));
      planned = await planBuild(project, this.options, log, this.isSure ? new Trace() : undefined);
    }
    this.planned = planned;
    const onSettled = (settled: Settled): void => {
      this.settled = settled;
    };
    return { ...planned, request: { ...planned.request, onSettled } };
  }

  async stamp(result: BuildResult): Promise<void> {
    const { project, planned, settled, options } = this;
    if (!project || !planned || !settled || !result.ok || options.global) return;
    // A stamp is looked for in the outermost project.
    if (stateDirOf(options) !== project.stateDir) return;
    try {
      const evidence = this.isSure ? await this.gather(project, planned, settled, result) : undefined;
      const scripts = [...compiledScripts].filter(([file]) => project.configInputs.has(file));
      const stamp: Stamp = { program: programOf(options), scripts, evidence };
      const memory = evidence && (planned.memory ?? memoryOf(project, planned));
      const draft = join(prepareLocalDir(project.stateDir, CACHE), `stamp-${process.pid}`);
      replaceCached(stampFile(options), jsonLines([stamp, memory ?? null]), draft);
      // A change to an output shows in its signature only once the clock has moved on.
      const hasMovedOn = (statOf(stampFile(options))?.mtimeMs ?? 0) > this.lastWrite;
      const wait = evidence && !hasMovedOn ? settled.writtenAt + TICK_MS - Date.now() : 0;
      if (wait > 0) await new Promise((done) => setTimeout(done, wait));
    } catch {
      // Without a stamp the next build only takes longer.
    }
  }

  private unlessInDoubt(work: () => void): void {
    try {
      work();
    } catch {
      this.isSure = false;
    }
  }

  private listProject(project: Project): void {
    const { projectDir, stateDir, sourceDir, configInputs, checkout } = project;
    const { folders, apart } = surveyOf(project);
    const listings: Evidence['listings'][number][] = [];
    const list = (folder: string, isWhole: boolean): string[] => {
      const names = namesIn(folder, isWhole);
      listings.push([folder, isWhole, names.join('\0')]);
      return names;
    };
    this.listings = listings;
    for (const folder of [...folders, ...apart.keys()]) {
      for (const name of list(join(projectDir, folder), false)) {
        const path = join(projectDir, folder, name.replace(/\?$/, ''));
        const isSource = /^\.agloom.*\?$/.test(name) && path !== stateDir;
        if (isSource || !/[/?]$/.test(name)) this.inputs.add(path);
      }
    }
    // Our own state changes these folders' times, so their names stand in.
    if (statOf(stateDir)) for (const name of list(stateDir, true)) this.inputs.add(join(stateDir, name));
    else this.isSure = false;
    for (const file of configInputs) this.inputs.add(file);
    for (let up = dirname(sourceDir); isBelow(up, projectDir); up = dirname(up))
      this.inputs.add(join(up, '.gitignore'));
    for (let up = projectDir; isBelow(up, checkout.gitRoot ?? up); up = dirname(up))
      this.inputs.add(join(dirname(up), '.gitignore'));
  }

  /** One that may have changed since `since` gets a signature that fits no file, so that it counts as edited. */
  private signInput(stats: Stats | undefined, since: number): ArrayLike<number> {
    const signature = signatureOf(stats);
    return stats && stats.ctimeMs > since - tickOf(stats) ? signature.with(0, Number.NaN) : signature;
  }

  /** The inputs' signatures as they were reviewed. */
  private carriedOver(): Signatures {
    const carried: Signatures = new Map();
    if (!this.earlier) return carried;
    const { evidence, signatures, changed, startedAt } = this.earlier;
    evidence.inputs.forEach((path, index) => {
      const stats = changed.get(path);
      carried.set(path, stats ? this.signInput(stats, startedAt) : signatureAt(signatures, index));
    });
    return carried;
  }

  /** The outputs, and the signatures of the inputs and of them. Those that were not looked at keep the last stamp's. */
  private signAll(inputs: Signatures, settled: Settled): { outputs: string[]; signatures: Float64Array } {
    const { earlier, planned } = this;
    const { root, paths, written } = settled;
    const most = inputs.size + (earlier?.evidence.outputs.length ?? 0) + paths.length;
    const signatures = new Float64Array(most * SIGNATURE_LENGTH);
    let length = 0;
    const add = (signature: ArrayLike<number>): void => {
      signatures.set(signature, length);
      length += SIGNATURE_LENGTH;
    };
    inputs.forEach(add);
    const kept = earlier?.evidence.outputs.filter((path, index) => {
      const isKept = planned?.request.kept?.has(path);
      if (isKept) add(signatureAt(earlier.signatures, earlier.evidence.inputs.length + index));
      return isKept;
    });
    for (const path of paths) add(this.signOutput(root + path, written.has(path), settled));
    return { outputs: [...(kept ?? []), ...paths], signatures: signatures.subarray(0, length) };
  }

  /** Adds each input and all below it. False if there are too many. */
  private signInputs({ sourceDir, stateDir, checkout }: Project, { inputs }: PlannedBuild, all: Signatures): boolean {
    const paths = new Set([...this.inputs, ...inputs, ...(sourceDir === stateDir ? [] : [sourceDir])]);
    // An import that names a folder draws in nothing.
    for (const file of checkout.consulted) if (!statOf(file)?.isDirectory()) paths.add(file);
    for (const path of paths) {
      if (paths.size > LIMITS.fileCount) return false;
      if (all.has(path)) continue;
      const stats = statOf(path);
      all.set(path, this.signInput(stats, this.startedAt));
      for (const name of stats?.isDirectory() ? readdirSync(path) : [])
        if (!isClutter(name)) paths.add(path + sep + name);
    }
    return true;
  }

  /** In doubt if someone may have changed it while the build ran. */
  private signOutput(file: string, isWritten: boolean, { writtenAt }: Settled): ArrayLike<number> {
    const stats = statOf(file);
    if (stats && !isWritten) return this.signInput(stats, this.startedAt);
    this.lastWrite = Math.max(this.lastWrite, stats?.ctimeMs ?? 0);
    const isOurs = stats && tickOf(stats) === TICK_MS && stats.mtimeMs <= writtenAt + 1;
    return isOurs ? signatureOf(stats) : signatureOf(stats).with(0, Number.NaN);
  }

  private async gather(
    project: Project,
    planned: PlannedBuild,
    settled: Settled,
    result: BuildResult,
  ): Promise<Evidence | undefined> {
    const { configFile = '', configData, stateDir } = project;
    const { layers, plan } = planned;
    const isScript = compiledScripts.has(configFile);
    const takesFolder = plan.emissions.some(({ context: { adapter, options } }) =>
      Object.keys(options).some((name) => adapter.options?.[name]?.type === 'tree'),
    );
    if (takesFolder || layers.lock || (isScript && !isData(configData.value))) return undefined;
    const { root, paths } = settled;
    const isOutput = (file: string): boolean => file.startsWith(root) && paths.includes(file.slice(root.length));
    for (const file of planned.settingsFiles) this.inputs.add(file);
    const inputs = this.carriedOver();
    if (!this.signInputs(project, planned, inputs)) return undefined;
    // One that is an output too is signed as that.
    for (const file of planned.settingsFiles.filter(isOutput)) inputs.delete(file);
    for (const file of recordFiles(stateDir)) inputs.set(file, signatureOf(statOf(file)));
    const { outputs, signatures } = this.signAll(inputs, settled);
    if (!settled.isCurrent()) return undefined;
    // A patch goes to whichever file of its name there is.
    const hasPatch = layers.packages.some(({ overlays }) => overlays?.some(({ path }) => /\.patch\./i.test(path)));
    // Git's index then decides what the build has to say.
    const asksGit = !HAS_MODES && [...plan.files.values()].some(({ executable }) => executable);
    const names = [...new Set([...this.envNames, ...(this.earlier?.evidence.env.names ?? [])])];
    return {
      request: requestOf(this.options) ?? '',
      config: isScript ? { file: configFile, hash: await digestOf([configData.value]) } : undefined,
      env: { names, hash: await digestOf(names.map((name) => process.env[name])) },
      listings: this.earlier?.evidence.listings ?? this.listings,
      inputs: [...inputs.keys()],
      root,
      outputs,
      signatures: Buffer.from(signatures.buffer, 0, signatures.byteLength).toString('base64'),
      result: { ...result, files: { written: [], removed: [], unchanged: outputs.length } },
      isComplete: !hasPatch && !asksGit,
    };
  }
}

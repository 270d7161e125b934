import { resolve } from 'node:path';
import { Failure, fail, forTarget, type Report } from '../base/diagnostic.js';
import { suggest } from '../base/suggest.js';
import type { Target } from '../compile/emit/run.js';
import { readRelease } from '../disk/write/release-record.js';
import { allListed, lookUp } from '../formats/values.js';
import type { Publication } from '../model/registry.js';
import type { Artifact } from '../model/release.js';
import { loadProject, outDirOf, type Project, type ProjectOptions } from '../project/config/project.js';
import { selectTargets, type TargetOptions } from '../project/config/targets.js';
import { connect, withRegistry } from '../project/registries/connect.js';
import { failReadOnly } from '../project/registries/store.js';
import { checkedUpload } from '../project/registries/uploads.js';
import { type Result, type RunOptions, runCommand, shownPath } from './result.js';

export interface PublishOptions extends ProjectOptions, Pick<TargetOptions, 'options'>, RunOptions {
  /** The targets whose registries get their archives. */
  readonly to?: string | readonly string[];
  /** A URL or a folder. Default: the config's `registries.<id>`, else the platform's own. */
  readonly registry?: string;
  /** Only the archives, or the packages, of these names. */
  readonly only?: string | readonly string[];
  /** Where `pack` wrote. Default: the config's `outDir`. */
  readonly out?: string;
  /** Check, and say what would be sent. */
  readonly dryRun?: boolean;
}

export interface Published {
  readonly target: string;
  /** What `agloom add <target>:<name>` calls it. */
  readonly name: string;
  readonly version: string;
  readonly registry: string;
  readonly archive: string;
  readonly sha256: string;
  readonly bytes: number;
  readonly steps: readonly string[];
  /** `planned` was not tried: under `dryRun`, or after a failure. */
  readonly status: 'planned' | 'published' | 'failed';
}

export type PublishResult = Result & { readonly publications?: readonly Published[] };

interface Ready {
  readonly artifact: Artifact;
  readonly registry: string;
  readonly publication: Publication;
}

function chosenArtifacts(all: readonly Artifact[], id: string, only: readonly string[]): Artifact[] {
  const packed = all.filter(({ target }) => target === id);
  if (packed.length === 0)
    fail('release-missing', `Nothing is packed for ${id}.`, `Run "agloom pack --target ${id}" first.`);
  const names = [...new Set(packed.flatMap((artifact) => [artifact.name, artifact.package]))];
  for (const name of only.filter((each) => !names.includes(each)))
    fail('package-unknown', `Nothing called "${name}" is packed for ${id}.`, suggest(name, names));
  if (only.length > 0)
    return packed.filter((artifact) => only.includes(artifact.name) || only.includes(artifact.package));
  // Beside the project's own packages, a converted one is likely someone else's.
  const own = packed.filter(({ converted }) => !converted);
  return own.length > 0 ? own : packed;
}

async function prepare(target: Target, project: Project, options: PublishOptions, log: Report): Promise<Ready[]> {
  const { adapter } = target;
  const { projectDir, config, env } = project;
  const report: Report = (diagnostic) => log(forTarget(diagnostic, adapter.id));
  const address = options.registry ?? lookUp(config.registries, adapter.id);
  const base = options.registry === undefined ? projectDir : resolve('.');
  const { client, context } = await connect({ ...target, address, base, env, report });
  if (client.kind === 'files' && /^https?:/.test(context.address)) failReadOnly(context.address);
  const late = Object.keys(options.options?.[adapter.id] ?? {}).find((name) => !client.options?.includes(name));
  if (late)
    fail(
      'usage',
      `For ${adapter.id}, "${late}" is fixed in the archive.`,
      'Give it to "agloom pack", and then publish.',
    );
  const outDir = outDirOf(project, options.out);
  const release = readRelease(outDir);
  const registry = client.kind === 'files' ? shownPath(context.address) : context.address;
  const ready: Ready[] = [];
  for (const artifact of chosenArtifacts(release.artifacts, adapter.id, allListed(options.only))) {
    const upload = await checkedUpload(artifact, { release, outDir, adapter }, report);
    const placed = { ...artifact, dir: resolve(outDir, artifact.dir), archive: resolve(outDir, artifact.archive) };
    ready.push({ artifact: placed, registry, publication: client.prepare(upload, context) });
  }
  return ready;
}

/** A version that is there already holds up no other, so that a second run finishes what a first left. */
async function sendAll(ready: readonly Ready[], report: Report): Promise<Published['status'][]> {
  const statuses: Published['status'][] = [];
  for (const { artifact, publication } of ready) {
    try {
      await publication.send();
      statuses.push('published');
    } catch (cause) {
      if (!(cause instanceof Failure)) throw cause;
      statuses.push('failed');
      report({ ...cause.diagnostic, target: artifact.target });
      if (cause.diagnostic.code !== 'version-exists') break;
    }
  }
  return statuses;
}

/** Checks what `pack` made, and then sends it. If any archive fails its check, none is sent. */
export function publish(options: PublishOptions = {}): Promise<PublishResult> {
  return runCommand(options, async (log) => {
    const project = await loadProject(options, log);
    const ids = allListed(options.to);
    if (ids.length === 0) fail('usage', 'publish needs --to.', `Name one of: ${withRegistry(project.adapters)}.`);
    if (ids.length > 1 && options.registry !== undefined)
      fail('usage', '--registry is for one target.', 'Publish to each in turn, or set "registries" in the config.');
    const { chosen } = await selectTargets(project, { target: ids, options: options.options }, 'package', log.report);
    const ready: Ready[] = [];
    for (const target of chosen) ready.push(...(await prepare(target, project, options, log.report)));
    if (log.failed) return {};
    const statuses = options.dryRun ? [] : await sendAll(ready, log.report);
    const publications = ready.map(
      ({ artifact, registry, publication: { name, version, steps } }, index): Published => {
        const { target, archive, sha256, bytes } = artifact;
        const status = statuses[index] ?? 'planned';
        return { target, name, version, registry, archive: shownPath(archive), sha256, bytes, steps, status };
      },
    );
    return { artifacts: ready.map(({ artifact }) => artifact), publications };
  });
}

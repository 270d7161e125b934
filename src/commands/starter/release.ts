import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { type Content, sameContent } from '../../base/content.js';
import { fail, info, type Report } from '../../base/diagnostic.js';
import { startOf } from '../../base/place.js';
import { installsFromGit } from '../../compile/release/repository.js';
import { isThere, posixRelative } from '../../disk/paths.js';
import { type Edit, writeFiles } from '../../disk/write/files.js';
import { parseJson } from '../../formats/json.js';
import type { Project } from '../../project/config/project.js';
import { configuredAdapters } from '../../project/config/targets.js';
import { ownPackage } from './own-package.js';
import { workflowText } from './workflow.js';

const WORKFLOW = '.github/workflows/agloom-release.yml';
const COPY = '.github/agloom.tgz';
/** A dependency that does not come from npm, where the name is another program's, and that a clone can fetch. */
const ELSEWHERE = /^(git[+:]|github:|https?:|file:(?!\.\.|\/|~).*\.tgz$|[\w-]+\/[\w.-]+(#|$))/;

/** The commands that give a fresh clone our agloom, and whether they need the copy. */
function setupOf({ projectDir }: Project): { setup: string[]; needsCopy: boolean } {
  const file = join(projectDir, 'package.json');
  const isLocked = isThere(file) && isThere(join(projectDir, 'package-lock.json'));
  const { dependencies, devDependencies } = Object(isLocked && parseJson(file, readFileSync(file, 'utf8')).value);
  const needsCopy = !ELSEWHERE.test(String(devDependencies?.agloom ?? dependencies?.agloom));
  const own = needsCopy
    ? `npm install --global "$GITHUB_WORKSPACE/${COPY}"`
    : 'echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"';
  return { setup: [...(isLocked ? ['npm ci'] : []), own], needsCopy };
}

function isOurCopy(bytes: Buffer): boolean {
  try {
    // The launcher's ending depends on the release.
    return gunzipSync(bytes).includes('package/bin/agloom.');
  } catch {
    return false;
  }
}

/** An earlier copy gives way, which is how a workflow gets a newer agloom. */
function copyEdits(root: string, content: Content): Edit[] {
  const file = join(root, COPY);
  const present = isThere(file) ? readFileSync(file) : undefined;
  if (present && !isOurCopy(present))
    fail('file-in-the-way', 'This is no copy of agloom.', 'Move it or remove it.', startOf(file));
  return present && sameContent(present, content) ? [] : [{ path: COPY, content }];
}

/** Writes the workflow for a tag, unless it is there. Returns the files that were written. */
export async function writeReleaseWorkflow(project: Project, report: Report): Promise<string[]> {
  const { projectDir, config, checkout } = project;
  const root = checkout.gitRoot ?? projectDir;
  const adapters = configuredAdapters(project, report);
  if (!adapters.some((adapter) => adapter.package))
    fail('target-missing', 'No configured target has a package to release.', 'Add one to "targets", such as claude.');
  const probes = await Promise.all(adapters.map(({ probe }) => probe?.()));
  const dir = typeof config.repo === 'string' ? config.repo : config.repo?.dir;
  const isCommitted = dir !== undefined && resolve(projectDir, dir) === root;
  const { setup, needsCopy } = setupOf(project);
  const content = workflowText({
    folder: posixRelative(root, projectDir),
    setup,
    hosts: probes.flatMap((probe) => probe?.npmPackage ?? []),
    tree: !adapters.some(installsFromGit) ? 'none' : isCommitted ? 'committed' : 'branch',
  });
  const file = join(root, WORKFLOW);
  const fresh = isThere(file) ? [] : [{ path: WORKFLOW, content }];
  if (fresh.length === 0)
    report(
      info('file-kept', 'The workflow is there already, and stays.', 'Remove it to get a new one.', startOf(file)),
    );
  const edits = needsCopy ? copyEdits(root, await ownPackage()) : [];
  await writeFiles(root, fresh, edits);
  return [...fresh, ...edits].map(({ path }) => join(root, path));
}

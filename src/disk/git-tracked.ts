import { spawnSync } from 'node:child_process';
import { withFolders } from '../base/paths.js';

/** Set when agloom runs in a git hook. They would turn our commands on the user's own repository. */
const REPOSITORY_VARIABLE =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|PREFIX|SHALLOW_FILE|(ALTERNATE_)?OBJECT_DIRECTOR(Y|IES))$/;

export function gitEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name)));
}

/** The files below `folder` that git tracks, and their folders. Empty outside a repository, or with no git. */
export function trackedIn(folder: string): Set<string> {
  // The repository's own config may name a program as its monitor.
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '--recurse-submodules'];
  const { stdout } = spawnSync('git', args, {
    cwd: folder,
    env: gitEnvironment(),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return withFolders((stdout ?? '').normalize().split('\0'));
}

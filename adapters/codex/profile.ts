// File rules become a permission profile. Codex lets the agent read and write the project, so only denials need a line.
import { type EmitContext, type Entry, expandBraces, type SourcedRule, warning } from 'agloom/adapter';
import { CONFIG } from './vocabulary.js';

export const PROJECT_PATHS = ':workspace_roots';

const PROFILE = 'agloom';
/** How deep Codex looks for the files that a glob denies. */
const SCAN_DEPTH = 12;
const WILDCARD = /[*?[]/;

/** A file's path as a glob. For a plain path that does not exist, Codex can leave an empty file in the project. */
function asGlob(path: string): string {
  return WILDCARD.test(path) ? path : path.replace(/(\.\w*)(\w)$/, '$1[$2]');
}

export function fromGlob(glob: string): string {
  return glob.replace(/\[(\w)\]$/, '$1');
}

function accessOf(denials: readonly SourcedRule[], { report }: EmitContext): [path: string, access: string][] {
  const globsOf = ({ pattern }: SourcedRule): string[] => expandBraces(pattern);
  const hidden = denials.filter(({ subject }) => subject === 'read').flatMap(globsOf);
  const access = new Map(hidden.map((glob) => [asGlob(glob), 'deny']));
  for (const rule of denials.filter(({ subject }) => subject === 'edit')) {
    for (const glob of globsOf(rule).filter((each) => !hidden.includes(each))) {
      const path = glob.replace(/(^|\/)\*\*$/, '') || '.';
      if (!WILDCARD.test(path)) access.set(path, 'read');
      else {
        const message = `Codex can make a file or a folder read-only, but not "${glob}", so that limit does not hold.`;
        report(
          warning(
            'restriction-lost',
            message,
            'Name each path from the project root, as in "./yarn.lock".',
            rule.item.at,
          ),
        );
      }
    }
  }
  return [...access];
}

export function profile(rules: readonly SourcedRule[], context: EmitContext): Entry[] {
  const denials = rules.filter(({ verdict }) => verdict === 'deny');
  const paths = accessOf(denials, context);
  if (paths.length === 0) return [];
  const message =
    'In Codex, file rules guard only files that exist, from the folder it starts in, and not where "sandbox_mode" is set.';
  const hint = 'Start Codex in the project\'s root, and keep "sandbox_mode" out of every config.toml.';
  context.report(warning('restriction-lost', message, hint, denials[0]?.item.at));
  const inProject = paths.filter(([path]) => !/^[/~]/.test(path));
  const filesystem = {
    ...(paths.some(([path]) => path.includes('**')) && { glob_scan_max_depth: SCAN_DEPTH }),
    ...Object.fromEntries(paths.filter((entry) => !inProject.includes(entry))),
    ...(inProject.length > 0 && { [PROJECT_PATHS]: Object.fromEntries(inProject) }),
  };
  return [
    { file: CONFIG, keys: ['default_permissions'], value: PROFILE },
    { file: CONFIG, keys: ['permissions', PROFILE], value: { extends: ':workspace', filesystem } },
  ];
}

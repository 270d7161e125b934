import { posix } from 'node:path';
import { attempt, error, type Place, type Report, warning } from '../../base/diagnostic.js';
import { LIMITS } from '../../base/limits.js';
import { folderOf, isMadeAtRunTime, joinPath, relativePath, resolveInside, withFolders } from '../../base/paths.js';
import { placeAt, placeOfText } from '../../base/place.js';
import { closest } from '../../base/suggest.js';
import { type FileTree, pathsBelow } from '../../base/tree.js';
import { textOf } from '../../formats/text.js';
import { mapStrings } from '../../formats/values.js';
import type { SourceItem } from '../../model/items.js';
import type { Package } from '../../model/package.js';
import { ROOT_PATH, ROOT_VARIABLE } from '../../model/variables.js';
import { reportIn } from '../../read/reading.js';
import { isLive, linkCandidates } from '../../read/references/links.js';

const SKILL_PATH = /\$\{CLAUDE_SKILL_DIR\}\/([\w./-]*\w\.\w+)(?![\w*{$<-])/g;
const PROJECT_SCRIPT = /\$\{?CLAUDE_PROJECT_DIR\}?"?\/([\w./-]+\.(?:sh|bash|[cm]?[jt]s|py|rb|ps1))\b/g;
const RELATIVE_SCRIPT = /^(?!-|\w+:|@)[\w./-]+\.([cm]?[jt]s|py|sh|rb|jar)$/;
/** A pattern, or a file that the program makes. */
const isNotShipped = (path: string): boolean => /[*?${]/.test(path) || isMadeAtRunTime(path);

/** Whether a path from the tree's root names something. It may start with `../`. */
export type Exists = (path: string) => boolean;

export function existsIn({ files }: FileTree): Exists {
  let known: ReadonlySet<string> | undefined;
  return (path) => {
    known ??= withFolders(files.keys()).add('.');
    return known.has(posix.normalize(path).normalize().replace(/\/$/, ''));
  };
}

/** The model is told a skill's folder, so authors start links there on the skill's other pages too. */
function skillAbove(path: string, tree: FileTree): string[] {
  const folder = folderOf(path);
  if (tree.files.has(joinPath(folder, 'SKILL.md'))) return [folder];
  return folder === '' ? [] : skillAbove(folder, tree);
}

/** Warns of each link, in any Markdown file of `tree`, that leads to no file. */
export function checkLinks(tree: FileTree, exists: Exists, report: Report): void {
  for (const [path, file] of tree.files) {
    // An overlay's links start where it lands.
    if (!/\.mdc?$/i.test(path) || /^(overlays|hosts)\/|(^|\/)node_modules\//.test(path)) continue;
    // So do a template's.
    if (file.size > LIMITS.markdownBytes || /(^|\/)templates?\//.test(path)) continue;
    attempt(reportIn(file, report), () => {
      const text = textOf(file);
      const bases = [folderOf(path), ...skillAbove(path, tree)];
      const dead = linkCandidates(text).filter(
        (link) =>
          !link.isMention &&
          /^[^{}<>$]*\.\w+$/.test(link.path) &&
          !bases.some((base) => exists(posix.join(base, link.path))),
      );
      for (const link of dead.filter((candidate) => isLive(text, candidate))) {
        const wanted = posix.join(folderOf(path), link.path);
        const nearest = closest(wanted, pathsBelow(tree, folderOf(wanted) && `${folderOf(wanted)}/`));
        const hint = nearest
          ? `Did you mean "${relativePath(folderOf(path), nearest)}"?`
          : 'Correct the path, or add the file.';
        const message = `The link to "${link.path}" leads to no file.`;
        report(warning('link-dead', message, hint, placeAt(file.origin, text, link.start)));
      }
    });
  }
}

/** A server that starts in the package's folder names its script from there. */
export function checkStart(item: SourceItem, exists: Exists, report: Report): void {
  if (item.kind !== 'mcp' || !item.fields.cwd?.startsWith(ROOT_VARIABLE)) return;
  const { command = '', args = [], cwd } = item.fields;
  // Only a runtime's first argument is sure to be a file of the package.
  const script = [command, ...(/^(node|bun|python[\d.]*|bash|sh|ruby)$/.test(command) ? args.slice(0, 1) : [])].find(
    (word) => RELATIVE_SCRIPT.test(word),
  );
  const path = script && resolveInside(cwd.slice(ROOT_VARIABLE.length + 1), script);
  if (!path || exists(path)) return;
  report(error('script-missing', `The package has no file "${path}".`, 'Add the file, or correct the path.', item.at));
}

/** Reports the scripts that hooks, servers and skills name and that are not there. */
export function checkScripts(source: Package, tree: FileTree, report: Report, inProject?: Exists): void {
  const exists = existsIn(tree);
  const paths = [...tree.files.keys(), ...source.files.map(({ path }) => path)];
  const has = (path: string): boolean =>
    exists(path) || paths.some((known) => known === path || known.startsWith(`${path} `));
  const hint = 'Add the file, or correct the path.';
  for (const item of source.items) {
    const placeOf = (text: string): Place => placeOfText(item.at, text);
    if (item.kind === 'skill') {
      for (const [whole, path = ''] of item.at.text?.matchAll(SKILL_PATH) ?? []) {
        if (exists(posix.join(folderOf(item.path), path))) continue;
        report(warning('script-missing', `The skill has no file "${path}".`, hint, placeOf(whole)));
      }
    }
    if ('segments' in item) continue;
    checkStart(item, has, report);
    mapStrings(item.fields, (text) => {
      for (const [, tail = ''] of text.replaceAll('${agloom:ROOT}', '${CLAUDE_PLUGIN_ROOT}').matchAll(ROOT_PATH)) {
        const path = resolveInside('', tail.slice(1));
        if (path === '' || isNotShipped(tail) || (path !== undefined && has(path))) continue;
        report(error('script-missing', `The package has no file "${tail.slice(1)}".`, hint, placeOf(tail)));
      }
      for (const [, path = ''] of inProject ? text.matchAll(PROJECT_SCRIPT) : []) {
        if (inProject?.(path) || source.overlays?.some((overlay) => overlay.path === path)) continue;
        report(warning('script-missing', `The project has no file "${path}".`, hint, placeOf(path)));
      }
      return text;
    });
  }
}

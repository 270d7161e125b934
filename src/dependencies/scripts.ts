import { startOf } from '../diagnostics/place.js';
import { withTheirNeeds } from '../emit/carry.js';
import { sha256 } from '../files/content.js';
import { folderOf, joinPath, resolveInside } from '../files/names.js';
import type { Asset } from '../model/items.js';
import type { Package } from '../model/package.js';
import { ROOT_PATH, ROOT_VARIABLE } from '../parts/variables.js';

/** The package's files and its skills' companions, from its root, less the Markdown, which no command runs. */
export function programFiles({ files, items }: Package): Asset[] {
  const companions = items.flatMap((item) =>
    item.kind === 'skill'
      ? item.files.map((file) => ({ ...file, path: joinPath(folderOf(item.path), file.path) }))
      : [],
  );
  return [...files, ...companions].filter(({ path }) => !/\.md$/i.test(path));
}

export function shortDigest(files: readonly Asset[]): string {
  return sha256(files.map(({ path, file }) => `${sha256(file)}  ${path}\n`).join('')).slice(0, 12);
}

/** Each file or folder of the package that `commands` name, with its files and those that they name in turn. */
export function scriptsNamedIn(commands: readonly string[], source: Package): [string, Asset[]][] {
  const text = commands.join('\n').replaceAll('${agloom:ROOT}', ROOT_VARIABLE);
  const named = new Set(
    [...text.replace(/(?<=PLUGIN_ROOT\}?)"(?=\/)/g, '').matchAll(ROOT_PATH)].flatMap(
      ([, tail = '']) => resolveInside('', tail.slice(1)) ?? [],
    ),
  );
  if (named.size === 0) return [];
  const all = programFiles(source).map((asset) => ({ ...asset, content: asset.file, at: startOf(asset.file.origin) }));
  return [...named].flatMap((name): [string, Asset[]][] => {
    const used = all.filter(({ path }) => name === '' || path === name || path.startsWith(`${name}/`));
    const needed = new Set(withTheirNeeds(used, all));
    return used.length > 0 ? [[name || '.', all.filter((file) => needed.has(file))]] : [];
  });
}

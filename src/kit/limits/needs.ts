// What a script opens or imports. Each word of it is looked up as a path, so one that merely sounds like a file brings none.
import { bytesOf, sizeOf } from '../../base/content.js';
import { folderOf, isAtOrBelow, joinPath, lastSegment, resolveInside, upFrom } from '../../base/paths.js';
import type { ResolvedAsset } from '../../model/items.js';
import type { Catalogue } from './catalogue.js';
import { isMarkdown, isScript } from './draft.js';

const SCANNED_BYTES = 2_000_000;
const COMMENT = /^[ \t]*(#(?!!)|\/\/|\/?\*).*$/gm;
const WORD = /[\p{L}\p{N}_@./-]+/gu;
const PYTHON_IMPORT = /^[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+)?import[ \t]+(\([^)]*\)|.*)/gm;
const ENDINGS = ['.js', '.mjs', '.cjs', '.ts', '.json', '.rb', '/index.js', '/index.ts'];
/** Files that a runtime finds by itself, in a script's folder or one above it. */
const IMPLICIT: readonly (readonly [script: RegExp, names: readonly string[]])[] = [
  [/\.[cm]?[jt]sx?$/, ['package.json']],
  [/\.[cm]?tsx?$/, ['tsconfig.json', 'deno.json']],
  [/\.py$/, ['pyproject.toml', 'requirements.txt']],
];
/** A script that names `.npmrc` or `README.md` means the one on the machine that runs it. */
const THE_USERS = /(^|\/)\.[^./]|^(readme|changelog|license|agents|claude|gemini|package(-lock)?)\b[^/]*$/i;

const known = new WeakMap<ResolvedAsset, readonly ResolvedAsset[]>();

function pythonModules(text: string): string[] {
  return [...text.matchAll(PYTHON_IMPORT)].flatMap(([, dots = '', from = '', imported = '']) => {
    const base = '../'.repeat(Math.max(0, dots.length - 1)) + from.replaceAll('.', '/');
    const names = imported.replace(/\bas \w+|#.*/g, '').match(/[\w.]+/g) ?? [];
    return [base, ...names.map((name) => joinPath(base, name.replaceAll('.', '/')))].filter(Boolean);
  });
}

function findNeeds({ path: script, content }: ResolvedAsset, catalogue: Catalogue): ResolvedAsset[] {
  const mayBeScript = isScript(script) || !lastSegment(script).includes('.');
  if (!mayBeScript || sizeOf(content) > SCANNED_BYTES) return [];
  const text = Buffer.from(bytesOf(content)).toString().replace(COMMENT, '');
  const folders = [...upFrom(folderOf(script)), ''];
  const nearest = (paths: readonly string[]): ResolvedAsset[] =>
    folders
      .flatMap((folder) => paths.flatMap((path) => catalogue.fileAt(resolveInside(folder, path) ?? '') ?? []))
      .slice(0, 1);
  const words = new Set(text.match(WORD));
  // A path that is joined from pieces names the file and its folder.
  const pieced = (name: string): ResolvedAsset[] =>
    catalogue.filesNamed(name).filter(({ path }) => !THE_USERS.test(path) && words.has(lastSegment(folderOf(path))));

  const named = (word: string): readonly ResolvedAsset[] => {
    if (THE_USERS.test(word) || !/[./]/.test(word)) return [];
    // What stands before the first slash may be a variable.
    const tail = word.slice(word.indexOf('/') + 1);
    const paths = word.includes('/') ? [word, word.replace(/\.js$/, '.ts'), tail] : [word];
    const found = nearest(word.includes('/') ? [...paths, ...ENDINGS.map((ending) => word + ending)] : paths);
    if (found.length > 0 || !word.includes('/')) return found.length > 0 ? found : pieced(word);
    const relative = [word, tail].find((path) => path.startsWith('.'));
    const folder = relative && resolveInside(folderOf(script), relative);
    return folder && !isAtOrBelow(script, folder) ? catalogue.filesAt(folder) : [];
  };
  const imported = (module: string): ResolvedAsset[] => {
    const found = nearest([`${module}.py`, `${module}/__init__.py`]);
    return found.length > 0 ? found : pieced(`${lastSegment(module)}.py`);
  };
  const isPython = script.endsWith('.py');
  return [
    ...[...words].flatMap(named).filter(({ path }) => !isMarkdown(path) || !THE_USERS.test(lastSegment(path))),
    ...(isPython ? pythonModules(text).flatMap(imported) : []),
    ...(isPython ? folders.flatMap((folder) => catalogue.fileAt(joinPath(folder, '__init__.py')) ?? []) : []),
    ...IMPLICIT.flatMap(([kind, names]) => (kind.test(script) ? names.flatMap((name) => nearest([name])) : [])),
  ];
}

/** `files`, then what the scripts among them need, and so on. Each script is read once for all skills. */
export function withNeeds(files: readonly ResolvedAsset[], catalogue: Catalogue): Set<ResolvedAsset> {
  const all = new Set(files);
  for (const file of all) {
    const needs = known.get(file) ?? findNeeds(file, catalogue);
    known.set(file, needs);
    for (const need of needs) all.add(need);
  }
  return all;
}

// Which files of a package its items may use. It errs towards yes: what it finds is kept, or named in a warning.

import { bufferOf } from '../base/buffer.js';
import { folderOf, isAtOrBelow, joinPath, lastSegment, resolveInside, withFolders } from '../base/paths.js';
import { type FileTree, pathsBelow, type SourceFile } from '../base/tree.js';
import { addTo } from '../formats/values.js';
import type { SourceItem } from '../model/items.js';
import type { Package } from '../model/package.js';

const SCANNED_BYTES = 1_000_000;
/** A run of the characters of a path that holds a dot or a slash. It is looked for from there, which is quicker. */
const WORD = /[./](?<=([\w@-]*).)[\w@./\p{L}-]*/gu;
const LINK = /(?:\]\(|(?:src|href)=")([^\s)"#]+)/g;
/** A variable before a slash stands for the package's folder or the file's own, unless it is the user's. */
const VARIABLE = /\$\{?(?!HOME|\w*PROJECT)\w+\}?["']?(?=\/)|\)["']?(?=\/)/g;
const ROOTED = '@root';
/** As in `join('..', 'lib')` and `root / "a" / "b"`. */
const JOINT = /["']\s*[,/]\s*["']|\$\{\/\}/g;
const OMITTED_ENDING = /\.([cm]?js|ts|json)$/;
/** Hosts put these on the PATH. */
const ON_PATH = 'bin/';

const stemOf = (name: string): string => (name.includes('.') ? name.slice(0, name.indexOf('.')) : name);

function filesOfSkill(item: SourceItem): [string, SourceFile][] {
  return item.kind === 'skill' ? item.files.map(({ path, file }) => [joinPath(folderOf(item.path), path), file]) : [];
}

const linksIn = (text: string): string[] => [...text.matchAll(LINK)].map(([, link = '']) => link);

/** The words that may be paths, each once, with a space between them. */
function wordsIn(text: string): string {
  const plain = text.replace(JOINT, '/').replace(VARIABLE, ` ${ROOTED}`);
  const words = new Set<string>();
  for (let match = WORD.exec(plain); match; match = WORD.exec(plain)) words.add(match[1] + match[0]);
  return [...words].join(' ');
}

/** A package is searched several times while it is read and trimmed, and each of its texts only once. */
const searched = { pages: new WeakMap<object, string>(), others: new WeakMap<object, string>() };

function wordsOf(holder: object, text: () => string, known = searched.others): string {
  const words = known.get(holder) ?? wordsIn(text());
  known.set(holder, words);
  return words;
}

/** A package's files, as words may name them. */
class Index {
  readonly tree: FileTree;
  /** Each file's and folder's name, up to its first dot. Most words are none of them. */
  readonly stems = new Set<string>();
  /** By each path that an import may give for them. */
  readonly imported = new Map<string, string[]>();
  /** The package's own pages, which tell of the repository, and name much that nobody needs. */
  readonly pages = new Set<string>();

  constructor({ files, items }: Package) {
    const all = new Map(files.map(({ path, file }) => [path, file]));
    for (const path of all.keys()) if (/\.(mdx?|txt)$/i.test(path)) this.pages.add(path);
    for (const [path, file] of items.flatMap(filesOfSkill)) all.set(path, file);
    this.tree = { origin: '', files: all };
    for (const path of withFolders(all.keys())) this.stems.add(stemOf(lastSegment(path)));
    for (const path of all.keys()) {
      const ending = OMITTED_ENDING.exec(path);
      if (ending) addTo(this.imported, path.slice(0, ending.index), path);
      if (path.endsWith('/index.js')) addTo(this.imported, folderOf(path), path);
    }
  }
}

export class Reach {
  #index?: Index;
  private readonly named = new Map<string, readonly string[]>();

  constructor(private readonly source: Package) {}

  private get index(): Index {
    this.#index ??= new Index(this.source);
    return this.#index;
  }

  /** The paths that `item` leads to, through any number of files. */
  of(item: SourceItem): Set<string> {
    return this.closed(this.startsOf(item));
  }

  /** The paths that any item or the manifest leads to, and those that the README links to. */
  ofAll(): Set<string> {
    const { items, meta, hostMeta } = this.source;
    const listed = this.pathsIn(wordsIn(JSON.stringify([meta, hostMeta])), '');
    const all = this.closed([
      ...items.flatMap((item) => this.startsOf(item)),
      ...listed,
      ...pathsBelow(this.index.tree, ON_PATH),
    ]);
    for (const link of linksIn(this.textAt('README.md'))) all.add(resolveInside('', link) ?? '');
    return all;
  }

  private startsOf(item: SourceItem): string[] {
    const isText = 'segments' in item;
    const body = isText ? wordsOf(item.segments, () => item.segments.map(({ text }) => text).join('\n')) : '';
    const words = `${wordsIn(JSON.stringify(item.fields))} ${body}`;
    return [...this.pathsIn(words, isText ? folderOf(item.path) : ''), ...filesOfSkill(item).map(([path]) => path)];
  }

  private closed(starts: readonly string[]): Set<string> {
    const all = new Set(starts);
    for (const path of all) {
      const named = this.named.get(path) ?? this.pathsIn(this.wordsAt(path), folderOf(path));
      this.named.set(path, named);
      for (const next of named) all.add(next);
    }
    return all;
  }

  private wordsAt(path: string): string {
    const file = this.index.tree.files.get(path);
    if (!file) return '';
    if (!this.index.pages.has(path)) return wordsOf(file, () => this.textAt(path));
    const named = (text: string): string[] => [...linksIn(text), ...(text.match(/\$\{?\w*ROOT\S+/g) ?? [])];
    return wordsOf(file, () => named(this.textAt(path)).join(' '), searched.pages);
  }

  private textAt(path: string): string {
    const file = this.index.tree.files.get(path);
    const bytes = file && file.size <= SCANNED_BYTES ? file.read() : undefined;
    return bytes && !bytes.includes(0) ? bufferOf(bytes).toString() : '';
  }

  private pathsIn(words: string, folder: string): string[] {
    const paths: string[] = [];
    for (const word of words.split(' ')) if (word) for (const path of this.pathsFor(word, folder)) paths.push(path);
    return paths;
  }

  private pathsFor(typed: string, folder: string): readonly string[] {
    const { tree, stems, imported } = this.index;
    const word = typed.replace(ROOTED, '.').replace(/^@|(?<=\w)[./]+$/g, '');
    if (!stems.has(stemOf(lastSegment(word)))) return [];
    const [near, hasFolder] = [resolveInside(folder, word), word.includes('/')];
    // A bare `README.md` or `tests/` is far more often the user's own.
    const module = hasFolder ? word : `${word.replaceAll('.', '/')}.py`;
    const files: string[] = [];
    for (const path of [near, resolveInside('', module), hasFolder ? undefined : resolveInside(folder, module)]) {
      if (path && tree.files.has(path)) files.push(path);
      if (path && hasFolder) files.push(...(imported.get(path) ?? []));
    }
    if (files.length > 0 || !/^\.\.?\//.test(word)) return files;
    return [near, typed.startsWith(ROOTED) ? resolveInside('', word) : undefined].flatMap((path) =>
      !path || isAtOrBelow(folder, path) ? [] : pathsBelow(tree, `${path}/`),
    );
  }
}

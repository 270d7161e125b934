import { bytesOf, type Content, type LazyBytes, sizeOf } from './content.js';
import { halvesOf, withHalves } from './halves.js';
import { compareText } from './paths.js';

export interface SourceFile extends LazyBytes {
  /** What a diagnostic calls this file. */
  readonly origin: string;
  readonly executable: boolean;
}

/** A folder or an archive, as readers and checks see it. Paths are relative, with `/`, and sorted. */
export interface FileTree {
  readonly origin: string;
  readonly files: ReadonlyMap<string, SourceFile>;
}

export interface OutputFile {
  readonly path: string;
  readonly content: Content;
  readonly executable?: boolean;
}

/** One for all texts: an object with a getter of its own takes several times the memory. */
const SIZE_OF_TEXT = {
  enumerable: true,
  get(this: SourceFile): number {
    return sizeOf(this.text ?? '');
  },
};

function sourceOf(origin: string, file: OutputFile): SourceFile {
  const { content, executable = false } = file;
  const read = () => bytesOf(content);
  if (typeof content !== 'string') return { origin, executable, text: undefined, read, size: sizeOf(content) };
  const source = Object.defineProperty({ origin, executable, text: content, read }, 'size', SIZE_OF_TEXT);
  return withHalves(source as SourceFile, halvesOf(file, content));
}

export function memoryTree(origin: string, files: readonly OutputFile[]): FileTree {
  const sorted = [...files].sort((left, right) => compareText(left.path, right.path));
  return { origin, files: new Map(sorted.map((file) => [file.path, sourceOf(`${origin}/${file.path}`, file)])) };
}

/** Checks ask for one folder after another of the same tree. */
const indexes = new WeakMap<FileTree['files'], readonly string[]>();

/** The paths that start with `prefix`, in order. */
export function pathsBelow({ files }: FileTree, prefix: string): readonly string[] {
  let paths = indexes.get(files);
  if (paths?.length !== files.size) {
    paths = [...files.keys()].sort();
    indexes.set(files, paths);
  }
  let [start, high] = [0, paths.length];
  while (start < high) {
    const middle = (start + high) >> 1;
    if ((paths[middle] ?? '') < prefix) start = middle + 1;
    else high = middle;
  }
  let end = start;
  while (paths[end]?.startsWith(prefix)) end += 1;
  return paths.slice(start, end);
}

/** The files below `folder`, with paths relative to it. */
export function subtree(tree: FileTree, folder: string): FileTree {
  if (folder === '' || folder === '.') return tree;
  const prefix = `${folder}/`;
  const files = new Map(
    pathsBelow(tree, prefix).map((path) => [path.slice(prefix.length), tree.files.get(path) as SourceFile]),
  );
  return { origin: `${tree.origin}/${folder}`, files };
}

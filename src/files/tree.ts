import { bytesOf, type Content, type LazyBytes, sizeOf } from './content.js';
import { compareText } from './names.js';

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

export function memoryTree(origin: string, files: readonly OutputFile[]): FileTree {
  const sorted = [...files].sort((left, right) => compareText(left.path, right.path));
  const entries = sorted.map(({ path, content, executable = false }): [string, SourceFile] => [
    path,
    { origin: `${origin}/${path}`, executable, size: sizeOf(content), read: () => bytesOf(content) },
  ]);
  return { origin, files: new Map(entries) };
}

/** The files below `folder`, with paths relative to it. */
export function subtree(tree: FileTree, folder: string): FileTree {
  if (folder === '' || folder === '.') return tree;
  const prefix = `${folder}/`;
  const files = new Map<string, SourceFile>();
  for (const [path, file] of tree.files) if (path.startsWith(prefix)) files.set(path.slice(prefix.length), file);
  return { origin: `${tree.origin}/${folder}`, files };
}

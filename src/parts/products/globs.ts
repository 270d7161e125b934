import libraries from '../../formats/libraries.js';

/** A test for the paths that these globs name, or that lie in a folder that they name. */
export function selectedBy(globs: readonly string[]): (path: string) => boolean {
  const patterns = globs.map((glob) => glob.replace(/^\.\/|\/+$/g, '')).filter(Boolean);
  return libraries.picomatch()([...patterns, ...patterns.map((glob) => `${glob}/**`)], { dot: true });
}

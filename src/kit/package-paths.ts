import { error, type Place, warning } from '../base/diagnostic.js';
import { isMadeAtRunTime, joinPath, upFrom } from '../base/paths.js';
import type { EmitContext } from '../model/contract.js';
import { finalPlace } from '../model/places.js';
import { ROOT_PATH } from '../model/variables.js';

/** A workspace path as a text should name it: from the project root, or from the home under `build --global`. */
export function shownPlace(context: EmitContext, path: string): string {
  return context.home === undefined ? path : `~/${finalPlace(context, path)}`;
}

/** Where `path` lands. A path that goes on past what exists, such as `templates/$NAME.md`, lands with its folder. */
export function locateLoosely(path: string, context: EmitContext): string | undefined {
  for (const known of upFrom(path)) {
    const found = context.locate(known);
    if (found !== undefined) return found + (known === path && path.endsWith('/') ? '/' : path.slice(known.length));
  }
  return path === '' ? context.locate('') : undefined;
}

/**
 * For hooks and servers: replaces each `${CLAUDE_PLUGIN_ROOT}/path` with `render` of where that file lands,
 * from the output's root, and brings the file along. A missing file is an error.
 */
export function replacePackagePaths(
  text: string,
  at: Place,
  context: EmitContext,
  render: (path: string, offset: number) => string,
): string {
  return text.replace(ROOT_PATH, (_, tail: string | undefined, offset: number) => {
    const path = tail?.slice(1) ?? '';
    const exact = context.locate(path);
    if (exact !== undefined) return render(path.endsWith('/') ? `${exact}/` : exact, offset);
    // What follows may be a name with a space in it, a pattern, or a file that the program makes.
    const isOpen = /[*?${]/.test(path) || context.package.files.some((file) => file.path.startsWith(`${path} `));
    const details = [
      `The package has no file "${path}".`,
      'Add it to the source folder, or correct the path.',
      at,
    ] as const;
    if (!isOpen)
      context.report(
        isMadeAtRunTime(path) ? warning('script-missing', ...details) : error('script-missing', ...details),
      );
    return render(locateLoosely(path, context) ?? joinPath(context.locate('') ?? '', path), offset);
  });
}

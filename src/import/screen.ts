import { existsSync, lstatSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { auditSecrets } from '../check/audit.js';
import { isEnvFile } from '../check/secrets.js';
import type { Project } from '../config/project.js';
import { error, type Report, warning } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import { sameContent } from '../files/content.js';
import { diskFile } from '../files/disk.js';
import { gitIgnoreOf } from '../files/git-ignore.js';
import { lastSegment } from '../files/names.js';
import { checkPaths } from '../files/portable.js';
import type { Destination } from './source.js';
import type { Draft } from './variant.js';
import { isThere } from './write.js';

export interface Screened {
  readonly fresh: readonly Draft[];
  /** How many are in the source already, just so. */
  readonly unchanged: number;
  /** The paths read whose content the source will not carry in full. */
  readonly left: ReadonlySet<string>;
}

const DATA_FILE = /^(hooks|mcp|lsp|permissions)\.yml$/;

/** A data file that holds nothing but comments, as `init` writes it, takes the entries below them. */
function belowComments(draft: Draft, projectDir: string): Draft {
  const file = join(projectDir, draft.path);
  const isData = DATA_FILE.test(lastSegment(draft.path)) && typeof draft.content === 'string';
  const above = isData && isThere(file) && lstatSync(file).isFile() ? readFileSync(file, 'utf8') : undefined;
  if (above === undefined || /^[ \t]*[^#\s]|\ufffd/m.test(above)) return draft;
  return { ...draft, above, content: `${above}${above.trim() ? '\n' : ''}${draft.content}` };
}

/** Sorts out the drafts that must not be written. `origin` is the folder that they were read from. */
export function screen(
  drafts: readonly Draft[],
  { projectDir }: Project,
  { layout, base, origin }: Pick<Destination, 'layout' | 'base'> & { readonly origin: string },
  report: Report,
): Screened {
  const isIgnored = gitIgnoreOf(projectDir, base);
  const left = new Set<string>();
  let unchanged = 0;
  const fresh = drafts
    .map((draft) => belowComments(draft, projectDir))
    .filter((draft) => {
      const { path, content, from } = draft;
      const inner = path.startsWith(`${base}/`) ? path.slice(base.length + 1) : undefined;
      const at = startOf(join(origin, from[0] ?? ''));
      const leave = (why: string, hint: string): false => {
        report(warning('import-skipped', `${from[0]} is not imported: ${why}.`, hint, at));
        for (const original of from) left.add(original);
        return false;
      };
      const file = join(projectDir, path);
      const isData = DATA_FILE.test(inner ?? '');
      const twins = isData ? ['yaml', 'json', 'jsonc'].map((ending) => file.replace(/yml$/, ending)) : [];
      const taken = [...(draft.above === undefined ? [file] : []), ...twins].find(isThere);
      if (taken && existsSync(taken) && statSync(taken).isFile() && sameContent(diskFile(taken), content)) {
        unchanged += 1;
        return false;
      }
      // Entries in a host's settings go on working where they are.
      if (taken && isData && layout === 'workspace') {
        return leave(
          `the source has its own ${lastSegment(taken)}`,
          'Copy the entries that every host should get into it.',
        );
      }
      if (taken) {
        const message = `The source has this file already, and ${from[0]} differs from it.`;
        report(error('file-in-the-way', message, 'Rename or remove one of the two, and import again.', startOf(taken)));
        return false;
      }
      if (isEnvFile(path)) return leave("it is for one machine's secrets", 'Keep it out of the source.');
      const isOverlay = layout === 'workspace' && inner?.startsWith('overlays/');
      let holdsSecret = false;
      auditSecrets([{ path, content }], { root: projectDir }, (found) => {
        holdsSecret = true;
        if (!isOverlay) report({ ...found, severity: 'warning' });
      });
      if (holdsSecret && isOverlay) return leave('it holds a secret', 'It goes on working where it is.');
      if (inner !== undefined && isIgnored(inner, false)) {
        if (isOverlay) return leave(`git would ignore ${path}`, 'It goes on working where it is.');
        report(warning('file-ignored', `Git ignores ${path}, so agloom will not read it.`, 'Change .gitignore.', at));
        for (const original of from) left.add(original);
      }
      if (path.endsWith('AGLOOM.local.md') && !gitIgnoreOf(projectDir)(path, false)) {
        report(warning('file-personal', `${path} is personal text.`, 'Add AGLOOM.local.md to .gitignore.', at));
      }
      return true;
    });
  const placed = fresh.map(({ path, from }) => ({
    path: path.replace(/^(\.\.\/)+/, base.startsWith('..') ? '' : '$&'),
    at: startOf(join(origin, from[0] ?? '')),
  }));
  checkPaths(placed, report);
  return { fresh, unchanged, left };
}

import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadProject, type ProjectOptions } from '../config/project.js';
import { fail } from '../diagnostics/diagnostic.js';
import { startOf } from '../diagnostics/place.js';
import { suggest } from '../diagnostics/suggest.js';
import { kebabCase } from '../files/names.js';
import { checkPaths } from '../files/portable.js';
import { itemTemplate, NEW_KINDS, type NewKind } from '../starter/templates.js';
import { type Result, type RunOptions, runCommand } from './result.js';

const NAME_LENGTH = 64;

export interface NewItemOptions extends ProjectOptions, RunOptions {
  readonly kind: NewKind;
  /** In kebab case. A command or rule may have folders: `git/commit`. */
  readonly name: string;
}

/** Adds a skill, agent, command or rule to the source. */
export function newItem(options: NewItemOptions): Promise<Result> {
  return runCommand(options, async (log) => {
    const { kind, name } = options;
    if (!NEW_KINDS.includes(kind))
      fail('usage', `"${kind}" is not a kind that can be added.`, suggest(kind, NEW_KINDS));
    const segments = kind === 'command' || kind === 'rule' ? name.split('/') : [name];
    const proper = segments
      .map((segment) => kebabCase(kebabCase(segment).slice(0, NAME_LENGTH)))
      .filter(Boolean)
      .join('/');
    if (proper !== name || name === '') {
      const hint = `Use lower-case letters, digits and hyphens, as in "${proper || 'review-code'}".`;
      fail('usage', `Not every host takes the name "${name}".`, hint);
    }
    const { sourceDir } = await loadProject(options, log);
    const { path, text } = itemTemplate(kind, name);
    const file = join(sourceDir, path);
    if (existsSync(file))
      fail('file-in-the-way', `This ${kind} exists already.`, 'Edit it, or choose another name.', startOf(file));
    if (!checkPaths([{ path }], log.report)) return {};
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: 'wx' });
    return { files: { written: [file], removed: [], unchanged: 0 } };
  });
}

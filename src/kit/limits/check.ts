import { error, type Place, type Report } from '../../base/diagnostic.js';
import { halvesOf } from '../../base/halves.js';
import { lastSegment } from '../../base/paths.js';
import { startOf } from '../../base/place.js';
import { type FileTree, type SourceFile, subtree } from '../../base/tree.js';
import type { Data } from '../../formats/data.js';
import { formatCount, textOf } from '../../formats/text.js';
import { type Fields, isMap } from '../../formats/values.js';
import { SKILL_FILE } from './draft.js';
import { allowsKey, COMPATIBILITY_LENGTH, type CompanionLimits, lengthOf, type SkillLimits } from './limits.js';
import { isSkillFile, PLAIN_NAME, RESERVED_NAME } from './names.js';
import { strictFields } from './strict.js';

const NAME_LENGTH = 64;

function overLimit(what: string, size: number, limit: number, unit: string): string {
  return `${what} has ${formatCount(size)} ${unit}; the limit is ${formatCount(limit)}.`;
}

function checkName({ value: { name }, at }: Data<Fields>, folder: string, report: Report): void {
  if (name === undefined || name === null || name === '') {
    report(error('skill-name-missing', 'The skill has no "name".', `Add "name: ${folder}".`, at('name')));
    return;
  }
  const text = String(name);
  if (text !== folder) {
    const message = `The name "${text}" is not that of the skill's folder, "${folder}".`;
    report(error('skill-name-mismatch', message, 'Make the two the same.', at('name')));
  }
  if (typeof name !== 'string' || !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(text)) {
    const hint = 'Use lower-case letters and digits, with single hyphens between words.';
    report(error('skill-name-invalid', `The name "${text}" is not in kebab-case.`, hint, at('name')));
  }
  if (text.length > NAME_LENGTH) {
    const message = overLimit('The name', text.length, NAME_LENGTH, 'characters');
    report(error('skill-name-too-long', message, 'Shorten it, and its folder.', at('name')));
  }
}

function checkDescription({ value, at }: Data<Fields>, { description: limits = {} }: SkillLimits, report: Report) {
  const { description } = value;
  const place = at('description');
  if (typeof description !== 'string' || description.trim() === '') {
    const hint = 'Add one that says what the skill does and when to use it.';
    report(error('skill-description-missing', 'The skill has no "description".', hint, place));
    return;
  }
  const size = lengthOf(description, limits);
  if (limits.length !== undefined && size > limits.length) {
    const message = overLimit('The description', size, limits.length, limits.inBytes ? 'bytes' : 'characters');
    report(error('description-too-long', message, 'Move some of it into the body.', place));
  }
  if (limits.noAngleBrackets && /[<>]/.test(description)) {
    report(error('description-invalid', 'The description holds "<" or ">".', 'Use other brackets.', place));
  }
}

function checkKeys({ value, at }: Data<Fields>, keys: readonly string[], report: Report): void {
  for (const key of Object.keys(value).filter((name) => !allowsKey(keys, name))) {
    report(error('skill-key-refused', `A skill may not have the key "${key}".`, 'Move it under "metadata".', at(key)));
  }
  const { compatibility = 'any', metadata = {} } = value;
  if (typeof compatibility !== 'string' || compatibility === '' || compatibility.length > COMPATIBILITY_LENGTH) {
    const message = `"compatibility" must be a text of 1 to ${COMPATIBILITY_LENGTH} characters.`;
    report(error('skill-value-invalid', message, 'Shorten it, or remove it.', at('compatibility')));
  }
  if (!isMap(metadata) || Object.values(metadata).some((inner) => typeof inner !== 'string')) {
    const message = '"metadata" must be a map whose values are all text.';
    report(error('skill-value-invalid', message, 'Quote each value, as in version: "1.0".', at('metadata')));
  }
}

function checkPlainPath(path: string, at: Place, report: Report): void {
  const names = path.split('/');
  const hint = 'Rename it, and the links to it.';
  if (names.some((name) => name === '..' || name === '') || /[\\\0]/.test(path)) {
    report(error('companion-path-invalid', 'The path must be relative, with no "..", backslash or NUL.', hint, at));
    return;
  }
  if (names.some((name) => name.startsWith('.'))) {
    report(error('companion-hidden', 'A file or folder in a skill may not start with a dot.', hint, at));
  }
  if (names.some((name) => RESERVED_NAME.test(name))) {
    report(error('companion-name-reserved', 'The path holds a name that Windows reserves.', hint, at));
  }
  if (!names.every((name) => PLAIN_NAME.test(name))) {
    report(error('companion-name-invalid', 'A name may hold only ASCII letters, digits, spaces and -_.!', hint, at));
  }
}

function checkCompanions(files: readonly [string, SourceFile][], limits: CompanionLimits, at: Place, report: Report) {
  const { count = Infinity, bytesEach = Infinity, bytesTogether = Infinity } = limits;
  if (files.length > count) {
    const message = overLimit('The skill', files.length, count, 'companion files');
    report(error('companions-too-many', message, 'Remove or merge some, or make two skills of it.', at));
  }
  const bytes = files.reduce((sum, [, file]) => sum + file.size, 0);
  if (bytes > bytesTogether) {
    const message = overLimit('The skill', bytes, bytesTogether, 'bytes of companion files');
    report(error('companions-too-large', message, 'Remove or shrink the largest.', at));
  }
  for (const [path, { size, origin }] of files) {
    if (size > bytesEach) {
      const message = overLimit('The file', size, bytesEach, 'bytes');
      report(error('companion-too-large', message, 'Shrink it, or take it out of the skill.', startOf(origin)));
    }
    if (limits.plainNames) checkPlainPath(path, startOf(origin), report);
    if (limits.oneSkillFile && isSkillFile(path)) {
      const message = `A second ${SKILL_FILE} inside a skill can be taken for another skill.`;
      report(error('skill-nested', message, 'Rename it, for one to GUIDE.md.', startOf(origin)));
    }
  }
}

/** Checks the skill in `folder` against the standard's rules for names, and `limits`. Gives its front matter. */
export function checkSkill(tree: FileTree, folder: string, limits: SkillLimits, report: Report) {
  const { origin, files } = subtree(tree, folder);
  const main = files.get(SKILL_FILE);
  if (!main) {
    const hint = `Add ${SKILL_FILE}, spelt just so.`;
    report(error('skill-file-missing', `The skill's folder has no ${SKILL_FILE}.`, hint, startOf(origin)));
    return undefined;
  }
  const at = startOf(main.origin);
  const length = limits.length === undefined ? 0 : lengthOf(Buffer.from(main.read()).toString(), limits);
  if (limits.length !== undefined && length > limits.length) {
    const message = overLimit(SKILL_FILE, length, limits.length, limits.inBytes ? 'bytes' : 'characters');
    report(error('skill-too-long', message, 'Move its later sections to references/.', at));
  }
  const companions = [...files].filter(([path]) => path !== SKILL_FILE);
  if (limits.companions) checkCompanions(companions, limits.companions, at, report);
  const fields = strictFields(main.origin, halvesOf(main, main.text)?.head ?? textOf(main), report);
  if (!fields) return undefined;
  // A skill at the root of an archive has no folder to agree with.
  checkName(fields, folder === '' ? String(fields.value.name ?? 'my-skill') : lastSegment(folder), report);
  checkDescription(fields, limits, report);
  if (limits.keys) checkKeys(fields, limits.keys, report);
  return fields;
}

/** The direct sub-folders of `folder` that hold a `SKILL.md`. */
export function skillsIn({ files }: FileTree, folder: string): string[] {
  const prefix = folder && `${folder}/`;
  return [...files.keys()]
    .filter((path) => path.startsWith(prefix) && /^[^/]+\/SKILL\.md$/.test(path.slice(prefix.length)))
    .map((path) => path.slice(0, -SKILL_FILE.length - 1));
}

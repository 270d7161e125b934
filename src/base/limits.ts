import { fail, type Place } from './diagnostic.js';

const MIB = 1024 * 1024;

/** Each is far above real use. Past one, the input is refused before it can cost much time or memory. */
export const LIMITS = {
  /** One file of any kind. */
  fileBytes: 256 * MIB,
  /** A file that is read as text. */
  textBytes: 8 * MIB,
  /** A Markdown text that has to be parsed, for its markers or links. */
  markdownBytes: 2 * MIB,
  /** Brackets, stars and list items in a stretch of Markdown that cannot be parsed in pieces. */
  markdownMarks: 10_000,
  /** A YAML or TOML document, or front matter. */
  dataBytes: MIB,
  /** An archive as it is stored. */
  archiveBytes: 512 * MIB,
  /** All files of an archive, unpacked. */
  unpackedBytes: 1024 * MIB,
  /** Files and folders in one folder tree or archive. */
  fileCount: 100_000,
  /** Folders above a file. */
  folderDepth: 64,
  /** Maps and lists inside one another. */
  dataDepth: 64,
  /** Keys and values in one document, with its aliases expanded. */
  dataValues: 500_000,
  /** Words, signs and blanks in one YAML document. The parser needs some hundred bytes for each. */
  yamlTokens: 200_000,
  /** Aliases in one YAML document. */
  aliasCount: 1000,
} as const;

export type LimitName = keyof typeof LIMITS;

const WORDS: Readonly<Record<LimitName, readonly [subject: string, unit: string, hint: string]>> = {
  fileBytes: ['This file is larger', 'MiB', 'Keep it out of the package, and download it when it is needed.'],
  textBytes: ['This text is larger', 'MiB', 'Split it, or move the bulk to a companion file.'],
  markdownBytes: ['This Markdown is larger', 'MiB', 'Split it into several files.'],
  markdownMarks: [
    'One paragraph or list here has more',
    'brackets, stars and items',
    'Break it up, or put it in a code fence.',
  ],
  dataBytes: ['This data is larger', 'MiB', 'Move the bulk to a file of its own.'],
  archiveBytes: ['This archive is larger', 'MiB', 'If you trust it, unpack it and name the folder.'],
  unpackedBytes: ['This archive unpacks to more', 'MiB', 'If you trust it, unpack it and name the folder.'],
  fileCount: ['This holds more', 'files and folders', 'Check the path, or leave out what does not belong.'],
  folderDepth: ['This lies deeper', 'folders', 'Flatten the folders.'],
  dataDepth: ['This is nested deeper', 'levels', 'Flatten it.'],
  dataValues: ['This data comes to more', 'values', 'Split it, or use fewer aliases inside aliased values.'],
  yamlTokens: ['This YAML has more', 'tokens', 'Move the bulk to a file of its own.'],
  aliasCount: ['This YAML has more', 'aliases', 'Write the values out.'],
};

/** `enforceLimit` on the bytes of a text, which are counted only if they may be too many. */
export function enforceSize(name: LimitName, text: string, at?: Place | string): void {
  if (3 * text.length > LIMITS[name]) enforceLimit(name, Buffer.byteLength(text), at);
}

/** Throws a `Failure` if `amount` is past the limit. `at` is a place, or a file. */
export function enforceLimit(name: LimitName, amount: number, at?: Place | string): void {
  if (amount <= LIMITS[name]) return;
  const [subject, unit, hint] = WORDS[name];
  const limit = (unit === 'MiB' ? LIMITS[name] / MIB : LIMITS[name]).toLocaleString('en-US');
  const place = typeof at === 'string' ? { file: at, line: 1, column: 1 } : at;
  fail('limit-exceeded', `${subject} than the limit of ${limit} ${unit}.`, hint, place);
}

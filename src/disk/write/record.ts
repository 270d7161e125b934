import { compareText } from '../../base/paths.js';
import { isContained } from '../../base/portable.js';
import { isMap } from '../../formats/values.js';
import { type Claim, type Claims, PARTS, type Share, slotOf } from './claim.js';
import { JOINED } from './shares.js';

export const RECORD_VERSION = 2;
/** A sentinel after the last row lets every row end in a comma. */
const END = '    null\n  ]\n}\n';

const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every((part) => typeof part === 'string');

// Checked by hand: a record has a row for each output, and a schema library would double a small build's time.
function isClaim(value: unknown): value is Claim {
  if (!isMap(value) || typeof value.hash !== 'string' || !isTexts(value.targets)) return false;
  const { part, keys, text = '', gist = 0, shares } = value;
  if (typeof gist !== 'number' || shares !== undefined) return false;
  if (part === undefined || part === 'section' || part === 'link') return keys === undefined;
  return PARTS.includes(part as never) && isTexts(keys) && typeof text === 'string' && /^[\s{}[\]]*$/.test(text);
}

function isShare(value: unknown): value is Share {
  if (!isMap(value) || typeof value.share !== 'string' || typeof value.hash !== 'string') return false;
  return typeof value.gist === 'number' && typeof value.size === 'number' && value.size > 0;
}

/** Version 1 had a list of claims under each path. */
function rowsOfVersion1(files: unknown): unknown {
  if (!isMap(files)) return undefined;
  return Object.entries(files).flatMap(([path, list]) => [list].flat().map((claim) => [path, claim]));
}

/** A record with any flaw is not believed at all. After a merge, its rows may come twice and in any order. */
export function parseRecord(text: string): Claims | 'damaged' | 'newer' {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    return 'damaged';
  }
  if (!isMap(value)) return 'damaged';
  if (typeof value.version === 'number' && value.version > RECORD_VERSION) return 'newer';
  const rows = value.version === 1 ? rowsOfVersion1(value.files) : value.version === RECORD_VERSION && value.rows;
  if (!Array.isArray(rows)) return 'damaged';
  const claims: Claims = new Map();
  const shares = new Map<string, Share[]>();
  for (const row of rows.at(-1) === null ? rows.slice(0, -1) : rows) {
    const [path, entry] = Array.isArray(row) ? row : [];
    if (typeof path !== 'string' || !isContained(path)) return 'damaged';
    if (isClaim(entry)) claims.set(path, [...(claims.get(path) ?? []), entry]);
    else if (isShare(entry)) shares.set(path, [...(shares.get(path) ?? []), entry]);
    else return 'damaged';
  }
  for (const [path, list] of shares) {
    const joined = claims.get(path)?.map((claim) => (claim.hash === JOINED ? { ...claim, shares: list } : claim));
    if (joined) claims.set(path, joined);
  }
  return claims;
}

function rowOf(path: string, claims: readonly Claim[]): string {
  // A joined list is one flat text, where a template would be kept as all its pieces.
  const line = (entry: object): string =>
    ['    [', JSON.stringify(path), ', ', JSON.stringify(entry), '],\n\n'].join('');
  const only = claims[0];
  if (only && claims.length === 1 && !only.shares) return line(only);
  const sorted = claims.toSorted((left, right) => compareText(slotOf(left), slotOf(right)));
  const shares = sorted.flatMap((claim) => claim.shares ?? []).map(line);
  return [...new Set([...sorted.map((claim) => line({ ...claim, shares: undefined })), ...shares.sort()])].join('');
}

/**
 * Sorted, with a row for each claim and each share. The blank lines let git merge changes to neighbouring rows, and any
 * union of two records' lines is a record. Empty if there is no claim.
 */
export function formatRecord(claims: Claims): string {
  if (claims.size === 0) return '';
  const rows = [...claims.keys()].sort().map((path) => rowOf(path, claims.get(path) ?? []));
  return `{\n  "version": ${RECORD_VERSION},\n  "rows": [\n\n${rows.join('')}${END}`;
}

/** `formatRecord(after)`, made from `text`, that of `before`. Undefined if a path comes or goes. */
export function amendRecord(text: string, before: Claims, after: Claims): string | undefined {
  if (before.size !== after.size) return undefined;
  const changed: string[] = [];
  for (const [path, claims] of after) if (claims !== before.get(path)) changed.push(path);
  const edits = changed.sort().map((path) => [path, rowOf(path, before.get(path) ?? [])] as const);
  let [amended, from] = ['', 0];
  for (const [path, row] of edits) {
    const start = text.indexOf(row, from);
    if (start === -1 || row === '') return undefined;
    amended += text.slice(from, start) + rowOf(path, after.get(path) ?? []);
    from = start + row.length;
  }
  return amended + text.slice(from);
}

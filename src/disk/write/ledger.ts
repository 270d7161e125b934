import { appendFileSync, lstatSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../../base/diagnostic.js';
import { startOf } from '../../base/place.js';
import { isThere } from '../paths.js';
import { type Claim, type Claims, slotOf } from './claim.js';
import { localDir, prepareLocalDir, replaceFile } from './local.js';
import type { Register } from './order.js';
import { amendRecord, formatRecord, parseRecord } from './record.js';

export const RECORD_FILE = 'generated.json';
export const ATTRIBUTES_FILE = '.gitattributes';
/** Two branches that each add a row at one place would conflict. Git keeps both. */
const ATTRIBUTES = `/${RECORD_FILE} merge=union linguist-generated\n`;
const LOCAL_FILE = 'record.log';
/** Parts the records in the local file. JSON never holds it bare. */
const SEPARATOR = '\f';
/** Personal files, such as `CLAUDE.local.md`, differ from one checkout to the next. */
const PERSONAL = /\.local\.[^/]*$/;

export const isPersonal = (path: string): boolean => PERSONAL.test(path);

export function recordFiles(stateDir: string): [committed: string, local: string] {
  return [join(stateDir, RECORD_FILE), join(localDir(stateDir), LOCAL_FILE)];
}

/** Changes whenever a build starts or ends its writes. */
export function signatureOfRecords(stateDir: string): string {
  const stats = recordFiles(stateDir).map((file) => lstatSync(file, { throwIfNoEntry: false }));
  return [stateDir, ...stats.flatMap((one) => [one?.ino, one?.size, one?.mtimeMs, one?.ctimeMs])].join();
}

function readIfFile(file: string): string {
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, 'utf8') : '';
}

function addAll(claims: Claims, more: Claims): Claims {
  for (const [path, list] of more) claims.set(path, [...(claims.get(path) ?? []), ...list]);
  return claims;
}

/** `fresh`, and what the targets outside `only` still hold of `earlier`. */
function carryOver(earlier: readonly Claim[], fresh: readonly Claim[], only: readonly string[]): Claim[] {
  const bySlot = new Map(fresh.map((claim) => [slotOf(claim), claim]));
  const kept = new Map<string, Claim>();
  for (const claim of earlier) {
    const others = claim.targets.filter((target) => !only.includes(target));
    const successor = bySlot.get(slotOf(claim));
    if (others.length === 0) continue;
    if (!successor) kept.set(slotOf(claim) + claim.hash, { ...claim, targets: others });
    else bySlot.set(slotOf(claim), { ...successor, targets: [...new Set([...successor.targets, ...others])].sort() });
  }
  return [...bySlot.values(), ...kept.values()];
}

/** What a build leaves in the records. */
export interface Settlement {
  readonly claims: Claims;
  /** In place of `claims` at these paths, for `generated.json`, which must not tell of anything personal. */
  readonly team?: Claims;
  /** The build was for these targets alone, so the others' claims stay. */
  readonly only?: readonly string[];
  /** The build was for these paths alone. */
  readonly partial?: boolean;
  /** Most of `claims` are the very ones that this checkout's record has, which is as we last wrote it. */
  readonly amends?: boolean;
}

interface Book {
  readonly text: string;
  readonly claims: Claims;
  /** It was made from the text of this checkout's record, so any difference from that is one of substance. */
  readonly isAmended?: boolean;
}

/** Both records as they are to be saved. */
export interface Books {
  readonly committed: Book;
  readonly local: Book;
}

/** The two records of what is ours: `generated.json`, and this checkout's own. */
export class Ledger implements Register {
  private static latest?: Ledger;

  readonly signature: string;
  /** In a first build, that is the whole record. */
  private announced?: Book;

  private constructor(
    private readonly stateDir: string,
    private readonly books: Books,
    /** Whether `generated.json` has CRLF line ends, as after a checkout that converts them. */
    readonly hasCrlf: boolean,
    readonly isDamaged = false,
    signature = signatureOfRecords(stateDir),
    /** Claims that no record holds. */
    private readonly found?: Claims,
  ) {
    this.signature = signature;
    if (!found) Ledger.latest = this;
  }

  /** `generated.json` is missing or damaged. */
  get isBlank(): boolean {
    return this.books.committed.claims.size === 0;
  }

  /** This ledger, with `found` in place of what it says of those paths. */
  with(found: Claims): Ledger {
    const all = new Map([...(this.found ?? []), ...found]);
    return new Ledger(this.stateDir, this.books, this.hasCrlf, this.isDamaged, this.signature, all);
  }

  static open(stateDir: string): Ledger {
    const signature = signatureOfRecords(stateDir);
    if (Ledger.latest?.signature === signature) return Ledger.latest;
    const [file, localFile] = recordFiles(stateDir);
    const typed = readIfFile(file);
    const text = typed.replaceAll('\r\n', '\n');
    const parsed = text === '' ? new Map() : parseRecord(text);
    if (parsed === 'newer')
      fail('record-newer', `A newer agloom wrote ${RECORD_FILE}.`, 'Update agloom.', startOf(file));
    const committed = { text, claims: parsed === 'damaged' ? new Map() : parsed };
    const localText = readIfFile(localFile);
    const local = localText === text && parsed !== 'damaged' ? committed : { text: localText, claims: new Map() };
    // A killed build can leave the last one cut short; it had then changed nothing yet.
    for (const part of local === committed ? [] : localText.split(SEPARATOR).map(parseRecord))
      if (typeof part !== 'string') addAll(local.claims, part);
    return new Ledger(stateDir, { committed, local }, typed !== text, parsed === 'damaged', signature);
  }

  paths(): Iterable<string> {
    const { committed, local } = this.books;
    if (committed === local && !this.found) return local.claims.keys();
    return new Set([...committed.claims.keys(), ...local.claims.keys(), ...(this.found?.keys() ?? [])]);
  }

  claimsOn(path: string): readonly Claim[] {
    const { committed, local } = this.books;
    const found = this.found?.get(path);
    if (found) return found;
    const claims = local.claims.get(path) ?? [];
    return committed === local ? claims : [...(committed.claims.get(path) ?? []), ...claims];
  }

  settle({ claims: all, team, only, partial, amends }: Settlement): Books {
    const next = (earlier: Claims, claims = all): Claims => {
      const result: Claims = new Map(partial ? earlier : undefined);
      for (const path of only && !partial ? new Set([...earlier.keys(), ...claims.keys()]) : claims.keys()) {
        const fresh = claims.get(path) ?? [];
        const list = only ? carryOver(earlier.get(path) ?? [], fresh, only) : fresh;
        if (list.length > 0) result.set(path, list);
        else result.delete(path);
      }
      return result;
    };
    const { committed, local } = this.books;
    const own = next(local.claims);
    const amended = amends ? amendRecord(local.text, local.claims, own) : undefined;
    const { announced } = this;
    const text = amended ?? (announced && amendRecord(announced.text, announced.claims, own)) ?? formatRecord(own);
    const book = { text, claims: own, isAmended: amended !== undefined };
    const ofTeam = (claims: Claims): Books => {
      const shared = new Map([...claims].filter(([path]) => !isPersonal(path)));
      return { committed: { text: formatRecord(shared), claims: shared }, local: book };
    };
    if (team?.size) return ofTeam(next(committed.claims, new Map([...all, ...team])));
    const isAlike = committed === local || committed.claims.size === 0 || (!only && !partial);
    if (isAlike && ![...own.keys()].some(isPersonal)) return { committed: book, local: book };
    return ofTeam(isAlike ? own : next(committed.claims));
  }

  /** Whether `generated.json` says something else. Its layout does not count: a formatter may have been over it. */
  isOutdated({ committed }: Books): boolean {
    const { text, claims } = this.books.committed;
    if (this.isDamaged || text === committed.text) return this.isDamaged;
    return (committed.isAmended && text === this.books.local.text) || formatRecord(claims) !== committed.text;
  }

  holds(books: Books): boolean {
    return !this.isOutdated(books) && books.local.text === this.books.local.text;
  }

  /** Adds claims to the local record, ahead of the changes that they describe. */
  announce(claims: Claims): void {
    const text = formatRecord(claims);
    this.announced = { text, claims };
    const [, localFile] = recordFiles(this.stateDir);
    prepareLocalDir(this.stateDir);
    if (!lstatSync(localFile, { throwIfNoEntry: false })?.isFile()) this.replace(localFile, text);
    else appendFileSync(localFile, SEPARATOR + text);
  }

  save(books: Books): Ledger {
    const [file, localFile] = recordFiles(this.stateDir);
    const put = (path: string, text: string): void =>
      text === '' ? rmSync(path, { force: true }) : this.replace(path, text);
    const { text } = books.committed;
    if (this.isOutdated(books)) put(file, this.hasCrlf ? text.replaceAll('\n', '\r\n') : text);
    const attributes = join(this.stateDir, ATTRIBUTES_FILE);
    if (text === '' && readIfFile(attributes) === ATTRIBUTES) put(attributes, '');
    else if (text !== '' && !isThere(attributes)) put(attributes, ATTRIBUTES);
    put(localFile, books.local.text);
    return new Ledger(this.stateDir, books, this.hasCrlf);
  }

  private replace(file: string, text: string): void {
    replaceFile(file, text, join(localDir(this.stateDir), 'draft'));
  }
}

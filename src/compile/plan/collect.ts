import { isDeepStrictEqual } from 'node:util';
import { sameContent } from '../../base/content.js';
import { error, info, type Place, type Report } from '../../base/diagnostic.js';
import type { OutputFile } from '../../base/tree.js';
import type { Entry, Output, Passage } from '../../model/output.js';
import type { Plan, PlannedEntry, PlannedFile } from '../../model/plan.js';
import type { Emission } from '../emit/run.js';

interface Claim<T> {
  readonly value: T;
  readonly owners: string[];
  readonly at?: Place;
}

type Claims<T> = Map<string, Claim<T>>;

function claimsIn<T>(byFile: Map<string, Claims<T>>, file: string): Claims<T> {
  const claims = byFile.get(file) ?? new Map();
  byFile.set(file, claims);
  return claims;
}

export function joinPassages(texts: readonly string[]): string {
  let [whole, gap] = ['', ''];
  for (const text of texts) {
    whole += gap + text;
    // To ask the whole how it ends would copy it each time.
    if (whole !== '') gap = text === '' || text.endsWith('\n') ? '\n' : '\n\n';
  }
  return whole;
}

/** Gathers emitters' outputs into one plan. The same thing from two targets is kept once; a difference is an error. */
export class Collector {
  private readonly files: Claims<OutputFile> = new Map();
  private readonly entries = new Map<string, Claims<Entry>>();
  private readonly passages = new Map<string, Claims<Passage>>();

  constructor(private readonly report: Report) {}

  addEmission({ context, results, finish, files }: Emission): void {
    const owner = context.adapter.id;
    // A manifest's own keys come before the items' entries in it.
    this.add(finish, owner);
    for (const result of results) this.add(result, owner, result.item.at);
    for (const file of files) {
      const isGenerated =
        this.files.get(file.path)?.owners.includes(owner) ||
        this.entries.has(file.path) ||
        this.passages.has(file.path);
      if (!isGenerated) this.add({ files: [file] }, owner);
      else
        context.report(
          info('file-omitted', `${file.path} is left out: a generated file has its path.`, 'Rename it to ship it.'),
        );
    }
  }

  add({ files = [], entries = [], passages = [] }: Output, owner: string, at?: Place): void {
    for (const file of files) {
      const isSame = (other: OutputFile) => sameContent(other.content, file.content);
      this.claim(this.files, file.path, { value: file, owners: [owner], at }, isSame, file.path);
    }
    for (const entry of entries) {
      const key = JSON.stringify(entry.role === 'element' ? [entry.keys, entry.value] : entry.keys);
      const isSame = (other: Entry) => entry.role === 'default' || isDeepStrictEqual(other.value, entry.value);
      const label = `"${entry.keys.join('.')}" in ${entry.file}`;
      this.claim(claimsIn(this.entries, entry.file), key, { value: entry, owners: [owner], at }, isSame, label);
    }
    for (const passage of passages) {
      const isSame = (other: Passage) => other.text === passage.text;
      this.claim(
        claimsIn(this.passages, passage.file),
        passage.id,
        { value: passage, owners: [owner], at },
        isSame,
        passage.file,
      );
    }
  }

  toPlan(): Plan {
    const files = new Map<string, PlannedFile>();
    for (const [path, { value, owners, at }] of this.files) {
      files.set(path, { path, content: value.content, executable: value.executable, owners, at });
    }
    const occupy = (path: string, claims: readonly Claim<unknown>[]): void => {
      const other = this.files.get(path);
      if (other && claims[0]) this.reportConflict(other, claims[0], path);
      files.delete(path);
    };
    for (const [path, byId] of this.passages) {
      const claims = [...byId.values()].sort((left, right) => (left.value.order ?? 0) - (right.value.order ?? 0));
      const owners = [...new Set(claims.flatMap((claim) => claim.owners))];
      occupy(path, claims);
      files.set(path, {
        path,
        content: joinPassages(claims.map(({ value }) => value.text)),
        owners,
        at: claims[0]?.at,
        joined: true,
        parts: claims.map(({ value: { id, text }, at }) => ({ id, text, at })),
      });
    }
    const shared = new Map<string, PlannedEntry[]>();
    for (const [path, byKey] of this.entries) {
      const claims = [...byKey.values()];
      occupy(path, claims);
      shared.set(
        path,
        claims.map(({ value, owners, at }) => ({ ...value, owners, at })),
      );
    }
    return { files, shared };
  }

  private claim<T>(
    claims: Claims<T>,
    key: string,
    claim: Claim<T>,
    isSame: (other: T) => boolean,
    label: string,
  ): void {
    const earlier = claims.get(key);
    if (!earlier) claims.set(key, claim);
    else if (!isSame(earlier.value)) this.reportConflict(earlier, claim, label);
    else earlier.owners.push(...claim.owners.filter((owner) => !earlier.owners.includes(owner)));
  }

  private reportConflict(earlier: Claim<unknown>, later: Claim<unknown>, label: string): void {
    const [first, second] = [earlier.owners[0], later.owners[0]];
    const [message, hint] =
      first === second
        ? [`Two sources give different content for ${label}.`, 'Rename one of them, or limit one with "targets".']
        : [
            `${first} and ${second} want different content for ${label}.`,
            `Give both the same "override" and blocks, limit the item to one of them with "targets", or build only one of the two here.`,
          ];
    this.report(error('path-conflict', message, hint, later.at ?? earlier.at));
  }
}

import { attempt, error } from '../base/diagnostic.js';
import { startOf } from '../base/place.js';
import type { FileTree, SourceFile } from '../base/tree.js';
import { type Data, withValue } from '../formats/data.js';
import { readTypedData } from '../formats/slips/index.js';
import { validate } from '../formats/validate.js';
import { withoutEmptyKeys } from '../formats/values.js';
import type { Asset, SourceItem } from '../model/items.js';
import type { Package } from '../model/package.js';
import { readDocument, readTemplate } from './documents.js';
import { readMarkdownFiles, readSkills } from './folders.js';
import { readHooks } from './hooks.js';
import { metadataSchema } from './metadata.js';
import { reportStrays } from './near-misses.js';
import { readPermissions } from './permissions.js';
import { checkTargetId, type Reading } from './reading.js';
import { readLspServers, readMcpServers, unwrap } from './servers.js';
import { Shelf } from './shelf.js';
import { readOnce } from './unread.js';

/** In place of a host's id under `hosts/`: a file for every host, at a path that this format keeps for itself. */
export const EVERY_HOST = 'all';
export const DATA_ENDINGS = ['yml', 'yaml', 'json', 'jsonc'];
export const TEXT_ENDING = /\.(md|txt|jsonc?|jsonl|xml|html|svg|toml|ya?ml)$/i;

function takeDataFile(shelf: Shelf, stem: string, reading: Reading): { data: Data; path: string } | undefined {
  const [path, ...others] = DATA_ENDINGS.map((ending) => `${stem}.${ending}`).filter((name) =>
    shelf.tree.files.has(name),
  );
  for (const other of others) {
    const at = startOf(shelf.take(other)?.origin ?? other);
    reading.report(error('file-ambiguous', `Both ${path} and ${other} exist.`, 'Merge them into one file.', at));
  }
  const file = path === undefined ? undefined : shelf.take(path);
  const data = file && readOnce(file, reading, ({ report }) => attempt(report, () => readTypedData(file, report)));
  return data && path ? { data, path } : undefined;
}

export interface InstructionsSource {
  /** From the package root. */
  readonly path: string;
  readonly file: SourceFile;
  readonly name: string;
  readonly folder?: string;
  readonly local?: boolean;
}

export function readInstructions(
  { folder = '', local = false, ...source }: InstructionsSource,
  reading: Reading,
): SourceItem<'instructions'>[] {
  const document = readDocument({ kind: 'instructions', ...source }, reading);
  return document ? [{ ...document, folder, local }] : [];
}

function readAsset({ path, file }: Asset, reading: Reading): Asset {
  return TEXT_ENDING.test(path) ? readTemplate(path, file, reading) : { path, file };
}

/** `overlays/<host>/…` lands on the project; `hosts/<host>/…` is a package file for that host alone. */
function sortFiles(rest: readonly Asset[], reading: Reading): Pick<Package, 'files' | 'overlays'> {
  const files: Asset[] = [];
  const overlays: Asset[] = [];
  for (const asset of rest) {
    const [, area, host, path] = /^(overlays|hosts)\/([^/]+)\/(.+)$/.exec(asset.path) ?? [];
    if (area === 'hosts' && host === EVERY_HOST && path) files.push({ ...asset, path });
    else if (host && path) {
      checkTargetId(host, startOf(asset.file.origin), reading);
      if (area === 'hosts') files.push({ ...asset, path, host });
      else overlays.push({ ...readAsset(asset, reading), path, host });
    } else if (/^(docs|schemas)\//.test(asset.path)) files.push({ ...readAsset(asset, reading), inWorkspace: true });
    else files.push(asset);
  }
  return { files, overlays };
}

/** Reads a tree in our own source format. `fallbackName` serves if `plugin.yml` gives none. */
export function readCanonical(
  tree: FileTree,
  fallbackName: string,
  reading: Reading & Required<Pick<Reading, 'canonical'>>,
): Package {
  const shelf = new Shelf(tree);
  const from = <T>(stem: string, read: (data: Data, path: string) => T[]): T[] => {
    const found = takeDataFile(shelf, stem, reading);
    return found ? read(found.data, found.path) : [];
  };
  const instructions = ['AGLOOM.md', 'AGLOOM.local.md'].flatMap((path) => {
    const file = shelf.take(path);
    const local = path !== 'AGLOOM.md';
    const items = file ? readInstructions({ path, file, name: path, local }, reading) : [];
    return local ? items.map((item) => ({ ...item, layouts: ['workspace' as const] })) : items;
  });
  const items = [
    ...instructions,
    ...readMarkdownFiles(shelf, 'rule', 'rules', reading),
    ...readSkills(shelf, 'skills', reading),
    ...readMarkdownFiles(shelf, 'agent', 'agents', reading),
    ...readMarkdownFiles(shelf, 'command', 'commands', reading),
    ...from('hooks', (data, path) => readHooks(unwrap(data, 'hooks'), path, reading)),
    ...from('mcp', (data, path) => readMcpServers(unwrap(data, 'mcpServers'), path, reading)),
    ...from('lsp', (data, path) => readLspServers(unwrap(data, 'lspServers'), path, reading)),
    ...from('permissions', (data, path) => readPermissions(data, path, reading)),
  ];
  const manifest = takeDataFile(shelf, 'plugin', reading)?.data;
  const meta =
    manifest &&
    validate(metadataSchema, withValue(manifest, withoutEmptyKeys(manifest.value ?? {})), reading.report, 'warning');
  reportStrays(shelf, reading.report);
  return {
    meta: { ...meta, name: meta?.name ?? fallbackName },
    placeOf: (field) => manifest?.at(field) ?? startOf(tree.origin),
    items,
    ...sortFiles(shelf.rest(), reading),
  };
}

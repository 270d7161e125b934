import { attempt } from '../../base/diagnostic.js';
import { type FileTree, memoryTree } from '../../base/tree.js';
import { readData, toStructured } from '../../formats/structured.js';
import { type Fields, groupBy, isMap } from '../../formats/values.js';
import type { Adapter } from '../../model/contract.js';
import type { SourceItem } from '../../model/items.js';
import type { Original } from '../../model/plan.js';
import { filesOfItem } from '../../read/folders.js';
import { isStructured } from '../overlays/paths.js';
import { type Found, isDocument } from './variant.js';

const FRAME_KEYS = ['version', '$schema'];
const ignore = (): void => {};

type Part = Pick<Original, 'keys' | 'element'>;

/**
 * The parts of a settings file that `host`'s reader makes items of; undefined if that is all of it.
 * Each part is shown to the reader alone, so what it passes over, such as the user's theme, stays the user's.
 */
function partsRead(tree: FileTree, path: string, host: Adapter): Part[] | undefined {
  const file = tree.files.get(path);
  const whole = file && attempt(ignore, () => readData(file).value);
  if (!isMap(whole)) return [];
  const frame = Object.fromEntries(Object.entries(whole).filter(([key]) => FRAME_KEYS.includes(key)));
  const itemsOf = (keys: readonly string[], value: unknown): SourceItem[] => {
    const alone = keys.reduceRight((inner, key) => ({ [key]: inner }), value) as Fields;
    const changed = memoryTree(tree.origin, [{ path, content: toStructured(path, { ...frame, ...alone }) }]);
    return [...(attempt(ignore, () => host.workspaceReader?.read(changed, ignore))?.items ?? [])];
  };
  let isWhole = true;
  const partsOf = (keys: readonly string[], value: unknown): Part[] => {
    const items = itemsOf(keys, value);
    const isEmpty = typeof value === 'object' && Object.keys(value ?? {}).length === 0;
    if (items.length === 0) {
      isWhole &&= isEmpty;
      return [];
    }
    if (Array.isArray(value)) {
      const read = value.filter((element) => itemsOf(keys, [element]).length > 0);
      isWhole &&= read.length === value.length;
      return read.map((element) => ({ keys, element }));
    }
    const isOneItem = items.some(({ kind, name }) => name === keys.at(-1) && kind !== 'hook');
    if (!isMap(value) || isOneItem || keys.length > 1) return [{ keys }];
    return Object.entries(value).flatMap(([key, inner]) => partsOf([...keys, key], inner));
  };
  const parts = Object.entries(whole).flatMap(([key, value]) => (key in frame ? [] : partsOf([key], value)));
  // A file among others of its kind, such as one of several hook files, has no place in a build.
  return isWhole && path.split('/').length > 2 ? undefined : parts;
}

/** What the source now carries of the hosts' files: the next build may replace or remove just that. */
export function originalsOf(
  found: Found,
  tree: FileTree,
  isCarried: (path: string, host: Adapter) => boolean,
): Original[] {
  const whole = (path: string, { id }: Adapter): Original => ({ path, targets: [id] });
  const fromItems = [...groupBy(found.variants, ({ item }) => item.path)].flatMap(([path, variants]) => {
    const [{ host, item }] = variants;
    if (!isCarried(path, host)) return [];
    const isOneDocument = variants.length === 1 && variants.every(isDocument) && path.split('/').length > 2;
    const parts = isStructured(path) && !isOneDocument ? partsRead(tree, path, host) : undefined;
    if (parts) return parts.map((part) => ({ ...whole(path, host), ...part }));
    return filesOfItem(item).flatMap((file) =>
      tree.files.has(file) && isCarried(file, host) ? whole(file, host) : [],
    );
  });
  const files = found.files.filter(({ host, asset }) => isCarried(asset.path, host));
  return [...fromItems, ...files.map(({ host, asset }) => whole(asset.path, host))];
}

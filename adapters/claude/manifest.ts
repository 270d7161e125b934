import {
  type EmitContext,
  type ItemResult,
  type Marketplace,
  manifestEntries,
  type Output,
  type OutputFile,
  pickMetadata,
  toJson,
} from 'agloom/adapter';

export const MANIFEST = '.claude-plugin/plugin.json';
export const MARKETPLACE = '.claude-plugin/marketplace.json';

export function manifest(_results: readonly ItemResult[], context: EmitContext): Output {
  const keys = [
    'name',
    'displayName',
    'version',
    'description',
    'author',
    'homepage',
    'repository',
    'license',
    'keywords',
  ] as const;
  return { entries: manifestEntries(MANIFEST, pickMetadata(context.package.meta, keys), context) };
}

export function marketplace({ name, owner, description, plugins }: Marketplace): OutputFile[] {
  const rows = plugins.map((plugin) => ({
    name: plugin.name,
    source: plugin.source,
    ...pickMetadata(plugin, ['description', 'category']),
  }));
  return [{ path: MARKETPLACE, content: toJson({ name, owner, description, plugins: rows }) }];
}

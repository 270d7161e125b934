import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Content } from '../../base/content.js';
import { diskTree } from '../../disk/tree.js';
import { createArchive } from '../../formats/archive/create.js';
import { toJson } from '../../formats/json.js';

const LAUNCHER = 'bin/agloom.cjs';
/** What the command line needs. */
const NEEDED = /^(LICENSE|bin(\/agloom\.cjs)?|lib(\/(?!(cache|types|browser|scripts\.js)$).*)?)$/;

export function rootFrom(folder: string): string {
  return existsSync(join(folder, LAUNCHER)) || dirname(folder) === folder ? folder : rootFrom(dirname(folder));
}

/** The running program as an npm package. It has no dependency, so it installs with no registry. */
export function ownPackage(): Promise<Content> {
  const root = rootFrom(import.meta.dirname);
  const { name, version, license, type, engines, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const { files } = diskTree(root, () => {}, { skip: (path) => !NEEDED.test(path) });
  return createArchive('tar.gz', [
    { path: 'package/package.json', content: toJson({ name, version, license, type, engines, bin }) },
    ...[...files].map(([path, content]) => ({ path: `package/${path}`, content, executable: path === LAUNCHER })),
  ]);
}

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { REPO } from './files.js';

/** Other people's plugins and schemas, read in place. */
export const CORPUS = join(REPO, '../shared/corpus');
export const SCHEMAS = join(REPO, '../shared/schemas');

export function corpusPlugins() {
  if (!existsSync(CORPUS)) return [];
  return readdirSync(CORPUS, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);
}

/** `test`, or its `skip` with a line that says why, when `folder` is absent. */
export function needing(folder, test) {
  if (existsSync(folder)) return test;
  return (name) => {
    console.log(`skipped: "${name}" needs ${folder}`);
    test.skip(name);
  };
}

import { fstatSync, readdirSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTree, tempDir } from '../../testing/files.js';
import { Drafts } from './drafts.js';

const PATHS = Array.from({ length: 200 }, (_, index) => `${index % 3}/${index % 20}/deep/${index}.md`);
const draftsOf = (root, paths) => paths.map((path) => ({ path, file: join(root, path), mode: 0o666 }));
const write = ({ path }, descriptor) => writeSync(descriptor, path);

test('each file is made with its folders, also in a second round and in an empty one', async () => {
  const root = tempDir();
  const drafts = new Drafts(root);
  for (const paths of [PATHS.slice(0, 150), [], PATHS.slice(150)]) await drafts.make(draftsOf(root, paths), write);
  assert.equal(readTree(root), Object.fromEntries(PATHS.map((path) => [path, path])));
});

test('the first error comes only once all is closed, and nothing is made after it', async () => {
  const root = tempDir();
  const descriptors = [];
  const fill = (_, descriptor) => {
    if (descriptors.push(descriptor) >= 10) throw new Error(`Number ${descriptors.length}`);
  };
  const { message } = await new Drafts(root).make(draftsOf(root, PATHS), fill).catch((cause) => cause);
  for (const descriptor of descriptors) assert.throws(() => fstatSync(descriptor), /EBADF/);
  const made = readdirSync(root, { recursive: true });
  await pause(50);
  assert.equal([message, descriptors.length, readdirSync(root, { recursive: true })], ['Number 10', 10, made]);
  assert.ok(made.length < PATHS.length);
});

test('a folder that cannot be made is the error, and not the files that were to go in it', async () => {
  const root = tempDir({ 1: 'A file' });
  const { code, syscall } = await new Drafts(root).make(draftsOf(root, PATHS), write).catch((cause) => cause);
  assert.equal([code, syscall], ['EEXIST', 'mkdir']);
});

test.run();

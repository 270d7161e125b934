// Installs the peer, and a Node that it can run on, into a git-ignored folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PEER_VERSION = '17.0.0';
const PEER_NODE = 22;
const FOLDER = fileURLToPath(new URL('../../.tools/bench', import.meta.url));
const INSTALL = { cwd: FOLDER, stdio: ['ignore', 'ignore', 'pipe'], timeout: 600_000 };

function findNode() {
  if (Number.parseInt(process.versions.node, 10) >= PEER_NODE) return process.execPath;
  const node = join(FOLDER, 'node/bin/node');
  if (!existsSync(node)) {
    execFileSync(
      'micromamba',
      ['create', '-y', '-p', join(FOLDER, 'node'), '-c', 'conda-forge', `nodejs=${PEER_NODE}`],
      INSTALL,
    );
  }
  return node;
}

/** The Node for both tools, and the peer's script or the reason why it cannot run. */
export function preparePeer() {
  mkdirSync(FOLDER, { recursive: true });
  try {
    const node = findNode();
    const script = join(FOLDER, 'node_modules/.bin/rulesync');
    if (!existsSync(script)) {
      writeFileSync(join(FOLDER, 'package.json'), '{ "private": true }\n');
      const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH };
      execFileSync('npm', ['install', '--ignore-scripts', `rulesync@${PEER_VERSION}`], { ...INSTALL, env });
    }
    return { node, script: realpathSync(script) };
  } catch (cause) {
    const reason = `it needs Node ${PEER_NODE} (or micromamba to fetch it) and npm: ${cause.message.split('\n')[0]}`;
    return { node: process.execPath, reason };
  }
}

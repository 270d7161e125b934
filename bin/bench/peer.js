// Installs the peer into a git-ignored folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PEER_VERSION = '17.0.0';
const FOLDER = fileURLToPath(new URL('../../.tools/bench', import.meta.url));
const INSTALL = { cwd: FOLDER, stdio: ['ignore', 'ignore', 'pipe'], timeout: 600_000 };

/** The peer's script, or the reason why it cannot run. */
export function preparePeer() {
  const script = join(FOLDER, 'node_modules/.bin/rulesync');
  try {
    if (!existsSync(script)) {
      mkdirSync(FOLDER, { recursive: true });
      writeFileSync(join(FOLDER, 'package.json'), '{ "private": true }\n');
      execFileSync('npm', ['install', '--ignore-scripts', `rulesync@${PEER_VERSION}`], INSTALL);
    }
    return { script: realpathSync(script) };
  } catch (cause) {
    return { reason: `npm could not install it: ${cause.message.split('\n')[0]}` };
  }
}

export { BRIDGE_FILE, BRIDGE_TABLE } from './bridge.js';
export * from './bridged.js';
export { isToolEvent, matcherTakes, plainNames } from './matchers.js';
export * from './native.js';
export * from './protocol.js';
export * from './read.js';
export { asShellLine, shellWord } from './shell.js';

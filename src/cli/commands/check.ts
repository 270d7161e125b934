import type { Command } from '../command.js';

export const checkCommands: readonly Command[] = [];

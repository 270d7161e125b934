import type { Command } from '../command.js';

export const verifyCommands: readonly Command[] = [];

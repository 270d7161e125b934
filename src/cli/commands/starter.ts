import type { Command } from '../command.js';

export const starterCommands: readonly Command[] = [];

import type { Command } from '../command.js';

export const upkeepCommands: readonly Command[] = [];

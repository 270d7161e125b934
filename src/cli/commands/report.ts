import type { Command } from '../command.js';

export const reportCommands: readonly Command[] = [];

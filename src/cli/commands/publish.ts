import type { Command } from '../command.js';

export const publishCommands: readonly Command[] = [];

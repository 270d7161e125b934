import type { Command } from '../command.js';

export const dependencyCommands: readonly Command[] = [];

export * from './emit.js';
export * from './guard.js';
export * from './patterns.js';
export * from './read.js';
export * from './rules.js';

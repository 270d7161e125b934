export * from './check.js';
export * from './documents.js';
export * from './manifest.js';
export * from './plugin.js';

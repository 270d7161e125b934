export * from './arguments.js';
export * from './components.js';
export * from './globs.js';
export * from './listing.js';
export * from './needs.js';
export * from './products.js';
export * from './reading.js';
export * from './shapes.js';

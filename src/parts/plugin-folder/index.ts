export * from './components.js';
export * from './listing.js';

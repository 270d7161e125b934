export * from './agents-md.js';
export * from './files.js';

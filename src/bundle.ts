// The entry of the one bundle: the launcher and the library's ES modules each take their part of it.
export { main } from './cli/main.js';

export const library = () => import('./index.js');
export const adapterApi = () => import('./adapter.js');
export const schemas = async () => (await import('./config/json-schemas.js')).jsonSchemas();

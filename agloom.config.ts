import { defineConfig } from 'agloom';
import manifest from './package.json' with { type: 'json' };

// The plugin in .agloom/ teaches an agent to author with agloom. `npm start` packs it for every package target.
export default defineConfig({
  package: {
    name: 'agloom-author',
    version: manifest.version,
    description: 'Teaches an agent to write, check and ship extensions with agloom.',
    author: { name: 'The agloom authors' },
    license: 'MIT',
    keywords: ['agloom', 'skills', 'plugins', 'authoring', 'mcp'],
  },
  options: { mog: { vendor: 'agloom', price: 0 }, myclaude: { account: 'agloom', price: 0 } },
  targets: [
    ...['claude', 'copilot', 'cursor', 'codex', 'gemini', 'm365', 'cowork', 'skills'],
    ...['cortex', 'anycowork', 'ccpkg', 'uaaps', 'apm', 'mog', 'myclaude'],
  ],
});

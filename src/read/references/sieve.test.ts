import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { lexiconOf } from './lexicon.js';
import { scanText, scanWhole } from './scan.js';

const item = (kind, name) => ({ kind, name, path: `${kind}s/${name}.md`, fields: {} });
const lexicon = lexiconOf({
  meta: { name: 'my-kit' },
  items: [item('skill', 'pdf'), item('agent', 'code-review'), item('command', 'git/go'), item('mcp', 'notes')],
  files: [{ path: 'bin/run.sh' }, { path: 'bin/do--it' }],
  dialect: new Map([['read_file', 'Read']]),
});

const PIECES = [
  ...'pdf code-review code my-kit git go run.sh do--it read_file Read Grep TodoWrite Explore general-purpose'.split(
    ' ',
  ),
  ...'mcp__notes__find mcp_ subagent_type Task( x é ../a.md a.md $1 $ARGUMENTS ${CLAUDE_PLUGIN_ROOT} %CLAUDE_SKILL_DIR%'.split(
    ' ',
  ),
  ...[' skill', ' agent', ' tool', 'the ', 'Run ', '](', ']:', '```!\n', '\n```', '::', '--', '   '],
  ...' `"*/:-[]()@!\\$,.\n\r\u2028',
];

test('with its short cut, the scanner finds what it does without', () => {
  let found = 0;
  const aText = fc.array(fc.constantFrom(...PIECES, ' ', ' ', '`', '\n'), { maxLength: 14, size: 'max' });
  for (const text of fc.sample(aText, { seed: 1, numRuns: 10_000 }).map((pieces) => pieces.join(''))) {
    const { references } = scanWhole(text, lexicon);
    found += references.length;
    if (JSON.stringify(scanText(text, lexicon).references) !== JSON.stringify(references))
      assert.equal(scanText(text, lexicon).references, references, JSON.stringify(text));
  }
  assert.ok(found > 2000);
});

test('among thousands of names, each is still found', () => {
  const names = Array.from({ length: 3000 }, (_, index) => `${(index * 7919).toString(36)}x-tool`);
  const many = lexiconOf({ meta: { name: 'kit' }, items: names.map((name) => item('skill', name)), files: [] });
  const { references } = scanText(names.map((name) => `Use \`${name}\`.`).join('\n\n'), many);
  assert.equal(
    references.map(({ named }) => named.item.name),
    names,
  );
});

test.run();

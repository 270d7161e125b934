import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compile } from '../../src/testing/run.js';

const source = {
  'AGLOOM.local.md': 'My own words.\n',
  'skills/tidy/SKILL.md': '---\ndescription: Tidies\nargument-hint: "[file]"\n---\nSee [the list](../../list.md).\n',
  'commands/ship.md': '---\ndescription: Ships\n---\nShip $ARGUMENTS.\n',
  'agents/judge.md': '---\ndescription: Judges\n---\nYou judge.\n',
  'list.md': 'A list.\n',
};

test('each skill is a part of its own, with the files that it links to', () => {
  const { parts, codes } = compile(source, 'skills', { layout: 'package' });
  assert.equal(Object.fromEntries(parts.map(({ name, files }) => [name, Object.keys(files)])), {
    'demo-tidy': ['tidy/SKILL.md', 'tidy/references/list.md'],
    'demo-judge': ['judge/SKILL.md'],
    'demo-ship': ['ship/SKILL.md'],
  });
  assert.equal(codes, []);
});

test('a workspace gets every text as a skill, but never a personal one', () => {
  const { files } = compile(source, 'skills');
  assert.equal(
    Object.keys(files).filter((path) => path.endsWith('SKILL.md')),
    ['judge', 'ship', 'tidy'].map((name) => `.agents/skills/${name}/SKILL.md`),
  );
  assert.not.match(Object.values(files).join(), 'My own words');
});

test('it shares its folder with Codex, which then gets nothing twice', () => {
  const { files, diagnostics } = compile(source, ['skills', 'codex']);
  assert.equal(
    diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
  assert.equal(
    ['tidy', 'ship', 'judge'].map((name) => `.agents/skills/${name}/SKILL.md` in files),
    [true, true, false],
  );
});

test('a bare skill is read, with the keys that were kept under metadata', () => {
  const bare = { 'SKILL.md': '---\nname: demo\ndescription: Tidies\nmetadata:\n  argument-hint: "[file]"\n---\nGo\n' };
  const { files } = compile(bare, 'claude', { native: true });
  assert.match(files['.claude/skills/demo/SKILL.md'], '\nargument-hint: "[file]"\n');
});

test.run();

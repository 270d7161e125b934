import { linkSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { claude } from '../../../adapters/index.js';
import { snapshot } from '../../testing/edits.js';
import { tempDir, writeTree } from '../../testing/files.js';
import { aLinkedEdit, aLinkedProject } from '../../testing/linked-edits.js';
import { watch } from '../watch/index.js';
import { build } from './index.js';

/** Longer than a tick of the file system's clock, so that the stamp has no doubts. */
const aMoment = () => setTimeout(25);
const EDITS = { minLength: 8, maxLength: 8 };
const agent = (name, body) => `---\nname: ${name}\ndescription: Helps\n---\n${body}\n`;

/** The agents that are emitted for Claude Code while `work` runs. */
async function emittedBy(work) {
  const emitter = claude.workspace.emit.agent;
  const { each } = emitter;
  const names = [];
  emitter.each = (item, context) => names.push(item.name) && each(item, context);
  try {
    await work();
  } finally {
    emitter.each = each;
  }
  return names;
}

/** All that a build says, but for where its project lies and what it had to write. */
function said({ ok, items, diagnostics, context, files }, projectDir) {
  const folder = projectDir.split(/[\\/]/).at(-1);
  const total = files.written.filter((path) => !path.endsWith('.gitignore')).length + files.unchanged;
  return [ok, total, context, ...items, ...diagnostics].map((part) =>
    JSON.stringify(part).replaceAll(folder, 'project'),
  );
}

/** Holds each build after an edit against a fresh one. `start` gives the way to edit and build. */
async function holdsAgainstFresh(start, seed, runs) {
  let [edits, spared] = [0, 0];
  const sample = { seed: Number(process.env.SEED ?? seed), numRuns: Number(process.env.RUNS ?? runs) };
  for (const [first, changes] of fc.sample(fc.tuple(aLinkedProject, fc.array(aLinkedEdit, EDITS)), sample)) {
    let files = first;
    const projectDir = tempDir(files);
    await aMoment();
    const { rebuild, close } = await start(projectDir);
    try {
      for (const change of changes) {
        files = { ...files, ...change };
        let result;
        const emitted = await emittedBy(async () => {
          result = await rebuild(change);
        });
        const fresh = tempDir(files);
        const expected = await build({ projectDir: fresh });
        const after = `after ${JSON.stringify(change)}`;
        assert.is(result.ok, expected.ok, after);
        if (!expected.ok) continue;
        assert.equal(said(result, projectDir), said(expected, fresh), after);
        assert.equal(snapshot(projectDir), snapshot(fresh), after);
        if (!files['.agloom/config.yml'].includes('claude')) continue;
        edits += 1;
        if (!emitted.includes('other')) spared += 1;
      }
    } finally {
      await close?.();
    }
  }
  if (process.env.RUNS) console.log({ edits, spared });
  assert.ok(spared > edits / 10, `only ${spared} of ${edits} builds let an item rest`);
}

test('after random edits, build writes and says what a fresh build does', async () => {
  await holdsAgainstFresh(
    async (projectDir) => {
      await build({ projectDir });
      return {
        async rebuild(change) {
          writeTree(projectDir, change);
          return build({ projectDir });
        },
      };
    },
    1,
    8,
  );
});

test('after random edits, watch writes and says what a fresh build does', async () => {
  await holdsAgainstFresh(
    async (projectDir) => {
      let onResult = () => {};
      const watcher = await watch({ projectDir }, (result) => onResult(result));
      return {
        close: () => watcher.close(),
        async rebuild(change) {
          let last;
          onResult = (result) => {
            last = result;
          };
          // It is watched only while the instructions import it.
          writeTree(
            projectDir,
            'docs/style.md' in change
              ? { ...change, '.agloom/pages/part.md': snapshot(projectDir)['.agloom/pages/part.md'] }
              : change,
          );
          for (let seen; !last || seen !== last; await setTimeout(60)) seen = last;
          return last;
        },
      };
    },
    2,
    4,
  );
});

test('watch writes the whole record again if that was removed between two edits', async () => {
  const projectDir = await built();
  let onResult = () => {};
  const watcher = await watch({ projectDir }, (result) => onResult(result));
  try {
    await setTimeout(200);
    for (const record of ['generated.json', '.local/record.log']) rmSync(join(projectDir, '.agloom', record));
    await new Promise((resolve) => {
      onResult = resolve;
      writeTree(projectDir, { '.agloom/agents/plain.md': agent('plain', 'Two') });
    });
    assert.match(snapshot(projectDir)['.agloom/generated.json'], '.codex/agents/linking.toml');
  } finally {
    await watcher.close();
  }
});

test('watch sees the edit of a rule that was made under another name of its file', async () => {
  const projectDir = await built();
  linkSync(join(projectDir, '.agloom/part.md'), join(projectDir, '.agloom/rules/twin.md'));
  let onResult = () => {};
  const watcher = await watch({ projectDir }, (result) => onResult(result));
  try {
    for (const text of ['Two', 'Six']) {
      await setTimeout(200);
      await new Promise((resolve) => {
        onResult = resolve;
        writeFileSync(join(projectDir, '.agloom/part.md'), text, { flag: 'r+' });
      });
      assert.match(snapshot(projectDir)['.claude/rules/twin.md'], text);
    }
  } finally {
    await watcher.close();
  }
});

async function built() {
  const projectDir = tempDir({
    '.agloom/config.yml': 'targets: [claude, codex]',
    'AGLOOM.md': 'One',
    '.agloom/rules/tone.md': 'One',
    '.agloom/mcp.yml': 'mcpServers: { a: { command: a } }',
    '.agloom/hooks.yml': 'Stop: [{ hooks: [{ type: command, command: "true" }] }]',
    '.agloom/part.md': 'One',
    '.agloom/agents/plain.md': agent('plain', 'One'),
    '.agloom/agents/linking.md': agent('linking', 'See [it](plain.md) and [this](gone.md).'),
    '.agloom/agents/including.md': agent('including', '${include:part.md}'),
    '.agloom/agents/serving.md': agent('serving', 'Call mcp__b__find.'),
  });
  await aMoment();
  assert.ok((await build({ projectDir })).ok);
  return projectDir;
}

const ALL = ['including', 'linking', 'plain', 'serving'];
const REACHED = {
  "an item's text": [{ '.agloom/agents/plain.md': agent('plain', 'Two') }, ['plain']],
  'the instructions': [{ 'AGLOOM.md': 'Two' }, []],
  'a rule': [{ '.agloom/rules/tone.md': 'Two' }, []],
  'a hook': [{ '.agloom/hooks.yml': 'Stop: [{ hooks: [{ type: command, command: "false" }] }]' }, []],
  'the servers': [{ '.agloom/mcp.yml': 'mcpServers: { a: { command: a }, b: { command: b } }' }, ['serving']],
  'an included file': [{ '.agloom/part.md': 'Two' }, ['including']],
  "an item's name": [{ '.agloom/agents/plain.md': agent('other', 'One') }, ['plain', ...ALL]],
  'the config': [{ '.agloom/config.yml': 'targets: [claude]' }, ALL],
};

for (const [name, [change, expected]] of Object.entries(REACHED)) {
  test(`an edit of ${name} is taken to the items that it reaches`, async () => {
    const projectDir = writeTree(await built(), change);
    const emitted = await emittedBy(async () => {
      const { ok, diagnostics } = await build({ projectDir });
      assert.ok(ok && diagnostics.some(({ code }) => code === 'link-dead'));
    });
    assert.equal(emitted, expected);
  });
}

test("an editor's save by a rename is an edit, and a removed output brings back its item alone", async () => {
  const projectDir = writeTree(await built(), { '.agloom/agents/new': agent('plain', 'Two') });
  renameSync(join(projectDir, '.agloom/agents/new'), join(projectDir, '.agloom/agents/plain.md'));
  rmSync(join(projectDir, '.codex/agents/serving.toml'));
  assert.equal(await emittedBy(() => build({ projectDir })), ['plain', 'serving']);
  rmSync(join(projectDir, '.agloom/.local/cache'), { recursive: true });
  assert.ok((await build({ projectDir, check: true })).ok);
});

test('what was said of the files that git ignores still stands after an edit', async () => {
  const projectDir = writeTree(await built(), { '.gitignore': 'mine.md', '.agloom/rules/mine.md': 'Mine' });
  await aMoment();
  await build({ projectDir });
  writeTree(projectDir, { '.agloom/agents/plain.md': agent('plain', 'Two') });
  const emitted = await emittedBy(async () => {
    const { diagnostics } = await build({ projectDir });
    assert.ok(diagnostics.some(({ code, file }) => code === 'file-omitted' && file.endsWith('rules/mine.md')));
  });
  assert.equal(emitted, ['plain']);
});

test("a hand edit of a resting item's output stops the build, and nothing is written", async () => {
  const projectDir = writeTree(await built(), { 'AGLOOM.md': 'Two', '.claude/agents/plain.md': 'Mine' });
  const before = snapshot(projectDir);
  assert.not.ok((await build({ projectDir })).ok);
  assert.equal(snapshot(projectDir), before);
});

test('with one target named, the others keep their files and their rows in the record', async () => {
  const projectDir = await built();
  await aMoment();
  await build({ projectDir, target: 'claude' });
  writeTree(projectDir, { '.agloom/agents/plain.md': agent('plain', 'Two') });
  assert.equal(await emittedBy(() => build({ projectDir, target: 'claude' })), ['plain']);
  const { files } = await build({ projectDir });
  assert.equal([files.written.length, files.removed.length], [1, 0]);
  assert.match(files.written[0], 'plain.toml');
});

test.run();

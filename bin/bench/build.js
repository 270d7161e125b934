// Measures build and watch on a project of `count` skills, agents and commands.
import { appendFileSync, cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fresh, interleave, run, weigh } from './measure.js';
import { write, writeOurs, writePeers } from './project.js';
import { watchGrowth, watchLatency } from './watch.js';

const REBUILDS = 1000;

function editsIn(project, count, saves) {
  const written = readdirSync(project, { recursive: true }).filter((path) => !path.startsWith('.agloom'));
  return Array.from({ length: saves }, (_, index) => {
    const number = (index % count) + 1;
    const [name, source] = [
      [`skill-${number}`, `skills/skill-${number}/SKILL.md`],
      [`agent-${number}`, `agents/agent-${number}.md`],
      [`command-${number}`, `commands/command-${number}.md`],
    ][index % 3];
    const outputs = written.filter(
      (path) => path.endsWith(`/${name}/SKILL.md`) || basename(path).startsWith(`${name}.`),
    );
    if (outputs.length === 0) throw new Error(`${source} has no output`);
    return { source: join(project, '.agloom', source), outputs: outputs.map((path) => join(project, path)) };
  });
}

/** One file of each other kind, with an output that shows its text. `MARK` is where a save puts its own. */
const OTHER_FILES = {
  watchInstructions: ['AGLOOM.md', 'AGENTS.md', 'MARK\n'],
  watchRule: ['.agloom/rules/tone.md', '.cursor/rules/tone.mdc', '---\npaths: "src/**"\n---\nMARK\n'],
  watchHook: [
    '.agloom/hooks.yml',
    '.claude/settings.json',
    'Stop: [{ hooks: [{ type: command, command: echo MARK }] }]\n',
  ],
  watchServer: ['.agloom/mcp.yml', 'opencode.json', 'mcpServers: { notes: { command: notes, args: [MARK] } }\n'],
};

async function measureWatch({ agloom, quick }, project, count) {
  const command = [...agloom, 'watch'];
  const saves = quick ? 9 : 21;
  const edits = editsIn(project, count, saves);
  const figures = {};
  const measure = async (name, list) => {
    const { latency, floor } = await watchLatency(command, project, list);
    Object.assign(figures, { [name]: latency, [`${name}Node`]: floor });
  };
  await measure('watchItem', edits);
  for (const [source, , text] of Object.values(OTHER_FILES)) write(project, { [source]: text });
  for (const [name, [source, output, text]] of Object.entries(OTHER_FILES)) {
    const edit = { source: join(project, source), outputs: [join(project, output)], text };
    await measure(name, Array(saves).fill(edit));
  }
  return { ...figures, ...(count === 100 && !quick && (await watchGrowth(command, project, edits, REBUILDS))) };
}

/** At the largest size the peer takes minutes, so it runs once. */
function slow(count, time) {
  let once;
  return () => {
    if (count < 1000 || once === undefined) once = time();
    return once;
  };
}

export async function measureBuild(setup, count) {
  const { node, agloom, peer, corpus, rounds } = setup;
  // The first run of each command leaves V8's code cache behind, as it does for a user.
  for (const word of ['build', '--version']) run([...agloom, word], fresh(writeOurs, corpus, count));
  const built = fresh(writeOurs, corpus, count);
  const memory = weigh([...agloom, 'build'], built).megabytes;
  const output = fresh();
  cpSync(built, output, { recursive: true, filter: (path) => !/^(\.agloom|agloom\.config\.ts)$/.test(basename(path)) });
  const edited = fresh(writeOurs, corpus, count);
  run([...agloom, 'build'], edited);
  let peerBuilt;
  let peerMemory;

  const { wall, cpu } = interleave(
    {
      node: () => run([node, '-e', '0']),
      version: () => run([...agloom, '--version']),
      copy: () => run(['cp', '-r', output, fresh()]),
      cold: () => run([...agloom, 'build'], fresh(writeOurs, corpus, count)),
      again: () => run([...agloom, 'build'], built),
      check: () => run([...agloom, 'build', '--check'], built),
      edited: () => {
        appendFileSync(join(edited, '.agloom/agents/agent-1.md'), 'More.\n');
        return run([...agloom, 'build'], edited);
      },
      ...(peer && {
        peerCold: slow(count, () => {
          peerBuilt = fresh(writePeers, corpus, count);
          const result = weigh(peer, peerBuilt);
          peerMemory = result.megabytes;
          return result;
        }),
        peerAgain: slow(count, () => run(peer, peerBuilt)),
      }),
    },
    count >= 1000 ? 3 : rounds,
  );
  return { wall: { ...wall, ...(await measureWatch(setup, built, count)), memory, peerMemory }, cpu };
}

/** Each gives the two figures of its ratio. */
export const BUILD_ROWS = {
  'Cold build: rulesync / agloom': (m) => [m.peerCold, m.cold],
  'No change, build: rulesync / agloom': (m) => [m.peerAgain, m.again],
  'No change: rulesync / agloom build --check': (m) => [m.peerAgain, m.check],
  'One edit, build: rulesync with no change / agloom': (m) => [m.peerAgain, m.edited],
  'Cold build / floor': (m) => [m.cold, m.node + m.copy],
  'No change, build / node -e 0': (m) => [m.again, m.node],
  'One edit, build / no change': (m) => [m.edited, m.again],
  '--version / node -e 0': (m) => [m.version, m.node],
  'Watch, an item / node -e 0': (m) => [m.watchItem, m.watchItemNode],
  'Watch, the instructions / node -e 0': (m) => [m.watchInstructions, m.watchInstructionsNode],
  'Watch, a rule / node -e 0': (m) => [m.watchRule, m.watchRuleNode],
  'Watch, a hook / node -e 0': (m) => [m.watchHook, m.watchHookNode],
  'Watch, a server / node -e 0': (m) => [m.watchServer, m.watchServerNode],
  'Watch, heap after 1,000 rebuilds / after 100': (m) => [m.lateHeap, m.earlyHeap],
  'Peak memory: agloom / rulesync': (m) => [m.memory, m.peerMemory],
  'Cold build / that of the size before': (m, before) => [m.cold, before?.cold],
};

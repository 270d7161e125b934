// The benchmark's project, in agloom's layout and in rulesync's.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const TARGETS = ['claude', 'copilot', 'cursor', 'codex', 'opencode'];
const PEER_TARGETS = ['claudecode', 'copilot', 'cursor', 'codexcli', 'opencode'];
const BODY_BYTES = 3000;
const WORDS = `read check write the each every change file test report branch review before after with owner date list
  summary risk module service request answer note step result source build release draft issue plan`.split(/\s+/);

/** Markdown that differs from file to file, and is the same on every run. */
function body(seed, lead) {
  let state = seed;
  const word = () => {
    state = (state * 48271) % 2147483647;
    return WORDS[state % WORDS.length];
  };
  const sentence = () => `${Array.from({ length: 12 }, word).join(' ')}.`;
  let text = `\n# ${sentence()}\n\n${lead}\n`;
  while (text.length < BODY_BYTES) {
    text += `\n## ${word()} ${word()}\n\n${sentence()} ${sentence()}\n\n- ${sentence()}\n- \`${word()}\`: ${sentence()}\n`;
  }
  return text;
}

function sources(count, agentsFolder, agentFields) {
  const files = {};
  for (let index = 1; index <= count; index += 1) {
    const skill = `skills/skill-${index}`;
    files[`${skill}/SKILL.md`] =
      `---\nname: skill-${index}\ndescription: Does job ${index}. Use when asked for job ${index}.\n---\n` +
      body(index, 'Follow [the guide](references/guide.md), then run `scripts/run.sh`.');
    files[`${skill}/references/guide.md`] = body(index + 10_000, 'The details.');
    files[`${skill}/scripts/run.sh`] = `#!/bin/sh\necho "job ${index}"\n`;
    files[`${agentsFolder}/agent-${index}.md`] =
      `---\nname: agent-${index}\ndescription: Reviews area ${index}\n${agentFields}---\n` +
      body(index + 20_000, 'You review code.');
    files[`commands/command-${index}.md`] =
      `---\ndescription: Runs task ${index}\n---\n${body(index + 30_000, 'Work on $ARGUMENTS.')}`;
  }
  return files;
}

function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

export function writeOurs(folder, count) {
  write(join(folder, '.agloom'), sources(count, 'agents', 'tools: [Read, Grep]\n'));
  const config = {
    package: { name: 'bench', version: '1.0.0', description: 'Benchmark', author: { name: 'Bench' } },
    targets: TARGETS,
  };
  write(folder, {
    'agloom.config.ts': `import { defineConfig } from 'agloom';\n\nexport default defineConfig(${JSON.stringify(config)});\n`,
  });
}

export function writePeers(folder, count) {
  write(join(folder, '.rulesync'), sources(count, 'subagents', 'claudecode:\n  tools: [Read, Grep]\n'));
  write(folder, {
    'rulesync.jsonc': JSON.stringify({ targets: PEER_TARGETS, features: ['subagents', 'commands', 'skills'] }),
  });
}

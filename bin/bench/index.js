// Prints ratios that were all measured in this one run. docs/performance.md lists the options.
import { existsSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { BUILD_ROWS, measureBuild } from './build.js';
import { CONVERT_ROWS, FIVE_HOSTS, measureConvert } from './convert.js';
import { fresh } from './measure.js';
import { PEER_VERSION, preparePeer } from './peer.js';
import { readCorpus, writeMarketplace, writeRepository } from './project.js';
import { DIMENSIONS, measureScale, SCALE_ROWS } from './scale.js';

const { values, positionals } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    'no-peer': { type: 'boolean' },
    only: { type: 'string' },
    corpus: { type: 'string', default: fileURLToPath(new URL('../../../shared/corpus', import.meta.url)) },
    marketplace: { type: 'string' },
    repository: { type: 'string' },
  },
  allowPositionals: true,
});

function stop(message) {
  console.error(message);
  process.exit(1);
}

const { quick, only } = values;
const sizes = positionals.length > 0 ? positionals.map(Number) : quick ? [100] : [10, 100, 1000];
if (!sizes.every((size) => Number.isInteger(size) && size > 0)) stop('A size is a number of items, such as 100.');
if (![undefined, 'build', 'convert', 'scale'].includes(only)) stop('--only takes build, convert or scale.');
for (const folder of [values.marketplace, values.repository])
  if (folder && !existsSync(folder)) stop(`${folder} is missing.`);
const corpus = readCorpus(resolve(values.corpus));
if ([corpus.skills, corpus.agents, corpus.commands].some((items) => items.length === 0))
  stop(`${corpus.folder} must hold Claude plugins with skills, agents and commands. Name such a folder with --corpus.`);

const { script, reason } = values['no-peer'] ? { reason: '--no-peer was given' } : preparePeer();
const node = process.execPath;
const agloom = [node, fileURLToPath(new URL('../agloom.cjs', import.meta.url))];
const setup = { node, agloom, peer: script && [node, script, 'generate'], corpus, quick, rounds: quick ? 3 : 9 };

const ratio = ([left, right]) => (left && right ? `${(left / right).toFixed(2)}x` : '');
const listed = (figures) =>
  Object.entries(figures)
    .flatMap(([name, value]) => (value ? `${name} ${value.toFixed(0)}` : []))
    .join(', ');

/** Measures each column, and prints its figures and then the table of ratios. */
async function table(columns, rows) {
  const results = [];
  for (const [name, measure] of columns) {
    const { wall, cpu } = await measure();
    results.push({ wall, cpu });
    console.log(`\n${name}, at a load of ${loadavg()[0].toFixed(1)}`);
    console.log(`  By the clock (ms, MB): ${listed(wall)}\n  CPU (ms): ${listed(cpu)}`);
  }
  console.log(`\n| Ratio | ${columns.map(([name]) => `${name} | by CPU`).join(' | ')} |`);
  console.log(`|---|${'---|---|'.repeat(columns.length)}`);
  for (const [label, pair] of Object.entries(rows)) {
    const cells = results.flatMap((result, index) =>
      ['wall', 'cpu'].map((clock) => ratio(pair(result[clock], results[index - 1]?.[clock]))),
    );
    if (cells.some(Boolean)) console.log(`| ${label} | ${cells.join(' | ')} |`);
  }
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
console.log(script ? `Peer: rulesync ${PEER_VERSION}, on the same Node` : `The peer does not run, since ${reason}`);
const wants = (name) => (only ?? name) === name;
if (wants('build')) {
  await table(
    sizes.map((count) => [`${count} of each`, () => measureBuild(setup, count)]),
    BUILD_ROWS,
  );
}
if (wants('convert')) {
  const marketplace = resolve(values.marketplace ?? fresh(writeMarketplace, corpus));
  const repository = resolve(values.repository ?? fresh(writeRepository, corpus));
  await table(
    [
      ['Marketplace to m365', () => measureConvert(setup, marketplace, 'm365')],
      ['Marketplace to five hosts', () => measureConvert(setup, marketplace, FIVE_HOSTS)],
      ['Repository to m365', () => measureConvert(setup, repository, 'm365')],
      ['Repository to five hosts', () => measureConvert(setup, repository, FIVE_HOSTS)],
    ],
    CONVERT_ROWS,
  );
}
if (wants('scale')) {
  await table(
    Object.entries(DIMENSIONS).map(([name, dimension]) => [name, () => measureScale(setup, dimension)]),
    SCALE_ROWS,
  );
}

import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync, statSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inChromium } from '../../testing/browser.js';
import { REPO, tempDir, writeTree } from '../../testing/files.js';
import { needing } from '../../testing/shared.js';

const MARKUP = '</script><img src=x onerror="document.title=1"> &amp; it\'s $HOME';
const { inBrowser, visit, faults } = inChromium(test);

const skill = (name) => `---\nname: ${name}\ndescription: Use when asked for a ${name}.\n---\nWrite a **${name}**.\n`;
const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));
const pluginOf = (name, description = 'Helps with deals.') => ({
  '.claude-plugin/plugin.json': JSON.stringify({ name, version: '1.2.0', description }),
  'skills/memo/SKILL.md': skill('memo'),
  'skills/pitch/SKILL.md': skill('pitch'),
  'commands/forecast.md': '---\ndescription: Forecasts a quarter\n---\nForecast $ARGUMENTS.\n',
  'hooks/hooks.json': JSON.stringify({ hooks: { PreToolUse: [{ hooks: [{ type: 'command', command: 'true' }] }] } }),
  '.mcp.json': JSON.stringify({
    mcpServers: { crm: { type: 'http', url: 'https://crm.example/mcp' }, db: { command: 'db' } },
  }),
});
const NAMES = Array.from({ length: 40 }, (_, index) => `team-${index}`);
const MARKET = {
  '.claude-plugin/marketplace.json': JSON.stringify({
    name: 'acme',
    owner: { name: 'Acme' },
    plugins: [
      ...NAMES.map((name) => ({ name, source: `./${name}`, description: name === 'team-7' ? MARKUP : 'For a team' })),
      { name: 'far', source: { source: 'github', repo: 'acme/far' } },
    ],
  }),
  ...Object.assign({}, ...NAMES.map((name) => below(name, pluginOf(name, MARKUP)))),
};

const cwd = tempDir({
  'sales.zip': zipOf(below('sales-main', pluginOf('sales'))),
  'market.zip': zipOf(below('plugins-main', MARKET)),
  ...below('sales', {
    ...pluginOf('sales'),
    '.gitignore': '*.log\n',
    'skills/memo/run.log': 'x',
    'skills/memo/go.sh': '#!/bin/sh\n',
  }),
});
const file = join(cwd, 'agloom-converter.html');
const agloom = (...words) =>
  spawnSync(process.execPath, [join(REPO, 'bin/agloom.cjs'), ...words], { cwd, encoding: 'utf8' });

const open = (options) => visit(pathToFileURL(file).href, options);

const give = (page, name, input = '#file') => page.setInputFiles(input, join(cwd, name));
const settled = (page) => page.locator('[aria-busy=false]').first().waitFor();
const field = (page, label) => page.getByLabel(label, { exact: true });
const manifestIn = (bytes) => JSON.parse(Buffer.from(unzipSync(bytes)['manifest.json']).toString());

async function dropFolder(page, name) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(cwd, name)], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 5, y: 5, data });
}

async function download(
  page,
  press = () =>
    page
      .getByRole('button', { name: /^Download/ })
      .first()
      .click(),
) {
  const [saved] = await Promise.all([page.waitForEvent('download'), press()]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}

/** Runs the line that the page shows, in a shell, and compares its archive with the page's. */
async function assertAsCommand(scope, { name, bytes }) {
  const [out, bin] = [tempDir(), tempDir({ agloom: `#!/bin/sh\nexec node "${join(REPO, 'bin/agloom.cjs')}" "$@"\n` })];
  const env = { ...process.env, PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter) };
  execFileSync('sh', ['-c', `${await scope.locator('pre').textContent()} --out "${out}"`], { cwd, env, stdio: 'pipe' });
  const path = readdirSync(out, { recursive: true }).find((each) => each.endsWith(`/${name}`));
  const unpack = name.endsWith('.zip') ? unzipSync : gunzipSync;
  assert.equal(unpack(bytes), unpack(readFileSync(join(out, path))));
}

test.before(() => assert.is(agloom('web').status, 0));

test('the page is under 2 MB, and replaces only its like', () => {
  assert.ok(statSync(file).size < 2e6, `It takes ${statSync(file).size} bytes.`);
  const folder = tempDir({ 'mine.html': 'Mine' });
  const mine = join(folder, 'mine.html');
  assert.match(agloom('web', '--out', mine).stderr, 'not a converter page');
  assert.is(readFileSync(mine, 'utf8'), 'Mine');
  assert.equal(
    [
      ['--out', mine, '--force'],
      ['--out', mine],
      ['--out', folder],
    ].map((words) => agloom('web', ...words).status),
    [0, 0, 0],
  );
  assert.equal(readdirSync(folder).sort(), ['agloom-converter.html', 'mine.html']);
});

test('the library returns what --json prints', () => {
  const script = `import { web } from '${pathToFileURL(join(REPO, 'lib/index.js'))}'; console.log(JSON.stringify(await web({ out: 'site/' })));`;
  const returned = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd }));
  assert.equal(returned.files.written, ['site/agloom-converter.html']);
  assert.equal(returned, JSON.parse(agloom('web', '--out', 'site/', '--json').stdout));
});

needing('/usr/bin/script', test)('the page is opened on a terminal, and only there', () => {
  const bin = tempDir({ 'xdg-open': '#!/bin/sh\necho "$1" >> opened\n' });
  const folder = realpathSync(tempDir());
  const line = `PATH="${bin}:$PATH" "${process.execPath}" "${join(REPO, 'bin/agloom.cjs')}" web --out`;
  execFileSync('sh', ['-c', `${line} piped.html`], { cwd: folder });
  const waiting = 'until [ -s opened ]; do sleep 0.1; done';
  execFileSync('script', ['-qec', `${line} 'my page.html'; ${waiting}`, '/dev/null'], {
    cwd: folder,
    timeout: 120_000,
  });
  assert.is(readFileSync(join(folder, 'opened'), 'utf8'), `${join(folder, 'my page.html')}\n`);
});

inBrowser("a repository's zip becomes a labelled app, as on the command line, and then an update", async () => {
  const page = await open();
  await give(page, 'sales.zip');
  await settled(page);
  assert.is(await page.locator('.picture mark').count(), 5);
  assert.is(await page.locator('.picture img').evaluate((image) => image.decode().then(() => image.naturalWidth)), 192);
  const text = await page.locator('#plugins').innerText();
  for (const words of [
    'A guard is left out',
    'Microsoft 365 runs no hooks',
    'Carried with changes',
    'Upload custom app',
  ])
    assert.match(text, words);

  const typed = {
    Name: 'Deal Desk',
    Developer: 'Acme',
    'Short description': 'Wins deals',
    Description: MARKUP,
    Website: 'https://acme.example',
    'Privacy statement': 'https://acme.example/p',
    'Terms of use': 'https://acme.example/t',
  };
  await field(page, 'Sign-in to CRM').selectOption('OAuthPluginVault');
  await field(page, 'Reference id for CRM').fill('ref-1');
  await page.getByRole('checkbox', { name: /^pitch/ }).uncheck();
  for (const [label, value] of Object.entries(typed)) await field(page, label).fill(value);
  const first = await download(page);
  const { name, description, developer, agentSkills, agentConnectors, id } = manifestIn(first.bytes);
  assert.equal(
    [
      name.short,
      developer.name,
      description.short,
      description.full,
      developer.websiteUrl,
      developer.privacyUrl,
      developer.termsOfUseUrl,
    ],
    Object.values(typed),
  );
  assert.equal(agentSkills.map(({ folder }) => folder).sort(), ['./skills/forecast', './skills/memo']);
  assert.is(agentConnectors[0].toolSource.remoteMcpServer.authorization.referenceId, 'ref-1');
  await assertAsCommand(page, first);

  const otherId = '8941ffb4-ffd7-5916-8229-a43153f57063';
  const files = unzipSync(first.bytes);
  const earlier = zipOf({
    ...files,
    'manifest.json': Buffer.from(files['manifest.json']).toString().replace(id, otherId),
  });
  writeTree(cwd, { 'earlier.zip': earlier, 'my logo.png': files['outline.png'] });
  await field(page, 'Earlier zip').setInputFiles(join(cwd, 'earlier.zip'));
  await page.locator('.errors .is-error').waitFor();
  assert.is(await page.getByRole('button', { name: /^Download/ }).count(), 0);
  await field(page, 'Version').fill('1.3.0');
  await field(page, 'Icon').and(page.locator('input')).setInputFiles(join(cwd, 'my logo.png'));
  const update = await download(page);
  assert.is(manifestIn(update.bytes).id, otherId);
  assert.is(await page.locator('mark').count(), 0);
  await assertAsCommand(page, update);
});

inBrowser('a part is "carried in full" only if the report calls it native, and says what it loses', async () => {
  const files = {
    ...pluginOf('sales'),
    'skills/pitch/SKILL.md': skill('pitch').replace('\n---', '\ndisallowed-tools: Bash\n---'),
    'gemini-extension.json': '{ "name": "sales", "version": "1.2.0" }',
    'GEMINI.md': 'Only for Gemini.\n',
  };
  writeTree(cwd, { 'limits.zip': zipOf(files) });
  const page = await open();
  await give(page, 'limits.zip');
  await settled(page);
  const statesIn = (tags) => tags.map((tag) => tag.className.replace('tag ', ''));
  const states = await page.locator('.tick .tag').evaluateAll(statesIn);
  assert.equal(states, ['dropped', 'dropped', 'limited', 'adapted', 'native', 'native']);
  assert.match(
    await page.locator('.tick', { hasText: 'pitch' }).textContent(),
    /Carried with a loss.*disallowed-tools/,
  );

  assert.is(agloom('report', 'limits.zip', '--to', 'm365', '--out', 'limits.html').status, 0);
  const report = await visit(pathToFileURL(join(cwd, 'limits.html')).href);
  assert.equal((await report.locator('td .tag').evaluateAll(statesIn)).sort(), states.sort());
});

inBrowser('a repository of bare skills is not named after its branch, and its name is a stand-in', async () => {
  writeTree(cwd, { 'deal-skills-main.zip': zipOf({ 'deal-skills-main/skills/memo/SKILL.md': skill('memo') }) });
  const page = await open();
  await give(page, 'deal-skills-main.zip');
  assert.is(await page.locator('.picture .title').textContent(), 'Deal Skills stand-in');
  await field(page, 'Name').fill('Deals');
  assert.is(manifestIn((await download(page)).bytes).name.short, 'Deals');
  assert.is(await page.locator('.picture .title mark').count(), 0);
});

inBrowser('what is changed during a conversion takes one more, and is in the download', async () => {
  const page = await open();
  await give(page, 'sales.zip');
  await settled(page);
  await page.workers()[0].evaluate(() => {
    const [work, held] = [self.onmessage, []];
    Object.assign(self, { jobs: 0, release: () => Object.assign(self, { isFree: true }) && held.forEach(work) });
    self.onmessage = (event) => {
      self.jobs += 1;
      return self.isFree ? work(event) : held.push(event);
    };
  });
  for (const name of [/^memo/, /^pitch/, /^crm/, /^db/]) await page.getByRole('checkbox', { name }).uncheck();
  await page.workers()[0].evaluate(() => void self.release());
  const { agentSkills, agentConnectors } = manifestIn((await download(page)).bytes);
  assert.equal([agentSkills, agentConnectors], [[{ folder: './skills/forecast' }], undefined]);
  assert.is(await page.workers()[0].evaluate(() => self.jobs), 2);
});

inBrowser('a marketplace is searched and converted by keyboard, on a dark phone, and its text stays text', async () => {
  const page = await open({ viewport: { width: 360, height: 700 }, colorScheme: 'dark', isMobile: true });
  page.on('filechooser', (chooser) => chooser.setFiles(join(cwd, 'market.zip')));
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key, { delay: 100 });
  assert.ok(await page.getByRole('checkbox', { name: /^far/ }).isDisabled());
  await page.keyboard.type('onerror');
  assert.is(await page.getByRole('checkbox').count(), 1);
  for (const key of ['Tab', 'Space']) await page.keyboard.press(key);
  await settled(page);
  assert.is((await page.locator('.picture .text').textContent()).trim(), MARKUP);
  assert.equal([await page.locator('img').count(), await page.title()], [1, 'agloom: convert a plugin']);
  assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.is(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), 'rgb(15, 19, 24)');
  for (let tabs = 0; tabs < 40 && !(await page.locator('#plugins .primary:focus').count()); tabs += 1)
    await page.keyboard.press('Tab');
  await assertAsCommand(page, await download(page, () => page.keyboard.press('Enter')));

  await page.getByLabel('Search').fill('team-12');
  await page.getByRole('checkbox', { name: /^team-12/ }).check();
  await page.getByRole('button', { name: /^Download team-12/ }).waitFor();
  assert.is(await page.getByRole('button', { name: /^Download/ }).count(), 2);
});

inBrowser('a folder converts for every target, and a tar.gz is written and read', async () => {
  const page = await open();
  await give(page, 'sales', '#folder');
  await settled(page);
  await assertAsCommand(page, await download(page));
  await page.getByText('All warnings and notes').click();
  assert.match(await page.locator('.is-warning', { hasText: 'git ignores it' }).textContent(), 'run.log');
  const card = await page.locator('#plugins section').elementHandle();
  await dropFolder(page, 'sales');
  await card.waitForElementState('hidden');
  await assertAsCommand(page, await download(page));
  for (const id of await page.locator('#target option').evaluateAll((all) => all.map(({ value }) => value))) {
    await page.selectOption('#target', id);
    await settled(page);
    if (id === 'mog') {
      assert.match(await page.locator('.is-error').textContent(), '--license');
      await field(page, '--license').fill('MIT');
      await assertAsCommand(page, await download(page));
    }
    assert.equal(await page.locator('.is-error').allTextContents(), [], id);
  }
  await page.selectOption('#target', 'gemini');
  const tar = await download(page);
  await assertAsCommand(page, tar);
  writeTree(cwd, { 'sales.tgz': gzipSync(gunzipSync(tar.bytes)) });
  await page.selectOption('#target', 'claude');
  await give(page, 'sales.tgz');
  await assertAsCommand(page, await download(page));
});

inBrowser("bad input gets the command line's error, and the next input works", async () => {
  const sound = zipOf(pluginOf('sales'));
  const bad = {
    'empty.zip': '',
    'text.zip': 'Hello',
    'cut.zip': sound.slice(0, 200),
    'out.zip': zipOf({ '../a': 'a' }),
    'none.zip': zipOf({ 'a.txt': 'a' }),
    'huge.zip': '',
  };
  writeTree(cwd, bad);
  truncateSync(join(cwd, 'huge.zip'), 513 * 1024 * 1024);
  const page = await open({ viewport: { width: 375, height: 700 } });
  for (const name of Object.keys(bad)) {
    const [{ message }] = JSON.parse(agloom('convert', name, '--to', 'm365', '--json').stdout).diagnostics;
    await give(page, name);
    assert.match(await page.locator('.is-error').first().textContent(), message);
  }
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], 'sales.plugin'));
      return transfer;
    },
    [...sound],
  );
  await page.dispatchEvent('#drop', 'drop', { dataTransfer });
  await field(page, 'Website').fill('acme');
  assert.match(await page.locator('.is-error').textContent(), 'https://');
  const [atFault, error] = [await field(page, 'Website').boundingBox(), await page.locator('.is-error').boundingBox()];
  assert.ok(atFault.y + atFault.height <= error.y, 'The error hides the field.');
  await field(page, 'Website').fill('');
  assert.is(manifestIn((await download(page)).bytes).name.short, 'Sales');
});

inBrowser('on a static site it works too, and neither the page nor its worker can send anything', async () => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader('content-type', 'text/html').end(readFileSync(file));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  try {
    const url = `http://127.0.0.1:${server.address().port}/`;
    const page = await visit(url);
    await dropFolder(page, 'sales');
    assert.is(manifestIn((await download(page)).bytes).version, '1.2.0');
    const send = (to) =>
      fetch(to).then(
        () => 'sent',
        () => 'refused',
      );
    for (const sender of [page, page.workers()[0]]) assert.is(await sender.evaluate(send, `${url}sent`), 'refused');
    assert.equal(asked, ['/']);
    assert.match(faults.splice(0).join(), 'Content Security Policy');
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test.run();

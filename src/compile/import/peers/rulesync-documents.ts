import { warning } from '../../../base/diagnostic.js';
import { lastSegment } from '../../../base/paths.js';
import { childOf } from '../../../formats/data.js';
import { toYaml } from '../../../formats/to-yaml.js';
import { compact, type Fields, groupBy, isMap, toList } from '../../../formats/values.js';
import type { Adapter } from '../../../model/contract.js';
import { type Audience, type DocumentKind, isFor, type Segments, type SourceItem } from '../../../model/items.js';
import { readMarkdownFiles, readSkills as readSkillFolders } from '../../../read/folders.js';
import { styleOf } from '../../plan/sharing/hosts.js';
import { instructionsAt, madeFile } from './peer.js';
import { FETCHED, FOLDER, PLAIN_BLOCK, type Reading } from './rulesync-reading.js';

type Document = SourceItem<DocumentKind>;

/** Keys whose value is a map, and which name no host. */
const SHARED_MAPS = ['metadata', 'compatibility'];
const LIMITS = ['tools', 'disallowedTools', 'allowed-tools'];
const OPENAI_KEYS = ['interface', 'policy', 'dependencies'];
const EVERY_FILE = /^(\*\*\/)?\*{1,2}$/;

/** The plain block is lifted to the top, and the other hosts' blocks are overrides. */
function inOurWords<T extends Document>(item: T, reading: Reading): T {
  const { targets, [PLAIN_BLOCK]: plain, ...rest } = item.fields;
  const shared = Object.entries(rest).filter(([key, value]) => !isMap(value) || SHARED_MAPS.includes(key));
  const lifted = isMap(plain) ? plain : {};
  const limits = LIMITS.filter((key) => key in lifted);
  if (limits.length > 0) {
    const message = `The ${limits.join(' and ')} of "${item.name}" were for Claude Code, and now reach every host.`;
    reading.report(warning('import-differs', message, 'Move them under "override" to undo that.', item.at));
  }
  return {
    ...item,
    fields: { ...Object.fromEntries(shared), ...lifted },
    audience: reading.audienceOf(targets),
    overrides: compact(Object.fromEntries(reading.blocksOf(rest))) as Record<string, Fields>,
  };
}

const isOwn = ({ path }: Document): boolean => !path.includes(`/${FETCHED}/`);

/** The folder of a rule that is a nested instruction file. */
function folderOf({ fields }: Document, reading: Reading): string | undefined {
  const derives = childOf(reading.config, 'deriveSubprojectPathFromGlobs').value === true;
  const { subprojectPath = derives ? 'auto' : '' } = isMap(fields.agentsmd) ? fields.agentsmd : {};
  if (subprojectPath !== 'auto') return String(subprojectPath).replace(/^\.?\/|\/+$/g, '') || undefined;
  const folders = toList(fields.globs).map((glob) => /^(?:[^*?[{/]+\/)*/.exec(glob)?.[0].split('/') ?? []);
  const [first = []] = folders;
  const depth = first.findIndex((name, index) => name === '' || folders.some((other) => other[index] !== name));
  return first.slice(0, depth).join('/') || undefined;
}

function asRule(source: Document, reading: Reading): SourceItem {
  const { fields, overrides = {}, ...item } = inOurWords(source, reading);
  const { root: _, localRoot: __, globs, ...rest } = fields;
  const typed = toList(rest.paths ?? globs);
  const paths = typed.some((glob) => EVERY_FILE.test(glob)) ? [] : typed;
  const kept = Object.entries(overrides).map(([id, { subprojectPath: ___, ...own }]) => [id, own]);
  const hosts = reading.hostsWith('rule');
  // A host that could read the rule from another's folder had a file of its own.
  const filed = hosts
    .filter(({ id, workspace }) => workspace?.alsoReads?.rule && isFor(item.audience, id))
    .map(({ id }) => [id, { ...overrides[id], file: item.name }]);
  const isForAll = hosts.length > 1 && hosts.every(({ id }) => isFor(item.audience, id));
  return {
    ...item,
    audience: isForAll ? undefined : item.audience,
    fields: { ...rest, paths: paths.length > 0 ? paths : undefined },
    overrides: compact(Object.fromEntries([...kept, ...filed])),
  } as SourceItem;
}

/**
 * The audiences of the parts of one instruction file. Hosts that rulesync does not write for read its files too, so
 * the part for the most hosts, and any that lay in AGENTS.md, say only whom they are not for.
 */
function audiencesOf(rules: readonly Document[], reading: Reading): (Audience | undefined)[] {
  const hosts = reading.hostsWith('instructions');
  const typed = rules.map(({ fields }) => reading.audienceOf(fields.targets));
  const readers = typed.map((audience) => hosts.filter(({ id }) => isFor(audience, id)));
  const [widest = []] = readers.toSorted((left, right) => right.length - left.length);
  return readers.map((own, index) => {
    const isWidest = own.length > 0 && widest.every((host) => own.includes(host));
    if (!isWidest && !own.some((host) => styleOf(host)?.sharedAs)) return typed[index];
    const except = hosts.flatMap((host) => (own.includes(host) ? [] : host.id));
    return except.length > 0 ? { except } : undefined;
  });
}

/** A rule with `root`, `localRoot` or a `subprojectPath` is instructions. */
export function readRules(reading: Reading): SourceItem[] {
  const { shelf, report, config } = reading;
  const found = readMarkdownFiles(shelf, 'rule', `${FOLDER}/rules`, { report });
  const own = found.filter(isOwn);
  const fetched = found
    .filter((rule) => !isOwn(rule))
    .map((rule) => ({ ...rule, name: rule.name.replace(`${FETCHED}/`, '') }));
  const all = [...own, ...fetched.filter((rule) => !own.some(({ name }) => name === rule.name))];
  const isRoot = ({ fields }: Document): boolean => fields.root === true || fields.localRoot === true;
  /** The folder whose instructions the rule is part of. One whose globs reach out of that folder stays a rule. */
  const homeOf = (rule: Document): string | undefined => {
    const folder = isRoot(rule) ? '' : folderOf(rule, reading);
    if (folder) reading.folders.add(folder);
    const isWithin = toList(rule.fields.globs).every((glob) => glob.startsWith(`${folder}/`));
    return folder === '' || isWithin ? folder : undefined;
  };
  const { value: language } = childOf(config, 'language');
  const reply =
    typeof language === 'string' ? [{ text: `\nReply in the language whose code is "${language}".\n` }] : [];
  const instructions = [
    ...groupBy(
      all.filter((rule) => homeOf(rule) !== undefined),
      (rule) => `${rule.fields.localRoot === true} ${homeOf(rule)}`,
    ).values(),
  ].map((rules) => {
    const local = rules[0].fields.localRoot === true;
    for (const { name } of rules) reading.instructionNames.add(name);
    const audiences = audiencesOf(rules, reading);
    const segments: Segments = rules.flatMap(({ segments: [body] }, index) => {
      const audience = local ? undefined : audiences[index];
      const text = `${index > 0 ? '\n' : ''}${body?.text.trim() ?? ''}\n`;
      return audience?.only?.length === 0 ? [] : [{ text, audience }];
    });
    return instructionsAt(
      homeOf(rules[0]) ?? '',
      [...segments, ...(rules[0].fields.root === true ? reply : [])],
      rules[0].at.file,
      local,
    );
  });
  const rules = all.filter((rule) => homeOf(rule) === undefined).map((rule) => asRule(rule, reading));
  return [...instructions, ...rules];
}

/** Codex's block is a file of the skill. A fetched skill is copied, unless it is `isDependedOn`. */
export function readSkills(reading: Reading, isDependedOn: (name: string) => boolean): SourceItem[] {
  const { shelf, report } = reading;
  const fetched = readSkillFolders(shelf, `${FOLDER}/skills/${FETCHED}`, { report });
  const own = readSkillFolders(shelf, `${FOLDER}/skills`, { report });
  const copied = fetched.filter(({ name }) => !isDependedOn(name) && !own.some((other) => other.name === name));
  return [...own, ...copied].map((source) => {
    const { codexcli } = source.fields;
    const entries = Object.entries(isMap(codexcli) ? codexcli : {});
    const part = (isFile: boolean) =>
      Object.fromEntries(entries.filter(([key]) => OPENAI_KEYS.includes(key) === isFile));
    const skill = inOurWords({ ...source, fields: { ...source.fields, codexcli: part(false) } }, reading);
    if (Object.keys(part(true)).length === 0) return skill;
    const file = madeFile(source.at.file, toYaml(part(true)));
    return { ...skill, files: [...skill.files, { path: 'agents/openai.yaml', file }] };
  });
}

export function readAgents(reading: Reading): SourceItem[] {
  const agents = readMarkdownFiles(reading.shelf, 'agent', `${FOLDER}/subagents`, { report: reading.report });
  return agents.map((agent) => inOurWords(agent, reading));
}

function losesFolders(command: SourceItem<'command'>, { workspace }: Adapter): boolean {
  const pathOf = (name: string) => workspace?.emit.command.path?.({ ...command, name, final: {} } as never);
  return command.name.includes('/') && pathOf(command.name) === pathOf(lastSegment(command.name));
}

export function readCommands(reading: Reading): SourceItem[] {
  const commands = readMarkdownFiles(reading.shelf, 'command', `${FOLDER}/commands`, { report: reading.report });
  const keepsPaths = childOf(reading.config, 'flattenedCommandNaming').value === 'path';
  return commands.map((source) => {
    const command = inOurWords(source, reading);
    const flat = keepsPaths ? reading.hostsWith('command').filter((host) => losesFolders(command, host)) : [];
    const named = flat.map(({ id }) => [
      id,
      { ...command.overrides?.[id], name: `/${command.name.replaceAll('/', '-')}` },
    ]);
    return { ...command, overrides: { ...command.overrides, ...Object.fromEntries(named) } };
  });
}

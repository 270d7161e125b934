import {
  attempt,
  childOf,
  type Data,
  error,
  type FileTree,
  frontmatterOf,
  isMap,
  parseJson,
  placeAt,
  type Report,
  textOf,
} from '../../../src/kit/index.js';
import { type FamilyHost, HOST_COLOR } from './host.js';

/** A test of a value, and what it asks for. */
type Rule = readonly [(value: unknown) => boolean, string];
type Rules = Readonly<Record<string, Rule>>;

const isText = (value: unknown): boolean => typeof value === 'string';
const isVerdict = (value: unknown): boolean => value === 'allow' || value === 'ask' || value === 'deny';
const mapOf = (test: Rule[0]) => (value: unknown) => isMap(value) && Object.values(value).every(test);
const matching = (pattern: RegExp) => (value: unknown) => typeof value === 'string' && pattern.test(value);
const isVerdicts = (value: unknown): boolean => isVerdict(value) || mapOf(isVerdict)(value);

const TEXT: Rule = [isText, 'a text'];
const NUMBER: Rule = [(value) => typeof value === 'number', 'a number, without quotes'];
const COUNT: Rule = [(value) => Number.isInteger(value) && Number(value) > 0, 'a whole number above 0'];
const FLAG: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const WORDS: Rule = [(value) => Array.isArray(value) && value.every(isText), 'a list of texts'];
const TEXTS: Rule = [mapOf(isText), 'a map of texts'];
const MODEL: Rule = [matching(/^[^/]+\/./), 'of the form provider/model'];
const PERMISSION: Rule = [
  (value) => isVerdict(value) || mapOf(isVerdicts)(value),
  'a map whose values are allow, ask or deny',
];

const AGENT: Rules = {
  name: TEXT,
  description: TEXT,
  mode: [matching(/^(subagent|primary|all)$/), 'subagent, primary or all'],
  model: MODEL,
  tools: [mapOf(FLAG[0]), 'a map of names to true or false'],
  permission: PERMISSION,
  color: [matching(HOST_COLOR), '"#rrggbb", or a theme colour such as accent'],
  temperature: NUMBER,
  top_p: NUMBER,
  steps: COUNT,
  maxSteps: COUNT,
  hidden: FLAG,
  disable: FLAG,
  variant: TEXT,
};
const COMMAND: Rules = { description: TEXT, agent: TEXT, model: MODEL, variant: TEXT, subtask: FLAG };
const SERVER: Rules = {
  type: [matching(/^(local|remote)$/), 'local or remote'],
  command: WORDS,
  environment: TEXTS,
  url: TEXT,
  headers: TEXTS,
  enabled: FLAG,
  timeout: COUNT,
};
const LSP: Rules = { command: WORDS, extensions: WORDS, env: TEXTS, disabled: FLAG };

function checkFields(data: Data, rules: Rules, { id }: FamilyHost, report: Report): void {
  if (!isMap(data.value)) return;
  for (const [key, [test, wanted]] of Object.entries(rules)) {
    if (!Object.hasOwn(data.value, key) || test(data.value[key])) continue;
    const hint = `Correct it in the source, its "override.${id}" or an overlay.`;
    report(error('value-invalid', `"${key}" must be ${wanted}, or the host cannot use this file.`, hint, data.at(key)));
  }
}

function checkConfig(config: Data, host: FamilyHost, report: Report): void {
  checkFields(config, { permission: PERMISSION, instructions: WORDS }, host, report);
  for (const [key, rules] of [
    ['mcp', SERVER],
    ['lsp', LSP],
    ['agent', AGENT],
    ['command', COMMAND],
  ] as const) {
    const { value } = childOf(config, key);
    for (const name of isMap(value) ? Object.keys(value) : [])
      checkFields(childOf(config, key, name), rules, host, report);
  }
}

/** One wrongly typed field stops OpenCode, and makes a fork skip the file. */
export function checkFamily(host: FamilyHost, { files }: FileTree, report: Report): void {
  const folders = [
    [`${host.folder}/agents/`, AGENT],
    [`${host.folder}/commands/`, COMMAND],
  ] as const;
  for (const [path, file] of files) {
    const isConfig = path === host.config || host.otherConfigs.includes(path);
    const rules = path.endsWith('.md') ? folders.find(([folder]) => path.startsWith(folder))?.[1] : undefined;
    if (!isConfig && !rules) continue;
    attempt(report, () => {
      if (!rules) checkConfig(parseJson(file.origin, textOf(file)), host, report);
      else checkFields(frontmatterOf(file.origin, file).fields, rules, host, report);
    });
    const text = host.refusesVariables && rules ? textOf(file) : '';
    const variable = /(?<!\$)\{env:[^}]+\}/.exec(text);
    if (!variable) continue;
    const message = `The host refuses a project file that holds "${variable[0]}".`;
    const hint = `Reword it, or put it in a block "agent:!${host.id}".`;
    report(error('variable-unsupported', message, hint, placeAt(file.origin, text, variable.index)));
  }
}

// The names in a text: of items, agents, tools and programs. A word is one only where its setting says so.
import type { Span } from '../../formats/lines.js';
import { partAt } from '../../formats/markdown.js';
import { AGENT_KEY, BUILT_IN_AGENTS, PLAIN_TOOLS, UNMISTAKABLE_TOOLS } from '../../model/claude-words.js';
import type { Callable, Lexicon, Named, TextReference } from '../../model/references.js';
import { serverToken } from './lexicon.js';

const TOOLS = [...Object.keys(PLAIN_TOOLS), ...Object.keys(UNMISTAKABLE_TOOLS)].join('|');
const NOUN = /[`"'*]{0,3} (?:(?:sub-?)?(agent)|(skill)|(?:slash )?(command))s?\b/i;

/** The words that are worth a look: joined, quoted or typed ones, those before a noun or after the agent key, and tools. */
export const WORD = new RegExp(
  String.raw`\b(?<!-)(?:mcp__[\w-]+\*?|\w+\b(?:(?:(?:-+|::?)\w+)+|(?= (?:sub-?)?(?:agent|skill)))|` +
    String.raw`(?<=[\x60"'*/]|_type\W{1,4})\w+|(?:${TOOLS}|${AGENT_KEY})\b)`,
);

const NOUN_AFTER = new RegExp(`^${NOUN.source}`, 'i');
const KEY_BEFORE = new RegExp(
  `(?:${AGENT_KEY}[\\x60"'*]{0,2}(?:\\s?[:=]\\s?| )|\\b(?:Agent|Task)\\((?![\\x60"']))[\\x60"']{0,2}$`,
);
const LISTED_BEFORE = /\b(\w+)[`"]?(?:,? (?:and|or) |, | ?\/ ?)[`"]?$/;
const LISTED_AFTER = /^[`"]?(?:,? (?:and|or) |, | ?\/ ?)[`"]?(\w+)/;
/** A fence of prose or of made-up calls, in which a word is no program's identifier. */
const PROSE_FENCE = /^(?:`{3,}|~{3,})\s*(?:text|txt|plaintext|markdown|md|dot|ya?ml|xml|mermaid)?\s*$/i;
const WINDOW = 80;

/** A word, and what stands beside it on its line. */
class Word {
  readonly before: string;
  readonly after: string;

  constructor(
    private readonly text: string,
    readonly span: Span,
    readonly word: string,
  ) {
    const before = text.slice(Math.max(0, span.start - WINDOW), span.start);
    this.before = before.slice(before.lastIndexOf('\n') + 1);
    this.after = text.slice(span.end, span.end + WINDOW).split('\n', 1)[0] ?? '';
  }

  get isQuoted(): boolean {
    const mark = this.before.at(-1) ?? ' ';
    return '`"\'*'.includes(mark) && this.after.startsWith(mark);
  }

  get isInPath(): boolean {
    return /(?:[\w.}~/]\/|\w[.\\]|[@$#=?&])$/.test(this.before) || /^(?:\/|\.\w|@)/.test(this.after);
  }

  get block(): Span | undefined {
    return partAt('codeBlocks', this.text, this.span.start);
  }

  get isInProgram(): boolean {
    const { block, text } = this;
    return !!block && !PROSE_FENCE.test(text.slice(block.start, block.start + WINDOW).split('\n', 1)[0] ?? '');
  }

  get isInCode(): boolean {
    return !!(this.block ?? partAt('codeSpans', this.text, this.span.start));
  }
}

const isToolName = (word = ''): boolean => Object.hasOwn(PLAIN_TOOLS, word) || Object.hasOwn(UNMISTAKABLE_TOOLS, word);

/** The end of `text`, as far as it is a list of tools that goes on. */
function toolsBefore(text: string): string {
  const match = /(?:, |\/ ?| and | or )[`"]?$/.test(text.slice(-6)) && LISTED_BEFORE.exec(text);
  return match && isToolName(match[1]) ? toolsBefore(text.slice(0, match.index)) + match[0] : '';
}

function toolsAfter(text: string): string {
  const match = LISTED_AFTER.exec(text);
  return match && isToolName(match[1]) ? match[0] + toolsAfter(text.slice(match[0].length)) : '';
}

function isPlainTool(found: Word): boolean {
  const { word, before, after } = found;
  if (/^[`"*]{0,2} tools?\b/.test(after))
    return !/^(?:Agent|Task|Skill|Workflow)$/.test(word) || !/\b(?:an?|(?!Use|The|Call)[A-Z]\w+) $/.test(before);
  if (/^\((?:["']|subagent_type|[\w-]+[:,)])/.test(after))
    return /^(?:Agent|Task|Skill)$/.test(word) && !found.isInProgram;
  const later = toolsAfter(after);
  const list = toolsBefore(before) + word + later;
  const rest = after.slice(later.length);
  if (list !== word && (/Grep|Glob|[a-z][A-Z]/.test(list) || /^`? tools\b/.test(rest))) return !found.isInProgram;
  if (before.endsWith('`') && after.startsWith('`') && /\btools?\b|subagent_type/i.test(before + after)) return true;
  return /^(?:Read|Write|Edit|Grep|Glob)$/.test(word) && /\b(?:[Uu]se|[Uu]sing|via|with) `?$/.test(before)
    ? /^`? (?:to|on|for) /.test(after) || (word.startsWith('G') && !/^ pattern/i.test(after))
    : false;
}

function toolAt(found: Word): TextReference | undefined {
  const { word: name, span, before, after } = found;
  const isTool = Object.hasOwn(PLAIN_TOOLS, name)
    ? isPlainTool(found)
    : name === AGENT_KEY || (!/\w\.$/.test(before) && !/^\.\w/.test(after) && !found.isInProgram);
  return isTool ? { kind: 'tool', ...span, name } : undefined;
}

function serverToolAt({ word, span }: Word, { servers, plugin }: Lexicon): TextReference | undefined {
  const [, typed, tool] = /^mcp__(.+?)(?:__(.*))?$/.exec(word) ?? [];
  if (typed === undefined) return undefined;
  const own = servers.get(typed);
  const owner = own !== undefined ? 'package' : typed.startsWith('plugin_') ? 'unknown' : 'user';
  const prefix = serverToken(`plugin_${plugin}_`);
  return {
    kind: 'mcp',
    ...span,
    server: own ?? (typed.startsWith(prefix) ? typed.slice(prefix.length) : typed),
    tool,
    owner,
  };
}

function pick(all: readonly Named[] | undefined, ...kinds: Callable['kind'][]): Named | undefined {
  return kinds.flatMap((kind) => all?.find(({ item }) => item.kind === kind) ?? [])[0];
}

function nameAt(found: Word, lexicon: Lexicon): TextReference | undefined {
  const { word, span, before, after } = found;
  const spelling = word.replace('::', ':');
  const all = lexicon.names.get(spelling);
  const isQualified = word.includes(':') && lexicon.plugins.has(word.slice(0, word.indexOf(':')));
  const name = { kind: 'name', ...span, isQualified } as const;
  if (KEY_BEFORE.test(before) && !/^[/.]\w/.test(after)) {
    const named = pick(all, 'agent');
    // `subagent_type of` is prose, and `Task(x)` may be code.
    const isValue = before.includes(AGENT_KEY) && (found.isQuoted || (/[:=]\s?$/.test(before) && !/^ \w/.test(after)));
    if (named || isValue || isQualified) return { ...name, named, use: 'argument' };
  }
  if (found.isInPath || (!all && !isQualified)) return undefined;
  if (before.endsWith('/')) {
    const named = pick(all, 'command', 'skill');
    // Not an address, as in `GET /status`, nor a closing tag.
    const isTyped = isQualified || (found.block ? /^[\s>$#]*\/$/ : /(?<![A-Z]{3})(?:^|[\s`"'(*[|])\/$/).test(before);
    return isTyped && (named || isQualified) ? { ...name, start: span.start - 1, named, use: 'typed' } : undefined;
  }
  const [, agent, skill, command] = NOUN_AFTER.exec(after) ?? [];
  const said = agent ? pick(all, 'agent') : skill || command ? pick(all, 'skill', 'command') : undefined;
  // With no item of that name, `kit:start` may be a label or an npm script.
  if (isQualified && !all) return agent || skill || command ? { ...name, use: 'exact' } : undefined;
  if (isQualified) return { ...name, named: said ?? pick(all, 'skill', 'agent', 'command'), use: 'exact' };
  const isJoined = /[-:]/.test(word);
  if (said && (isJoined || found.isQuoted || /\bthe $/i.test(before))) return { ...name, named: said, use: 'exact' };
  const named = pick(all, 'skill', 'agent', 'command');
  if (!named || !isJoined || found.isInProgram) return undefined;
  return { ...name, named, use: before.endsWith('`') && found.isQuoted && all?.length === 1 ? 'exact' : 'mention' };
}

function isBuiltInAgent({ word, before, after, isQuoted }: Word): boolean {
  if (KEY_BEFORE.test(before) || NOUN_AFTER.exec(after)?.[1]) return word !== 'Plan' || !/^ [A-Z]/.test(after);
  if (word === 'general-purpose') return isQuoted || (before.endsWith('(') && after.startsWith(')'));
  return word === 'Explore' && isQuoted && before.endsWith('`');
}

/** The first word of a command. */
function isProgram({ word, before, after, isInCode }: Word): boolean {
  if (/^[./=:][^\s*]/.test(after)) return false;
  return isInCode ? /(?:^\s*(?:\$ )?|`|[|;&(] ?)$/.test(before) : word.includes('-') && /\b[Rr]un $/.test(before);
}

/** A word of the package's own host. Only one with `_` is a tool's name wherever it stands. */
function foreignAt(found: Word, name: string): TextReference | undefined {
  const { word, span, after } = found;
  if (found.isInPath || found.isInProgram) return undefined;
  if (BUILT_IN_AGENTS.includes(name)) return NOUN_AFTER.exec(after)?.[1] ? { kind: 'agent', ...span, name } : undefined;
  return word.includes('_') || /^[`*]{1,2} tool\b/.test(after) ? { kind: 'tool', ...span, name } : undefined;
}

/** Each word that `wordAt` knows, but for a server's tool and for what follows the agent key. */
export function wordsOf({ names, plugins }: Lexicon): string[] {
  return [
    ...TOOLS.split('|'),
    AGENT_KEY,
    ...BUILT_IN_AGENTS,
    ...names.keys(),
    ...[...plugins].map((plugin) => `${plugin}:`),
  ];
}

/** What the word at `start` names, if anything. */
export function wordAt(text: string, start: number, word: string, lexicon: Lexicon): TextReference | undefined {
  const isTool = isToolName(word) || word === AGENT_KEY;
  const isBuiltIn = BUILT_IN_AGENTS.includes(word);
  const foreign = lexicon.dialect?.get(word);
  const isKnown = isTool || foreign || isBuiltIn || lexicon.names.has(word) || lexicon.programs.has(word);
  const mayName = isKnown || /^mcp__|:/.test(word) || text.slice(Math.max(0, start - 12), start).includes('_type');
  if (!mayName) return undefined;
  const span = { start, end: start + word.length };
  const found = new Word(text, span, word);
  if (isTool) return toolAt(found);
  if (foreign && !lexicon.names.has(word)) return foreignAt(found, foreign);
  if (word.startsWith('mcp__')) return serverToolAt(found, lexicon);
  if (isBuiltIn) return isBuiltInAgent(found) ? { kind: 'agent', ...span, name: word } : undefined;
  if (lexicon.programs.has(word) && isProgram(found)) return { kind: 'program', ...span, name: word };
  return nameAt(found, lexicon);
}

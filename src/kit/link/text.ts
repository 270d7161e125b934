// Spells each reference of one text for one host. Every other byte stays.

import { sizeOf } from '../../base/content.js';
import { warning } from '../../base/diagnostic.js';
import { detached } from '../../base/halves.js';
import { LIMITS } from '../../base/limits.js';
import { headOf } from '../../formats/lines.js';
import { spanAt, splice } from '../../formats/markdown.js';
import { rewritableTextOf } from '../../formats/text.js';
import type { EmitContext } from '../../model/contract.js';
import type { ResolvedAsset } from '../../model/items.js';
import type { TextReference } from '../../model/references.js';
import { spellFolder } from './folders.js';
import { spellAgent, spellName, spellServerTool, spellTool } from './names.js';
import { type Edit, Page, type Route, scanIn } from './page.js';
import { spellInclude, spellLink, spellProgram } from './paths.js';
import { spellPrompt, spellSetting, spellVariable } from './placeholders.js';

type Speller = (reference: never, page: Page, next?: TextReference) => void;

const SPELLERS: Readonly<Partial<Record<TextReference['kind'], Speller>>> = {
  link: spellLink,
  folder: spellFolder,
  program: spellProgram,
  include: spellInclude,
  variable: spellVariable,
  setting: spellSetting,
  name: spellName,
  agent: spellAgent,
  tool: spellTool,
  mcp: spellServerTool,
};
/** Their pages are copied into the user's project. */
const NOT_FOR_THE_MODEL = /(^|\/)(templates?|assets|examples)\//;

/** Spells the references of these kinds; by default, all but those of a prompt. */
export function spell(page: Page, kinds?: readonly TextReference['kind'][]): void {
  page.references.forEach((reference, index, all) => {
    if (kinds?.includes(reference.kind) === false || reference.start < (page.edits.at(-1)?.end ?? 0)) return;
    SPELLERS[reference.kind]?.(reference as never, page, all[index + 1]);
  });
}

/** Edits that keep the host from acting on the plain text outside `taken`. */
function defusing(text: string, taken: readonly Edit[], page: Page): Edit[] {
  return (page.style.misreads ?? []).flatMap(({ pattern, judge }) => {
    let isTold = false;
    return [...text.matchAll(pattern)].flatMap(({ 0: found, index: start }) => {
      const span = { start, end: start + found.length };
      const verdict = spanAt(taken, start) ? undefined : judge(found, start, text);
      // What cannot be mended is said once.
      if (!verdict || (isTold && verdict.text === undefined)) return [];
      isTold = true;
      const at = text === page.text ? page.placeOf(span) : page.route.at;
      page.context.report(warning('placeholder-misread', verdict.message, verdict.hint, at));
      return verdict.text === undefined ? [] : [{ ...span, text: verdict.text }];
    });
  });
}

function listed(names: ReadonlySet<string>): string {
  const all = [...names];
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} and ${all.at(-1)}` : all.join();
}

function sentencesOf({ lacking, advice, attached }: Page): string[] {
  const instead = [...lacking].map(([what, names]) =>
    what === 'agent'
      ? `Where this text hands work to an agent, do that work yourself by following the skill: ${[...names].join(', ')}.`
      : `For ${listed(names)}, use your own tool of that kind, or else ${what}.`,
  );
  const files = new Set([...attached.keys()].map((path) => `\`${path}\``));
  return [...instead, ...advice, ...(files.size > 0 ? [`The text of ${listed(files)} is at the end.`] : [])];
}

/** `text` with one paragraph at its top that tells the model what to do here. */
function withNote(text: string, page: Page): string {
  const { route, context } = page;
  if (page.advice.size + page.lacking.size + page.attached.size === 0) return text;
  const kind = route.owner?.item.kind;
  // In a workspace these are cut up and joined, and read by several hosts.
  const isShared = context.layout === 'workspace' && (kind === 'instructions' || kind === 'rule');
  if (isShared || (!route.part && (page.teaches || NOT_FOR_THE_MODEL.test(route.from)))) return text;
  const searched = text === page.text ? text : detached(text);
  const note = sentencesOf(page).filter((sentence) => !searched.includes(sentence));
  if (note.length === 0) return text;
  const head = route.part ? '' : headOf(searched);
  const rest = head ? searched.slice(head.length) : text;
  const lineEnd = searched.includes('\r\n', head.length) ? '\r\n' : '\n';
  const gap = /^\r?\n/.test(searched.slice(head.length)) ? '' : lineEnd;
  return `${head}${route.part || head ? lineEnd : ''}${note.join(' ')}${lineEnd}${gap}${rest}`;
}

function attachment(path: string, source: string, page: Page): string {
  const { to, at } = page.route;
  const file = page.context.package.files.find((each) => each.path === path)?.at ?? at;
  const route = { from: path, to, at: file === at ? at : { ...file, text: source } };
  const text = /\.md$/i.test(path) ? linkText(source, route, page.context) : source;
  const longest = (text.match(/`{3,}/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  const plain = page.style.escapesTyped ? text.replace(/\$(?=\d|ARGUMENTS)/g, '\\$') : text;
  const safe = splice(plain, defusing(plain, [], page)).replace(/\n?$/, '\n');
  return `\n## \`${path}\`\n\n${fence}\n${safe}${fence}\n`;
}

export function linkText(text: string, route: Route, context: EmitContext): string {
  const mayMisread = route.style?.misreads || (route.style?.escapesTyped && text.includes('$'));
  if (!mayMisread && scanIn(text, context).references.length === 0) return text;
  const page = new Page(text, route, context);
  const { item } = route.owner ?? {};
  spell(page);
  if (route.part === 'body' && (item?.kind === 'skill' || item?.kind === 'command')) spellPrompt(page, item);
  const linked = withNote(splice(text, [...page.edits, ...defusing(text, page.edits, page)]), page);
  const attached = [...page.attached].map(([path, own]) => attachment(path, own, page));
  return attached.length > 0 ? linked.replace(/\n?$/, '\n') + attached.join('') : linked;
}

/** The content of a file that the model opens itself. It keeps its bytes unless it is Markdown with something to spell. */
export function linkPage(
  file: ResolvedAsset,
  route: Omit<Route, 'at'>,
  context: EmitContext,
): ResolvedAsset['content'] {
  if (!/\.md$/i.test(route.from) || sizeOf(file.content) > LIMITS.markdownBytes) return file.content;
  const text = rewritableTextOf(file.content);
  const linked = linkText(text, { ...route, at: { ...file.at, text: file.at.text ?? text } }, context);
  return linked === text ? file.content : linked;
}

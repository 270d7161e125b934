import type { ItemResult } from '../emit/output.js';
import { type Fields, isMap } from '../formats/values.js';
import type { Item, LayoutName } from '../model/items.js';
import type { Exit, Sandbox } from './sandbox.js';

export type { Dialect, MockModel, ModelRequest, ModelScript, ToolCall } from './model.js';
export type { Conversation, Exit, Sandbox, StartOptions } from './sandbox.js';

/** An item that the build carried, and what it became. */
export interface Expected extends ItemResult {
  readonly package: string;
  /** Its main file, or the file that holds its entry, from the workspace's or the package's root. */
  readonly path: string;
}

export interface StagedPackage {
  readonly name: string;
  readonly dir: string;
  /** A stand-in for each setting that has no default, to give when installing. */
  readonly settings: Readonly<Record<string, string>>;
}

/** One build, lying in a sandbox. */
export interface Visit {
  readonly sandbox: Sandbox;
  readonly layout: LayoutName;
  readonly expected: readonly Expected[];
  /** The package layout's folders. The workspace is then empty. */
  readonly packages: readonly StagedPackage[];
  /** The folder that lists those packages. */
  readonly marketplace: { readonly name: string; readonly dir: string };
}

export interface Sighting {
  readonly state: 'loaded' | 'missing' | 'unchecked';
  readonly detail?: string;
  /** For an MCP server that the host tried to start. Whether it had to connect is not the probe's to judge. */
  readonly connected?: boolean;
}

export interface Observation {
  /** The host's own complaints about the output. Each fails the run. */
  readonly problems: readonly string[];
  find(expected: Expected): Sighting;
}

/**
 * Starts a real host on our output and says what it loaded. Unless the user asked for `--run`, hooks and servers
 * are harmless stand-ins, so a probe may start sessions freely. It must not invoke a command, skill or agent.
 */
export interface Probe {
  /** The host's executable. */
  readonly program: string;
  /** For every start: the host's own switches against telemetry and updates. */
  readonly env?: Readonly<Record<string, string>>;
  /** Does what a user would do first: trusts the folder, installs the packages. Returns the host's complaints. */
  prepare?(visit: Visit): Promise<readonly string[]>;
  inspect(visit: Visit): Promise<Observation>;
}

export function seen(isLoaded: boolean, detail?: string): Sighting {
  return { state: isLoaded ? 'loaded' : 'missing', detail };
}

export function unchecked(reason: string): Sighting {
  return { state: 'unchecked', detail: reason };
}

/** Whether the item's body is in what the model was sent, judged by its longest run of plain words. */
export function seenIn(sent: string, item: Item): Sighting {
  const prose = 'body' in item ? item.body.replace(/<!--[\s\S]*?-->|\]\([^)]*\)|`[^`]*`|\S*[$@]\S*/g, '\n') : '';
  const runs = (prose.match(/[\p{L}\p{N}][\p{L}\p{N} ,-]*/gu) ?? []).map((run) => run.trim());
  const longest = runs.reduce((best, run) => (run.length > best.length ? run : best), '');
  return longest ? seen(sent.includes(longest)) : unchecked('it has no text to look for');
}

/** The JSON in a host's output, which may follow lines of chatter; undefined if there is none. */
export function jsonIn<T>(output: string): T | undefined {
  for (const { index } of output.matchAll(/^[[{]/gm)) {
    try {
      return JSON.parse(output.slice(index, output.lastIndexOf(output[index] === '[' ? ']' : '}') + 1));
    } catch {}
  }
  return undefined;
}

/** Each line of a host's output that is JSON. */
export function jsonLinesIn<T>(output: string): T[] {
  return output.split('\n').flatMap((line) => (line.startsWith('{') ? (jsonIn<T>(line) ?? []) : []));
}

/** What a host said when it failed, as a list of problems; none if it did not fail. */
export function problemsOf({ status, stdout, stderr }: Exit): string[] {
  return status === 0 ? [] : [stderr || stdout || 'It failed, and said nothing.'];
}

/** The handler that was written for a hook, where the host lists its hooks in groups as Claude Code does. */
export function writtenHandler({ entries = [] }: Expected): Fields | undefined {
  const group = entries[0]?.value;
  return isMap(group) && Array.isArray(group.hooks) ? group.hooks[0] : undefined;
}

import type { Code } from './codes.js';

export type Severity = 'error' | 'warning' | 'info';

export interface Place {
  /** Absolute. A file in an archive is `<archive>/<entry>`. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The whole file, so that the line can be shown. Left out where that would print a secret. */
  readonly text?: string;
}

export interface Diagnostic {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** What to do about it. */
  readonly hint: string;
  readonly at?: Place;
  readonly target?: string;
  /** The kind of item that could not be read. A target that carries none of that kind is not held up by it. */
  readonly about?: 'hook' | 'mcp' | 'lsp';
  /** What the reader left out for this error, if it could read the rest. */
  readonly costs?: Cost;
  /** The text of the file with this and its other slips mended, for `check --fix`. */
  readonly mended?: string;
}

export interface Cost {
  /** As the subject of a sentence: `The skill "memo"`. */
  readonly part: string;
  /** What other items call it. */
  readonly name?: string;
  readonly kind?: string;
  /** It could have blocked a tool call. */
  readonly isGuard?: boolean;
}

export type Report = (diagnostic: Diagnostic) => void;

/** For a trial, whose faults are said elsewhere or do not count. */
export const unreported: Report = () => {};

type Create = (code: Code, message: string, hint: string, at?: Place) => Diagnostic;

const withSeverity =
  (severity: Severity): Create =>
  (code, message, hint, at) => ({ severity, code, message, hint, at });

export const error: Create = withSeverity('error');
export const warning: Create = withSeverity('warning');
export const info: Create = withSeverity('info');

/** Not with `...`: V8 makes a new shape for each object that is spread and then gains a key. */
export function forTarget(diagnostic: Diagnostic, target: string): Diagnostic {
  return Object.assign({}, diagnostic, { target });
}

/** Bad input after which the work cannot go on. Each command turns it into its result. */
export class Failure extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function fail(code: Code, message: string, hint: string, at?: Place): never {
  throw new Failure(error(code, message, hint, at));
}

/** Runs `work`; a `Failure` is reported instead, so that one run finds every error. */
export function attempt<T>(report: Report, work: () => T): T | undefined {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof Failure)) throw cause;
    report(cause.diagnostic);
    return undefined;
  }
}

/** For the reading of one part, which any error leaves out. */
export function costing(report: Report, costs: Cost): Report {
  return (found) => report(found.severity === 'error' ? { costs, ...found } : found);
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** Ends a command whose errors are already reported. */
export class Halt extends Error {}

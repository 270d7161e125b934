// To read any part of a joined string makes V8 copy all of it, and keep the copy. Each host's copy of a page has mostly
// the same body, and most readers of an output want only its front matter, so they are given the two apart.

export interface Halves {
  /** Front matter, with its fences and the line break after them. */
  readonly head: string;
  readonly body: string;
  readonly whole: string;
}

/** A copy that shares nothing with `text`. To read it leaves `text` in its pieces, and to keep it keeps no more. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

const known = new WeakMap<object, Halves>();

export function joinHalves(head: string, body: string): Halves {
  return { head, body, whole: head + body };
}

/** Notes what the text of `file` was joined from. */
export function withHalves<T extends object>(file: T, halves?: Halves): T {
  if (halves) known.set(file, halves);
  return file;
}

/** Undefined unless they are known, and `content` is still what they make. */
export function halvesOf(file: object, content: unknown): Halves | undefined {
  const halves = known.get(file);
  return halves?.whole === content ? halves : undefined;
}

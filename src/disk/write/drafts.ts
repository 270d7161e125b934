// To make a file or a folder takes the system much longer than to fill it. Node's thread pool makes them, a little ahead
// of the main thread, which encodes, writes and hashes meanwhile.
import { closeSync, mkdir, open } from 'node:fs';
import { dirname } from 'node:path';

/** How many files may be open, or asked for, at once. More gain nothing. */
const AHEAD = 32;

export interface Draft {
  /** Absolute. */
  readonly file: string;
  readonly mode: number;
}

/** New files, with their folders, below a folder that holds nothing else. */
export class Drafts {
  /** Each folder that is made, or else what waits for it. */
  private readonly folders = new Map<string, true | (() => void)[]>();

  constructor(root: string) {
    this.folders.set(root, true);
  }

  /**
   * Makes the files, and gives each to `fill`, about in their order. After an error it starts on no other, and fails once
   * the pool is idle, so that nothing is made behind whoever cleans up.
   */
  make<T extends Draft>(drafts: readonly T[], fill: (draft: T, descriptor: number) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      let fault: unknown;
      let started = 0;
      let ended = 0;
      const fail = (cause: unknown): void => {
        fault ??= cause;
      };
      const opened = (draft: T, refusal: unknown, descriptor: number): void => {
        try {
          if (refusal) throw refusal;
          try {
            if (!fault) fill(draft, descriptor);
          } finally {
            closeSync(descriptor);
          }
        } catch (cause) {
          fail(cause);
        }
        ended += 1;
        goOn();
      };
      const start = (draft: T): void =>
        this.inFolder(dirname(draft.file), fail, () =>
          open(draft.file, 'wx', draft.mode, (refusal, descriptor) => opened(draft, refusal, descriptor)),
        );
      const goOn = (): void => {
        while (!fault && started < drafts.length && started - ended < AHEAD) start(drafts[started++] as T);
        if (ended < started) return;
        if (fault) reject(fault);
        else resolve();
      };
      goOn();
    });
  }

  /** `work` also runs if the folder could not be made, and then fails in its turn. */
  private inFolder(folder: string, fail: (cause: unknown) => void, work: () => void): void {
    const known = this.folders.get(folder);
    if (known === true) work();
    else if (known) known.push(work);
    else {
      const waiting = [work];
      this.folders.set(folder, waiting);
      this.inFolder(dirname(folder), fail, () =>
        mkdir(folder, (refusal) => {
          if (refusal) fail(refusal);
          this.folders.set(folder, true);
          for (const next of waiting) next();
        }),
      );
    }
  }
}

import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { bufferOf } from '../../base/buffer.js';
import { type Content, sha256, sizeOf } from '../../base/content.js';
import { detached } from '../../base/halves.js';
import { exactHashOf, hashOf } from './claim.js';
import { Gists } from './gist.js';

/** A source of up to this size is read only once in any case. */
const LARGE_BYTES = 128 * 1024;
const PIECE_BYTES = 64 * 1024;

export function isLarge(content: Content = ''): boolean {
  return typeof content !== 'string' && sizeOf(content) > LARGE_BYTES;
}

function sha256OfFile(file: string): string {
  const [hash, piece, descriptor] = [createHash('sha256'), Buffer.allocUnsafe(PIECE_BYTES), openSync(file, 'r')];
  try {
    for (let size = readSync(descriptor, piece); size > 0; size = readSync(descriptor, piece))
      hash.update(piece.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}

/** Hashes and compares planned contents. One that several targets share is read and hashed once. */
export class Contents {
  private readonly hashes = new Map<Content, string>();
  private readonly exactHashes = new Map<Content, string>();
  private readonly gists = new Map<Content, number>();
  private readonly ofSections = new Gists();
  private scratch = Buffer.alloc(0);
  private present = Buffer.alloc(0);

  /** `hashOf` without its memory. */
  readonly digest: (content: Content) => string;

  /** `converted` says whose line ends git may have changed, so that they do not count. */
  constructor(private readonly converted: 'none' | 'texts' | 'all') {
    this.digest = converted === 'none' ? exactHashOf : hashOf;
  }

  hashOf(content: Content): string {
    const hash = this.hashes.get(content) ?? this.digest(content);
    this.hashes.set(content, hash);
    return hash;
  }

  /** The bytes of a content that is not large. Those of a text last only until the next call, which spares the memory. */
  bytesOf(content: Content): Buffer {
    if (typeof content !== 'string') return bufferOf(content);
    if (this.scratch.length <= 3 * content.length) this.scratch = Buffer.allocUnsafe(4 * content.length + 1);
    return this.scratch.subarray(0, this.scratch.write(detached(content)));
  }

  /** `hashOf`, by the content's `bytes`. A text of a workspace seldom comes twice, so it is not looked up. */
  hashBy(content: Content, bytes: Buffer): string {
    return typeof content === 'string' && this.converted !== 'none' ? this.digest(bytes) : this.hashOf(content);
  }

  gistBy(content: Content, bytes: Buffer): number {
    if (typeof content === 'string') return this.ofSections.of(bytes);
    const gist = this.gists.get(content) ?? this.ofSections.of(bytes);
    this.gists.set(content, gist);
    return gist;
  }

  /** `bytes` are those of the content, unless it is large. */
  areIn(file: string, size: number, content: Content, bytes?: Buffer): boolean {
    const isExact = this.converted === 'none';
    if (!bytes && size === sizeOf(content)) {
      const exact = this.exactHashes.get(content) ?? (isExact ? this.hashOf(content) : sha256(content));
      this.exactHashes.set(content, exact);
      return sha256OfFile(file).startsWith(exact);
    }
    if (size === bytes?.length && this.areInSmall(file, bytes)) return true;
    if (isExact || (this.converted === 'texts' && typeof content !== 'string')) return false;
    const present = readFileSync(file);
    return present.includes('\r\n') && hashOf(present) === this.hashOf(content);
  }

  /** With no new buffer, since this runs for each output of each build. */
  private areInSmall(file: string, bytes: Buffer): boolean {
    const size = bytes.length;
    if (this.present.length < size) this.present = Buffer.allocUnsafe(2 * size);
    const descriptor = openSync(file, 'r');
    try {
      return readSync(descriptor, this.present, 0, size, 0) === size && bytes.compare(this.present, 0, size) === 0;
    } finally {
      closeSync(descriptor);
    }
  }
}

import { crc32, deflateSync, inflateSync } from 'node:zlib';

const SIGNATURE = '89504e470d0a1a0a';
const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const [PALETTE, RGBA] = [3, 6];
/** Each pass of an interlaced image: its first column and row, and its steps across and down. */
const INTERLACE = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;

export interface Image {
  readonly width: number;
  readonly height: number;
  /** Row by row: red, green, blue and alpha, from 0 to 255. */
  readonly rgba: Uint8Array;
}

export interface Png extends Omit<Image, 'rgba'> {
  /** Throws if the data is damaged. */
  pixels(): Image['rgba'];
}

function chunk(type: string, data: Uint8Array): Buffer {
  const whole = Buffer.alloc(data.length + 12);
  whole.writeUInt32BE(data.length);
  whole.write(type, 4, 'latin1');
  whole.set(data, 8);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), data.length + 8);
  return whole;
}

/** A square image from its rows of red, green, blue and alpha. */
export function encodePng(size: number, rgba: Uint8Array): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, RGBA, 0, 0, 0]);
  header.writeUInt32BE(size, 0);
  header.writeUInt32BE(size, 4);
  const stride = size * 4;
  const rows = Buffer.alloc((stride + 1) * size);
  for (let y = 0; y < size; y += 1) rows.set(rgba.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  const chunks = [chunk('IHDR', header), chunk('IDAT', deflateSync(rows)), chunk('IEND', Buffer.alloc(0))];
  return Buffer.concat([Buffer.from(SIGNATURE, 'hex'), ...chunks]);
}

/** The data of each type of chunk. Undefined unless the file is whole and each checksum holds. */
function chunksOf(bytes: Buffer): Map<string, Buffer[]> | undefined {
  if (bytes.toString('hex', 0, 8) !== SIGNATURE) return undefined;
  const chunks = new Map<string, Buffer[]>();
  for (let at = 8; !chunks.has('IEND'); ) {
    const end = at + 12 > bytes.length ? Infinity : at + 8 + bytes.readUInt32BE(at);
    if (end + 4 > bytes.length || crc32(bytes.subarray(at + 4, end)) !== bytes.readUInt32BE(end)) return undefined;
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)?.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

function predicted(filter: number, left: number, up: number, corner: number): number {
  if (filter < 3) return filter === 0 ? 0 : filter === 1 ? left : up;
  if (filter === 3) return (left + up) >> 1;
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  if (toLeft <= toUp && toLeft <= toCorner) return left;
  return toUp <= toCorner ? up : corner;
}

/** Calls `visit` with each pixel's position and its samples, as stored. */
function eachPixel(header: Buffer, data: Buffer, visit: (position: number, samples: number[]) => void): void {
  const [width, height, depth] = [header.readUInt32BE(0), header.readUInt32BE(4), header.readUInt8(8)];
  const channels = CHANNELS[header.readUInt8(9)] ?? 1;
  const step = Math.ceil((channels * depth) / 8);
  const samples = new Array<number>(channels).fill(0);
  const sample = (row: Buffer, bit: number): number =>
    depth === 16 ? row.readUInt16BE(bit >> 3) : ((row[bit >> 3] ?? 0) >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
  let at = 0;
  for (const [left, top, across, down] of header.readUInt8(12) ? INTERLACE : ([[0, 0, 1, 1]] as const)) {
    const count = Math.ceil((width - left) / across);
    let above: Buffer = Buffer.alloc(Math.ceil((Math.max(count, 0) * channels * depth) / 8));
    for (let y = top; y < height && count > 0; y += down) {
      const filter = data.readUInt8(at);
      const row = data.subarray(at + 1, at + 1 + above.length);
      if (row.length < above.length) throw new RangeError('The image data ends too soon');
      for (let x = 0; x < row.length; x += 1) {
        const before = x < step ? 0 : (row[x - step] ?? 0);
        row[x] = (row[x] ?? 0) + predicted(filter, before, above[x] ?? 0, x < step ? 0 : (above[x - step] ?? 0));
      }
      for (let x = 0; x < count; x += 1) {
        for (let index = 0; index < channels; index += 1) samples[index] = sample(row, (x * channels + index) * depth);
        visit(y * width + left + x * across, samples);
      }
      above = row;
      at += row.length + 1;
    }
  }
}

/** The pixels of an image such as `encodePng` writes, whose rows need no decoding. Undefined for any other. */
function storedPixels(header: Buffer, data: Buffer): Uint8Array | undefined {
  const [stride, height] = [header.readUInt32BE(0) * 4, header.readUInt32BE(4)];
  if (header[8] !== 8 || header[9] !== RGBA || header[12] !== 0 || data.length < (stride + 1) * height)
    return undefined;
  const rgba = new Uint8Array(stride * height);
  for (let y = 0; y < height; y += 1) {
    const at = y * (stride + 1);
    if (data[at] !== 0) return undefined;
    rgba.set(data.subarray(at + 1, at + 1 + stride), y * stride);
  }
  return rgba;
}

/** Undefined if this is no sound PNG file. */
export function decodePng(content: Uint8Array): Png | undefined {
  const chunks = chunksOf(Buffer.from(content.buffer, content.byteOffset, content.length));
  const header = chunks?.get('IHDR')?.[0];
  if (!chunks?.has('IDAT') || header?.length !== 13) return undefined;
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  if (width * height === 0) return undefined;
  const [scale, type] = [255 / (2 ** header.readUInt8(8) - 1), header.readUInt8(9)];
  const [palette, clear] = [chunks.get('PLTE')?.[0], chunks.get('tRNS')?.[0]];
  const pixels = (): Uint8Array => {
    const compressed = Buffer.concat(chunks.get('IDAT') ?? []);
    const data = inflateSync(compressed, { maxOutputLength: (width + 8) * (height + 8) * 8 });
    const plain = clear ? undefined : storedPixels(header, data);
    if (plain) return plain;
    const rgba = new Uint8ClampedArray(width * height * 4);
    eachPixel(header, data, (position, samples) => {
      const first = samples[0] ?? 0;
      for (let channel = 0; channel < 3; channel += 1) {
        const stored = samples.length < 3 ? first : (samples[channel] ?? 0);
        rgba[position * 4 + channel] = type === PALETTE ? (palette?.[first * 3 + channel] ?? 0) : stored * scale;
      }
      let alpha = samples.length % 2 === 0 ? (samples[samples.length - 1] ?? 0) * scale : 255;
      if (type === PALETTE) alpha = clear?.[first] ?? 255;
      else if (clear && samples.every((each, channel) => clear.readUInt16BE(channel * 2) === each)) alpha = 0;
      rgba[position * 4 + 3] = alpha;
    });
    return new Uint8Array(rgba.buffer);
  };
  return { width, height, pixels };
}

import { isUtf8 } from 'node:buffer';
import { bufferOf } from '../base/buffer.js';
import { bytesOf, type Content, sizeOf } from '../base/content.js';
import { type Diagnostic, error, Failure, type Report, warning } from '../base/diagnostic.js';
import { enforceLimit } from '../base/limits.js';
import { placeAt } from '../base/place.js';
import type { SourceFile } from '../base/tree.js';
import { codePageOf, decodeAs, doubtfulWordIn, toWindows1252 } from './code-pages.js';

const SNIFFED_BYTES = 512;
const KEPT_LENGTH = 128 * 1024;

/** A small source is decoded once for all targets. */
const texts = new WeakMap<object, string>();

/** By the BOM, or else by the zero byte that each Latin letter has. */
function utf16Order(bytes: Uint8Array): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  if (bytes.length % 2 !== 0 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const high = bytes[0] === 0 ? 0 : 1;
  const letters = head.filter((byte, index) => index % 2 === high && byte === 0 && (head[index ^ 1] ?? 0) > 8).length;
  if (letters * 4 <= head.length) return undefined;
  return high === 0 ? 'big' : 'little';
}

export function isUtf16(bytes: Uint8Array): boolean {
  return utf16Order(bytes) !== undefined;
}

/** What some editor would save a text as. Any other encoding is a guess. */
const CERTAIN = /^(utf-8|utf-16[lb]e|windows-1252)$/;

/** Undefined for UTF-8 with damaged bytes in it, and for bytes that fit no encoding. */
function encodingOf(bytes: Uint8Array): string | undefined {
  const order = utf16Order(bytes);
  if (order) return order === 'big' ? 'utf-16be' : 'utf-16le';
  if (isUtf8(bytes)) return 'utf-8';
  const letters = bufferOf(bytes)
    .toString()
    .replace(/[\0-\x7f]+/g, '');
  const sound = letters.replaceAll('\ufffd', '');
  // Two bytes of another encoding are often sound UTF-8 by chance, but most are not.
  const isMostlySound = sound.length > 2 && sound.length * 2 >= letters.length;
  if (isMostlySound || /^[\u00c0-\u00ff\u2010-\u2026]+$/.test(sound)) return undefined;
  return codePageOf(bytes);
}

/** With its BOM and its line ends. */
export function decodeExactly(bytes: Uint8Array, encoding = encodingOf(bytes) ?? 'utf-8'): string {
  if (encoding === 'utf-8') return bufferOf(bytes).toString();
  if (!encoding.startsWith('utf-16')) return decodeAs(encoding, bytes);
  const units = bufferOf(bytes).subarray(0, bytes.length & ~1);
  return (encoding === 'utf-16be' ? Buffer.from(units).swap16() : units).toString('utf16le');
}

/** `text` in the encoding of `model`, which must be one that `typedTextOf` takes. */
export function encodeLike(model: Uint8Array, text: string): Uint8Array {
  const encoding = encodingOf(model);
  if (encoding === 'windows-1252') return toWindows1252(text);
  const bytes = Buffer.from(text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** The text in the encoding that the bytes are most likely in, without the BOM. */
export function decode(bytes: Uint8Array): string {
  const text = decodeExactly(bytes);
  return text.startsWith('\ufeff') ? text.replace(/^\ufeff+/, '') : text;
}

/** The error for a file whose text can only be guessed at. */
export function encodingFault(file: SourceFile): Diagnostic | undefined {
  if (file.text !== undefined) return undefined;
  const bytes = file.read();
  const encoding = encodingOf(bytes);
  if (CERTAIN.test(encoding ?? '')) return undefined;
  const lines = bufferOf(bytes)
    .toString('latin1')
    .split(/\r\n?|\n/);
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  const at = { file: file.origin, line, column: 1 };
  if (encoding === undefined) {
    const message = 'This line has bytes that are not UTF-8: they are damaged, or in another encoding.';
    return error('file-encoding', message, 'Type them again, and save the file as UTF-8.', at);
  }
  const name = encoding.replace('_', '-').replace(/^windows-(\d+)/, 'Windows-$1 (CP$1)');
  const message = `This text is not in the UTF-8 encoding that hosts read. It looks like ${name}, though a few words may fit several.`;
  const hint = `Save it as UTF-8 in your editor, or convert it with "iconv -f ${encoding} -t UTF-8".`;
  return error('file-encoding', message, hint, at);
}

/** The warning for a file that is read as Windows-1252, though too little of it tells that from other encodings. */
export function encodingDoubt(file: SourceFile): Diagnostic | undefined {
  const text = file.text === undefined && encodingOf(file.read()) === 'windows-1252' ? textOf(file) : '';
  const word = doubtfulWordIn(text);
  if (!word) return undefined;
  const message = `This text is not in UTF-8, and is read as Windows-1252, which gives "${word[0]}". It may be in another encoding.`;
  return warning('file-encoding', message, 'Save it as UTF-8 in your editor.', placeAt(file.origin, text, word.index));
}

function readText(content: Exclude<Content, string>): string {
  const made = 'text' in content ? content.text : undefined;
  const isReady = made !== undefined && made.length < KEPT_LENGTH && !made.includes('\0') && made[0] !== '\ufeff';
  if (!isReady && 'origin' in content) enforceLimit('textBytes', sizeOf(content), String(content.origin));
  const decoded = isReady ? made : decode(bytesOf(content));
  return decoded.includes('\r') ? decoded.replace(/\r\n?/g, '\n') : decoded;
}

/** The text of a file as people save it, with no BOM and LF line ends. Throws a `Failure` on a source past the limit. */
export function textOf(content: Content): string {
  if (typeof content === 'string') return content;
  const known = texts.get(content);
  if (known !== undefined) return known;
  const text = readText(content);
  if ('origin' in content && text.length < KEPT_LENGTH) texts.set(content, text);
  return text;
}

/** Spares a large file the readings that it takes to judge its encoding. */
const isSurelySound = (file: SourceFile, text: string): boolean =>
  file.text !== undefined || !/[^\0-\x7f]/.test(text) || isUtf8(file.read());

/** As `textOf`, for a text that is written again. Throws a `Failure` where that would garble it, and reports where it might. */
export function typedTextOf(file: SourceFile, report?: Report): string {
  const text = textOf(file);
  if (isSurelySound(file, text)) return text;
  const fault = encodingFault(file);
  if (fault) throw new Failure(fault);
  const doubt = encodingDoubt(file);
  if (doubt) report?.(doubt);
  return text;
}

/** As `textOf`, for a page that may as well keep its bytes: empty where a rewritten one could be garbled. */
export function rewritableTextOf(content: Content): string {
  const text = textOf(content);
  const isSource = typeof content === 'object' && 'origin' in content;
  return isSource && !isSurelySound(content as SourceFile, text) && encodingFault(content as SourceFile) ? '' : text;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Cuts at a word, with an ellipsis, to at most `limit` UTF-16 units. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const head = text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, '');
  const lastSpace = /\s/.test(text.charAt(limit - 1)) ? head.length : head.lastIndexOf(' ');
  return `${(lastSpace > limit / 2 ? head.slice(0, lastSpace) : head).replace(/[\s,;:.]+$/, '')}…`;
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatCount(count: number): string {
  // `toLocaleString` would load the locale's data, which takes longer than many a whole step.
  return String(count).replace(/(?<!\.\d*)\B(?=(?:\d{3})+(?!\d))/g, ',');
}

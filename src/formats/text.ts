import { bytesOf, type Content } from '../files/content.js';

const utf8 = new TextDecoder('utf-8');

/** The text of a file as people save it, with no BOM and LF line ends. */
export function textOf(content: Content): string {
  if (typeof content === 'string') return content;
  const text = utf8.decode(bytesOf(content));
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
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
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

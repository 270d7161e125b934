// Bytes from before UTF-8, which do not say what encoding they are in.
import libraries from './libraries.js';

/** What Windows-1252 has where Latin-1 has control characters. Node 20's own decoder takes it for Latin-1. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';
/** The upper halves of the DOS pages that Windows names a zip's entries in. No `TextDecoder` has them. */
const DOS_PAGES = [
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0',
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
] as const;
const ASIAN_PAGES = ['Shift_JIS', 'EUC-KR', 'GBK', 'Big5', 'windows-874'];
const SAMPLE_BYTES = 64 * 1024;

const CJK_SIGNS = '\\u00a7-\\u00f7\\u2010-\\u26ff\\u3000-\\u303f\\uff01-\\uff5e';
const alphabet = (letter: string): string =>
  `(?:(?<![a-zA-Z])${letter}(?![a-zA-Z])|[\\p{M}\\p{P}\\0-\\x7f\\u00a0©®°€№™])`;
const CYRILLIC = alphabet('\\p{sc=Cyrillic}');
const JAPANESE = `[\\0-\\x7f${CJK_SIGNS}\\u3040-\\u30ff\\u4e00-\\u9fff]`;
const CHINESE = `[\\0-\\x7f${CJK_SIGNS}\\u4e00-\\u9fff]`;
/** The pattern is made only when it is needed, since one that names a script is slow to make. */
const isMadeOf = (text: string, letter: string): boolean => new RegExp(`^${letter}*$`, 'u').test(text);

/** What text in each encoding is made of. Where a few bytes fit several equally well, the first counts. */
const FOREIGN: Readonly<Record<string, string>> = {
  Shift_JIS: JAPANESE,
  'EUC-KR': `[\\0-\\x7f${CJK_SIGNS}\\uac00-\\ud7a3]`,
  GBK: CHINESE,
  Big5: CHINESE,
  'EUC-JP': JAPANESE,
  'windows-1251': CYRILLIC,
  IBM866: CYRILLIC,
  'KOI8-R': CYRILLIC,
  'windows-1253': alphabet('\\p{sc=Greek}'),
  'windows-1255': alphabet('\\p{sc=Hebrew}'),
  'windows-1256': alphabet('\\p{sc=Arabic}'),
  'windows-874': alphabet('\\p{sc=Thai}'),
};
/** The detector's names for what Windows saves. */
const WINDOWS_NAMES: Readonly<Record<string, string>> = {
  GB18030: 'GBK',
  'ISO-8859-7': 'windows-1253',
  'ISO-8859-8': 'windows-1255',
};
/** Such a text still looks like words in Windows-1252, but with letters that no Western language has together. */
const OTHER_LATIN: readonly (readonly [encoding: string, has: RegExp, alsoHas: RegExp, lacks: RegExp])[] = [
  // Polish ł, ą and ż; Czech ř and ě; Hungarian ő and ű; Turkish ı, ş and ğ.
  ['windows-1250', /[a-z][³¹¿][a-z³¹êæ]/, /[a-z]/, /[ãõ]/],
  ['windows-1250', /ø|[a-z]ì[a-z]/, /[áíýšž]/, /[åæð]/],
  ['windows-1250', /[õû]/, /[öü][^\n]*á|á[^\n]*[öü]/, /[ãçèà]/],
  ['windows-1254', /[ýÝþð]/, /[a-z][ýþð]|[çüÝ]/, /[áéíóúæ]/],
];
/** Letters that Windows' pages for all Latin alphabets have at the same bytes, and those that each language adds. */
const COMMON_LETTERS = 'áâäçéëíîóôöúüß';
const WESTERN_LETTERS = ['àèêïùûœæÿ', 'àèìòù', 'àèïòñ', 'àãêõñ', 'åæø', 'æðýþ'];
/** With this many of them, a text that keeps to one Western alphabet is in that language. */
const ENOUGH_LETTERS = 6;
/** The detector gives this much to any bytes that an encoding merely allows. */
const NO_EVIDENCE = 10;

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

function byTable(bytes: Uint8Array, upper: string): string {
  return latin1(bytes).replace(/[\u0080-\u00ff]/g, (byte) => upper[byte.charCodeAt(0) - 0x80] ?? byte);
}

export function decodeAs(encoding: string, bytes: Uint8Array): string {
  return encoding === 'windows-1252' ? byTable(bytes, WINDOWS_1252) : new TextDecoder(encoding).decode(bytes);
}

/** For a text that was decoded from Windows-1252. */
export function toWindows1252(text: string): Uint8Array {
  const byteOf = (sign: string): string => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(sign));
  return Buffer.from(text.replace(/[\u0100-\uffff]/g, byteOf), 'latin1');
}

/** In Western text an accented letter or a sign stands alone, or among plain letters. Other scripts come in runs. */
function isWestern(text: string): boolean {
  const runs = [...text.matchAll(/[^\0-\x7f]+/g)];
  const odd = runs.filter(({ 0: run, index }) => {
    const [before, after] = [text[index - 1], text[index + run.length]].map((next) => /[a-z]/i.test(next ?? ''));
    if (/[^\u00a0-\u00ffŠšŒœŽžŸ‘’“”„…‹›•–—€™†‰]|\p{L}{3}|[¤¦¨¬¯¸]/u.test(run)) return true;
    if (after && /[¹³¼½¾£¥±¶]/.test(run) && (before || /[¹³¼¾]/.test(run))) return true;
    return run.length > 1 && /\p{L}/u.test(run) && !before && !after;
  });
  return odd.length * 10 <= runs.length;
}

function foreignEncodingOf(bytes: Uint8Array, among = Object.keys(FOREIGN)): string | undefined {
  // Without the English words, which would drown the few others.
  const words = latin1(bytes).split(/[\0-/]+/);
  const sample = Buffer.from(words.filter((word) => /[\u0080-\u00ff]/.test(word)).join(' '), 'latin1');
  const fitting = among.filter((name) => isMadeOf(decodeAs(name, sample), FOREIGN[name] ?? '[]'));
  const evident = libraries
    .chardet()
    .analyse(sample)
    .map(({ name, confidence }) => ({ name: WINDOWS_NAMES[name] ?? name, confidence }))
    .filter(({ name, confidence }) => among.includes(name) && confidence > (fitting.includes(name) ? NO_EVIDENCE : 50));
  return evident[0]?.name ?? fitting[0];
}

/** The encoding that a text which is no UTF-8 is most likely in; undefined if none fits. */
export function codePageOf(whole: Uint8Array): string | undefined {
  const start = Math.max(0, whole.findIndex((byte) => byte > 0x7f) - 1024);
  const end = whole.indexOf(0x0a, start + SAMPLE_BYTES);
  const bytes = whole.subarray(start, end === -1 ? start + 2 * SAMPLE_BYTES : end);
  const western = decodeAs('windows-1252', bytes);
  const [latin] =
    OTHER_LATIN.find(([, has, alsoHas, lacks]) => has.test(western) && alsoHas.test(western) && !lacks.test(western)) ??
    [];
  if (isWestern(western)) return latin ?? 'windows-1252';
  return latin && !/[^\0-\x7f]{5}/.test(western) ? latin : foreignEncodingOf(bytes);
}

/** A sign that may be the first byte of a Japanese or Chinese character. None of those ends in a space or a digit. */
function doubtfulSignIn(text: string): RegExpExecArray | undefined {
  if (/[^\0-\x7f]([\0-?]|$)/.test(text)) return undefined;
  return /(?!(?<=[a-zA-Z])’[a-z]{1,2}\b|(?<=[a-z])[’–—…][a-z]{2})[^\p{L}\0-\x7f\u00a0]./u.exec(text) ?? undefined;
}

/**
 * For a text that was decoded from Windows-1252: the first word that another encoding would explain as well.
 * "èas" may be the Czech "čas", and "APIÖÐ" Chinese.
 */
export function doubtfulWordIn(text: string): RegExpExecArray | undefined {
  // Elsewhere these three are Polish letters.
  const spaced = text.replace(/(?<!\p{L})([¿¡](?=.{1,200}[?!])|£(?!\p{L}))/gu, ' ');
  const words = [...spaced.matchAll(/[^\s\0-@[-`{-\x7f‘’“”„«»–—…•€©®™°§·×]+/g)];
  const accented = words.filter(([word]) => /[^\0-\x7f]/.test(word));
  const lettersIn = (word: string): string[] => word.toLowerCase().match(/[^\0-\x7f]/g) ?? [];
  const fits = (word: string, own = ''): boolean =>
    lettersIn(word).every((sign) => (COMMON_LETTERS + own).includes(sign));
  const isWord = (word: string): boolean => /^(\p{Lu}?\p{Ll}+|\p{Lu}+)$/u.test(word) && /[a-z]/i.test(word);
  const all = accented.map(([word]) => word).join(' ');
  const isOneLanguage = lettersIn(all).length >= ENOUGH_LETTERS && WESTERN_LETTERS.some((own) => fits(all, own));
  if (isOneLanguage && accented.some(([word]) => isWord(word))) return undefined;
  return accented.find(([word]) => !fits(word) || !isWord(word)) ?? doubtfulSignIn(text);
}

/** Whether each word that is not ASCII is made of letters, with capitals where names have them. */
function isWorded(names: string): boolean {
  const words = names.split(/[\0-@_«»°®\u00a0]+/).filter((word) => /[^\0-\x7f]/.test(word));
  return words.every((word) => /^\p{Lu}?\p{Ll}+(\p{Lu}\p{Ll}+)*$|^\p{Lu}+$/u.test(word));
}

/** How to read those names of one zip that are no UTF-8. One machine wrote them all. */
export function nameDecoderFor(names: readonly Uint8Array[]): (name: Uint8Array) => string {
  const all = Buffer.from(names.map(latin1).join('\n').slice(0, SAMPLE_BYTES), 'latin1');
  // Each kana is an accented and a plain letter in the DOS pages.
  if (/[\u3040-\u30ff]{2}/.test(decodeAs('Shift_JIS', all))) return (name) => decodeAs('Shift_JIS', name);
  const page = DOS_PAGES.find((upper) => [isWestern, isWorded].every((fits) => fits(byTable(all, upper))));
  const russian = decodeAs('IBM866', all);
  const isRussian = isMadeOf(russian, CYRILLIC) && isWorded(russian);
  const encoding = page ? undefined : isRussian ? 'IBM866' : foreignEncodingOf(all, ASIAN_PAGES);
  return (name) => (encoding ? decodeAs(encoding, name) : byTable(name, page ?? DOS_PAGES[0]));
}

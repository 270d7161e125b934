// An agent or a command in TOML is a few keys with long texts, which the library reads one character at a time.
// A property test holds this equal to the library.

const LONGEST_TEXT = 100_000;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\', '"': '"', n: '\n', t: '\t' };
const PAIR = /([a-z][\w-]*) = (?:"""\n((?:[^"\\]|\\["\\nt]|""?(?!"))*)"""|"((?:[^"\\\n]|\\["\\nt])*)")\n/y;
const ODD = /[^\t\n -~\u00a0-\uffff]/;

/** Undefined for anything but `key = "text"` lines. */
export function readPlainToml(text: string): Record<string, string> | undefined {
  if (text.length > LONGEST_TEXT || ODD.test(text)) return undefined;
  const value: Record<string, string> = {};
  PAIR.lastIndex = 0;
  while (PAIR.lastIndex < text.length) {
    const [, key, long, short = ''] = PAIR.exec(text) ?? [];
    if (key === undefined || key in value) return undefined;
    value[key] = (long ?? short).replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
  }
  return value;
}

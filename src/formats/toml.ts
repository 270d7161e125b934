import type { JsonMap } from '@iarna/toml';
import { fail, messageOf } from '../diagnostics/diagnostic.js';
import { placeOfText, startOf } from '../diagnostics/place.js';
import type { Data } from './data.js';
import libraries from './libraries.js';
import type { Fields } from './values.js';

export function parseToml(file: string, text: string): Data {
  try {
    const value = structuredClone(libraries.toml().parse(text));
    return { value, at: (...path) => placeOfText(startOf(file, text), String(path.at(-1) ?? '')) };
  } catch (cause) {
    const { line = 0, col = 0 } = cause as { line?: number; col?: number };
    const reason = messageOf(cause).replace(/ at row [\s\S]*/, '');
    const at = { file, text, line: line + 1, column: col + 1 };
    return fail('toml-invalid', `This is not valid TOML: ${reason}.`, 'Check the quotes and brackets here.', at);
  }
}

export function toToml(value: Fields): string {
  return libraries.toml().stringify(value as JsonMap);
}

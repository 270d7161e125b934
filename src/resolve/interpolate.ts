import { error, type Place, type Report } from '../diagnostics/diagnostic.js';
import { placeOfText } from '../diagnostics/place.js';
import { suggest } from '../diagnostics/suggest.js';
import { lookUp } from '../formats/values.js';

const REFERENCE = /(\\?)\$\{(agloom|env|values):([^}]+)\}/g;

export type Namespaces = Readonly<Record<'agloom' | 'env' | 'values', Readonly<Record<string, string | undefined>>>>;

/** Fills in `${namespace:NAME}`, in one pass. `at` is the file that the text came from. */
export function interpolate(text: string, namespaces: Namespaces, at: Place, report: Report): string {
  if (!text.includes('${')) return text;
  return text.replace(REFERENCE, (reference, escaped: string, namespace: keyof Namespaces, name: string) => {
    if (escaped) return reference.slice(1);
    const value = lookUp(namespaces[namespace], name);
    if (value !== undefined) return value;
    const hint =
      namespace === 'env'
        ? `Set ${name}, or write \${${name}} to leave it to the host.`
        : suggest(name, Object.keys(namespaces[namespace]));
    report(error('variable-unknown', `${reference} has no value.`, hint, placeOfText(at, reference)));
    return reference;
  });
}

import { error, type Report, warning } from '../diagnostics/diagnostic.js';
import { placeOfText } from '../diagnostics/place.js';
import { type Fields, mapStrings } from '../formats/values.js';
import type { LayoutName, SourceItem } from '../model/items.js';
import { type Reference, variablesIn } from './references.js';
import type { Variables } from './variables.js';

const SECRET_FIELD = /^(env|environment|headers|http_headers)$/;
const SECRET_NAME = /TOKEN|SECRET|PASSWORD|CREDENTIAL|(^|_)KEY$/i;

function isSecret({ namespace, name }: Reference, field: string, variables: Variables): boolean {
  if (namespace === 'values' && variables.isSensitive(name) && variables.readsEnvironment(name)) return true;
  const isFromEnvironment = namespace === 'env' || (namespace === 'values' && variables.readsEnvironment(name));
  return isFromEnvironment && (SECRET_FIELD.test(field) || SECRET_NAME.test(name));
}

/** Reports each value of this machine's environment that a server's or a hook's `fields` would carry in clear. */
export function reportBakedSecrets(
  item: SourceItem,
  fields: Fields,
  { variables, layout }: { readonly variables: Variables; readonly layout: LayoutName },
  report: Report,
): void {
  for (const [field, value] of Object.entries(fields)) {
    mapStrings(value, (text) => {
      for (const reference of variablesIn(text).filter((found) => isSecret(found, field, variables))) {
        const [create, output] = layout === 'package' ? [error, 'package'] : [warning, "hosts' files"];
        const hint =
          reference.namespace === 'env'
            ? `Write \${${reference.name}}, which the host fills in when it runs.`
            : `Give "${reference.name}" the value \${NAME}, which the host fills in when it runs.`;
        const message = `${reference.text} is read at build time, so its value would stand in clear in the ${output}.`;
        const { line, text: whole } = item.placeOf(field);
        const below = placeOfText({ ...item.at, text: whole }, reference.text);
        report(create('secret-baked', message, hint, below.line >= line ? below : item.placeOf(field)));
      }
      return text;
    });
  }
}

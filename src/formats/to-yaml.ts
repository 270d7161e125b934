import libraries from './libraries.js';
import { writePlainYaml } from './plain-yaml.js';

const STYLE = {
  lineWidth: 0,
  compat: 'yaml-1.1',
  aliasDuplicateObjects: false,
  blockQuote: false,
  doubleQuotedAsJSON: true,
} as const;

/** Some hosts end front matter at any `---`, and YAML 1.1 parsers refuse these characters or break lines at them. */
const MISREAD = /(?<=-)-(?=-)|[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** YAML that every host's parser reads alike: each text on one line, no anchors, `no` and dates quoted. */
export function toYaml(value: unknown): string {
  return writePlainYaml(value) ?? writeAnyYaml(value);
}

export function writeAnyYaml(value: unknown): string {
  const { Document, visit } = libraries.yaml();
  const document = new Document(value, STYLE);
  visit(document, {
    Scalar(_, scalar) {
      if (typeof scalar.value !== 'string') return;
      if (/[\n\t]|(^-?|:)\u00a0|^(=|<<)$/.test(scalar.value) || scalar.value.search(MISREAD) !== -1)
        scalar.type = 'QUOTE_DOUBLE';
    },
  });
  return document
    .toString(STYLE)
    .replace(MISREAD, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

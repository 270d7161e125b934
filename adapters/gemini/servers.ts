import {
  type EmitContext,
  type FieldRules,
  finalPlace,
  type Item,
  type ItemEmitter,
  isMap,
  joinPath,
  lacksUrl,
  lookUp,
  type Reference,
  type RuntimeStyle,
  serverEntries,
  settingVariable,
  warning,
} from 'agloom/adapter';
import { EXTENSION_PATH } from './vocabulary.js';

export const PROJECT_PATH = '${workspacePath}';

const KEPT = 'command args cwd url headers timeout includeTools excludeTools description trust'.split(' ');
const OAUTH_KEYS = ['clientId', 'clientSecret', 'scopes', 'authorizationUrl', 'tokenUrl', 'redirectUri', 'enabled'];
const REFUSED_VARIABLE = /^(PYTHONPATH|NODE_OPTIONS|NODE_PATH|CLASSPATH|LD_\w+|DYLD_\w+)$/;

function reference({ kind, name, text }: Reference, { layout, package: { meta } }: EmitContext): string | undefined {
  if (kind === 'project') return layout === 'package' ? PROJECT_PATH : '.';
  if (kind !== 'setting') return kind === 'env' ? text : undefined;
  const fallback = lookUp(meta.settings, name)?.default;
  return `\${${settingVariable(name)}${fallback === undefined ? '' : `:-${fallback}`}}`;
}

const runtime: RuntimeStyle = {
  path: (path, context) =>
    joinPath(context.layout === 'package' ? EXTENSION_PATH : (context.home ?? '.'), finalPlace(context, path)),
  reference,
};

const rules: FieldRules['rules'] = {
  ...Object.fromEntries(KEPT.map((key) => [key, 'keep'])),
  type: (type) => (type === 'stdio' ? {} : { type }),
  headersHelper: 'behaviour',
  env(env, server, { report }) {
    for (const name of Object.keys(env as object).filter((key) => REFUSED_VARIABLE.test(key))) {
      const message = `Gemini CLI does not pass ${name} to a server.`;
      report(warning('field-dropped', message, 'Set it in a script that starts the server.', server.placeOf('env')));
    }
    return { env };
  },
  oauth(given) {
    const { callbackPort, ...rest } = isMap(given) ? given : {};
    const oauth = Object.fromEntries(Object.entries(rest).filter(([key]) => OAUTH_KEYS.includes(key)));
    if (typeof oauth.scopes === 'string') oauth.scopes = oauth.scopes.split(/\s+/);
    if (callbackPort) oauth.redirectUri ??= `http://localhost:${callbackPort}/oauth/callback`;
    return { oauth };
  },
};

function refuse(server: Item<'mcp'>): string | undefined {
  return server.fields.type === 'ws' ? 'Gemini CLI has no WebSocket transport' : lacksUrl(server);
}

export function servers(file: string): ItemEmitter<'mcp'> {
  return serverEntries<'mcp'>(file, ['mcpServers'], { runtime, rules, others: 'drop', refuse });
}

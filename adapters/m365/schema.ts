import { GUID, HEX_COLOR, LENGTH, PLAIN_VERSION } from './rules.js';
import type { MapShape, Shape, TextShape } from './shape.js';

/** The keys of other kinds of Microsoft 365 app. We check that the schema has them, not what they hold. */
export const CAPABILITIES =
  'configurableTabs staticTabs bots connectors composeExtensions graphConnector meetingExtensionDefinition extensions dashboardCards copilotAgents agenticUserTemplates';
const OTHER_KEYS =
  'localizationInfo subscriptionOffer permissions devicePermissions validDomains webApplicationInfo showLoadingIndicator isFullScreen activities supportedChannelTypes supportsChannelFeatures configurableProperties defaultBlockUntilAdminAction publisherDocsUrl defaultInstallScope defaultGroupCapability authorization intuneInfo elementRelationshipSet backgroundLoadConfiguration';

const text = (length: number, pattern?: TextShape['pattern']): TextShape => ({ length, pattern });
const map = (required: MapShape['keys'], optional: MapShape['keys'] = {}): MapShape => ({
  keys: { ...required, ...optional },
  required: Object.keys(required),
});
const anyOf = (keys: string): MapShape['keys'] => Object.fromEntries(keys.split(' ').map((key) => [key, 'any']));

/** 28 for `1.28`. The preview has all that any version has. */
export function levelOf(manifestVersion: unknown): number {
  return Number(/^1\.(\d+)$/.exec(String(manifestVersion))?.[1] ?? Infinity);
}

function connectorShape(level: number): Shape {
  const types = [
    'None',
    'OAuthPluginVault',
    'ApiKeyPluginVault',
    'DynamicClientRegistration',
    ...(level > 28 ? ['AzureKeyVault'] : []),
  ];
  const type = text(64, [new RegExp(`^(${types.join('|')})$`), `one of ${types.join(', ')}`]);
  const server = {
    mcpToolDescription: map({}, { file: text(LENGTH.url) }),
    authorization: map({ type }, { referenceId: text(LENGTH.referenceId) }),
  };
  const previewSources = {
    plugin: map({ id: text(64), file: text(LENGTH.url) }),
    localMcpServer: map({ mcpServerIdentifier: text(128) }, server),
  };
  const isPreview = level === Infinity;
  return map(
    { id: text(LENGTH.connectorId), displayName: text(LENGTH.connectorName) },
    {
      description: text(LENGTH.fullDescription),
      toolSource: map(
        {},
        { remoteMcpServer: map({ mcpServerUrl: text(LENGTH.url) }, server), ...(isPreview && previewSources) },
      ),
      ...(isPreview && anyOf('reusable')),
    },
  );
}

/** Microsoft's schema for what Cowork reads, with the rules that the app catalogue adds at upload. */
export function manifestShape(manifestVersion: unknown): Shape {
  const level = levelOf(manifestVersion);
  const url = text(LENGTH.url, [/^https:\/\/[^\s/]\S*$/i, 'an https URL']);
  const path = text(LENGTH.url);
  const [short, full] = [text(LENGTH.shortName), text(LENGTH.fullName)];
  const isPreview = level === Infinity;
  return map(
    {
      $schema: url,
      manifestVersion: text(16, [/^(devPreview|1\.[1-9]?\d)$/, 'devPreview, or a version such as 1.29']),
      version: text(256, [PLAIN_VERSION, 'three numbers, from 1.0.0 up']),
      id: text(36, [GUID, 'a GUID']),
      developer: map(
        { name: text(LENGTH.developer), websiteUrl: url, privacyUrl: url, termsOfUseUrl: url },
        { mpnId: 'any', ...(isPreview && anyOf('contactInfo')) },
      ),
      name: isPreview ? map({ short, full }, { abbreviated: text(15) }) : map({ short }, { full }),
      description: map({ short: text(LENGTH.shortDescription), full: text(LENGTH.fullDescription) }, anyOf('features')),
      icons: map({ color: path, outline: path }, { color32x32: path }),
      accentColor: text(7, [HEX_COLOR, '"#" and six hex digits']),
    },
    {
      ...anyOf(`${CAPABILITIES} ${OTHER_KEYS}`),
      ...((isPreview || level < 17) && { packageName: text(64) }),
      ...(isPreview && anyOf('scopeConstraints')),
      ...(level >= 27 && { agentConnectors: { each: connectorShape(level) } }),
      // The rules for `folder` have codes of their own.
      ...(level >= 28 && { agentSkills: { each: map({}, anyOf('folder')) } }),
    },
  );
}

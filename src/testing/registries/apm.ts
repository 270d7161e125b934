import { hexOf, manifestIn, serve } from './server.js';

const problem = (status, title, more = {}) => ({
  status,
  json: { title, status, ...more },
  headers: { 'content-type': 'application/problem+json' },
});

/** APM's registry API. With `isPrivate`, reading needs a login too. */
export async function serveApm({ isPrivate = false } = {}) {
  const packages = new Map();
  const base = '/v1/packages/:owner/:repo/versions';
  const nameOf = ({ params }) => `${params.owner}/${params.repo}`;
  const isKnown = ({ isLoggedIn, headers }) =>
    isLoggedIn || headers.authorization === `Basic ${btoa('ann:secret-word')}`;
  const reading = (handle) => (request) => {
    if (isPrivate && !isKnown(request)) return problem(401, 'Unauthorized');
    return handle(packages.get(nameOf(request)) ?? [], request) || problem(404, 'Not found');
  };
  const row = ({ version, bytes }) => ({
    version,
    digest: `sha256:${hexOf(bytes)}`,
    published_at: '2026-01-01T00:00:00Z',
    size_bytes: bytes.length,
  });
  const server = await serve({
    [`GET ${base}`]: reading(
      (releases, request) => releases.length > 0 && { json: { package: nameOf(request), versions: releases.map(row) } },
    ),
    [`GET ${base}/:version/download`]: reading((releases, { params }) => {
      const release = releases.find(({ version }) => version === params.version);
      return release && { bytes: release.bytes, headers: { 'content-type': 'application/zip' } };
    }),
    [`PUT ${base}/:version`]: (request) => {
      const { owner, repo, version } = request.params;
      const releases = packages.get(nameOf(request)) ?? [];
      if (!isKnown(request)) return problem(401, 'Unauthorized');
      if (owner !== 'acme') return problem(403, 'Forbidden', { detail: `You may not publish as ${owner}` });
      if (request.headers['content-type'] !== 'application/zip') return problem(415, 'Unsupported media type');
      if (releases.some((release) => release.version === version)) return problem(409, 'Version exists');
      if (manifestIn(request.body, 'apm.yml')?.name !== repo)
        return problem(422, 'Invalid package', { extensions: { errors: ['the name does not match'] } });
      // Newest first here, as a client may count on no order.
      packages.set(nameOf(request), [{ version, bytes: request.body }, ...releases]);
      return { status: 201, json: { package: nameOf(request), ...row({ version, bytes: request.body }) } };
    },
  });
  return { ...server, packages };
}

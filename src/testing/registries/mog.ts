import { randomUUID } from 'node:crypto';
import { hexOf, manifestIn, serve, serveStorage } from './server.js';

const refuse = (status, message) => ({ status, json: { message } });

/** What mog's documents leave open, and this server therefore guesses. */
const GUESSED = {
  scanning: refuse(422, 'Scan is not finished'),
  scanFailed: refuse(422, 'Scan failed'),
  badArchive: refuse(400, 'Invalid archive'),
  otherVendor: refuse(403, 'Not your vendor name'),
  repeated: refuse(409, 'Version already exists'),
  notEntitled: refuse(403, 'No entitlement'),
};

function searchPage(rows, { q = '', page = '1', per_page = '20', cursor }, hasCursors) {
  const found = rows.filter(({ slug }) => slug.includes(q));
  const start = cursor ? Number(atob(cursor)) : (page - 1) * per_page;
  const end = start + Number(per_page);
  const paging = cursor ? { total: null, page: null } : { total: found.length, page: Number(page) };
  const next = hasCursors && { nextCursor: end < found.length ? btoa(String(end)) : null };
  return { json: { results: found.slice(start, end), perPage: Number(per_page), ...paging, ...next } };
}

/** mog's API, for the vendor `acme`. A scan passes at its `scanCalls`th look; `Infinity` never does. */
export async function serveMog({ scanCalls = 1, hasCursors = true } = {}) {
  const storage = await serveStorage();
  const [listings, releases, owned] = [[], [], new Set()];
  const named = ({ vendor, slug }) => listings.find((each) => each.vendorSlug === vendor && each.slug === slug);
  const live = (listing) => releases.filter(({ listingId, isLive }) => isLive && listingId === listing?.id);
  const withToken = (handle) => (request) => (request.isLoggedIn ? handle(request) : refuse(401, 'Invalid token'));
  const listed = (answer) => (request) => {
    const listing = named(request.params);
    return live(listing).length > 0 ? { json: answer(listing) } : refuse(404, 'Listing not found');
  };
  const server = await serve({
    'GET /v1/search': ({ query }) => searchPage(listings, query, hasCursors),
    'GET /v1/listings/:vendor/:slug': listed((listing) => ({ listing })),
    'GET /v1/listings/:vendor/:slug/releases': listed((listing) => ({
      releases: live(listing).map(({ id, version, archiveSha256 }) => ({ id, version, archiveSha256 })),
    })),
    'GET /v1/entitlements/:id': withToken(({ params }) =>
      owned.has(params.id) ? { json: { owned: true, entitlement: {} } } : { status: 404, json: { owned: false } },
    ),
    'POST /v1/purchases': withToken(({ json: { listingId, maxPriceCents = Infinity } }) => {
      if (listings.find(({ id }) => id === listingId).priceCents > maxPriceCents)
        return { status: 402, json: { status: 'approval_required', approvalUrl: 'https://mog.example/approve/1' } };
      owned.add(listingId);
      return { json: { status: 'purchased', entitlementId: randomUUID(), amountCents: 0 } };
    }),
    'POST /v1/downloads': withToken(({ json }) => {
      const { id, listingId, archiveSha256 } = releases.find((release) => release.id === json.releaseId);
      return owned.has(listingId) ? { json: { url: storage.sign(id), sha256: archiveSha256 } } : GUESSED.notEntitled;
    }),
    'POST /v1/vendor/releases': withToken(async ({ body, headers }) => {
      const form = await new Response(body, { headers: { 'content-type': headers['content-type'] } }).formData();
      const bytes = Buffer.from(await form.get('archive').arrayBuffer());
      const { name, version } = manifestIn(bytes, 'mog.yaml') ?? {};
      if (!name) return GUESSED.badArchive;
      const [vendor, slug] = name.split('/');
      if (vendor !== 'acme') return GUESSED.otherVendor;
      if (!named({ vendor, slug }))
        listings.push({ id: randomUUID(), vendorSlug: vendor, slug, priceCents: Number(form.get('priceCents')) });
      const listingId = named({ vendor, slug }).id;
      if (releases.some((release) => release.listingId === listingId && release.version === version))
        return GUESSED.repeated;
      const id = randomUUID();
      releases.push({ id, listingId, version, archiveSha256: hexOf(bytes), looks: 0 });
      storage.blobs.set(id, bytes);
      return { json: { release: { id, version, scanStatus: 'pending' }, listing: { id: listingId, slug } } };
    }),
    'PATCH /v1/vendor/releases/:id/publish': withToken(({ params }) => {
      const release = releases.find(({ id }) => id === params.id);
      release.looks += 1;
      if (release.looks < scanCalls) return scanCalls === Infinity ? GUESSED.scanFailed : GUESSED.scanning;
      release.isLive = true;
      return { json: { ok: true, version: release.version } };
    }),
    'PATCH /v1/vendor/listings/:id': withToken(({ params, json }) => ({
      json: Object.assign(
        listings.find(({ id }) => id === params.id),
        json,
      ),
    })),
  });
  return { ...server, storage, listings, owned, close: () => Promise.all([server.close(), storage.close()]) };
}

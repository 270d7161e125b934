import { randomUUID } from 'node:crypto';
import { manifestIn, serve, serveStorage } from './server.js';

const CATEGORIES = 'skills agents squads workflows design-systems prompts claude-md applications systems'.split(' ');
const REQUIRED = ['title', 'slug', 'description', 'category', 'price', 'version', 'fileKey', 'fileName', 'fileSize'];

const refuse = (status, error, more = {}) => ({ status, json: { error, ...more } });

/** MyClaude's API, for the user `acme`. A verified creator's products need no approval. */
export async function serveMyclaude({ isVerifiedCreator = false } = {}) {
  const storage = await serveStorage();
  const products = [];
  const withToken = (handle) => (request) => (request.isLoggedIn ? handle(request.json) : refuse(401, 'Invalid token'));
  const scanned = (key) => {
    if (!storage.blobs.has(key)) return refuse(404, 'File not found');
    if (manifestIn(storage.blobs.get(key), 'vault.yaml')) return undefined;
    storage.blobs.delete(key);
    return refuse(400, 'Content policy violation', { issues: ['not a product'] });
  };
  const server = await serve({
    'GET /api/cli/products/search': ({ query: { slug, author, limit = '20', offset = '0' } }) => {
      const found = products
        .filter(({ status }) => status === 'published')
        .filter((product) => (!slug || product.slug === slug) && (!author || product.authorUsername === author))
        .map(({ version: _version, fileKey: _key, ...row }) => row);
      const page = found.slice(Number(offset), Number(offset) + Math.min(50, Number(limit)));
      return { json: { products: page, total: found.length, limit: Number(limit), offset: Number(offset) } };
    },
    'POST /api/products/upload': withToken(({ fileName, fileSize, productKey }) => {
      if (!fileName || !productKey || !(fileSize > 0)) return refuse(400, 'Missing field');
      const key = `products/${productKey.replace(/[^\w-]/g, '')}/${fileName.replace(/[^\w.-]/g, '')}`;
      return { json: { url: storage.sign(key), key } };
    }),
    'POST /api/products/scan': withToken(({ storagePath }) => scanned(storagePath) ?? { json: { safe: true } }),
    'POST /api/cli/products/create': withToken((fields) => {
      const missing = REQUIRED.find((key) => fields[key] === undefined);
      if (missing || !CATEGORIES.includes(fields.category)) return refuse(400, `Invalid ${missing ?? 'category'}`);
      const earlier = products.find(({ slug }) => slug === fields.slug);
      if (earlier && earlier.authorUsername !== 'acme') return refuse(409, 'Slug is taken');
      const refusal = scanned(fields.fileKey);
      if (refusal) return refusal;
      if (!earlier) products.push({ id: randomUUID(), authorUsername: 'acme', license: 'MIT' });
      const status = isVerifiedCreator ? 'published' : 'pending_review';
      const product = Object.assign(earlier ?? products.at(-1), fields, { status });
      return { json: { productId: product.id, slug: product.slug, status, updated: Boolean(earlier) } };
    }),
    'POST /api/products/self-approve': withToken(({ productId }) => {
      const product = products.find(({ id }) => id === productId);
      if (product?.status !== 'pending_review') return refuse(product ? 400 : 404, 'Not pending');
      product.status = 'published';
      return { json: { approved: 1 } };
    }),
    'POST /api/products/download': withToken(({ productId }) => {
      const product = products.find(({ id }) => id === productId);
      if (!product) return refuse(404, 'Product not found');
      if (product.price > 0 && product.authorUsername !== 'acme') return refuse(403, 'Purchase required');
      return { json: { url: storage.sign(product.fileKey), fileName: product.fileName } };
    }),
  });
  const close = () => Promise.all([server.close(), storage.close()]);
  return { ...server, url: `${server.url}/api`, storage, products, close };
}

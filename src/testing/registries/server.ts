import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { load } from 'js-yaml';

export const TOKEN = 'a-token-for-tests';

export const hexOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The YAML file `name` at the top of a zip or in its one folder; undefined if it is no such zip. */
export function manifestIn(bytes, name) {
  try {
    const [, content] = Object.entries(unzipSync(bytes)).find(([path]) => path.replace(/^[^/]+\//, '') === name);
    return load(Buffer.from(content).toString());
  } catch {
    return undefined;
  }
}

function send(response, { status = 200, json, bytes, headers = {}, cut, silent }) {
  if (silent) return;
  const body = bytes ?? Buffer.from(json === undefined ? '' : JSON.stringify(json));
  response.writeHead(status, { 'content-length': body.length, connection: 'close', ...headers });
  if (cut) response.write(body.subarray(0, body.length >> 1), () => response.destroy());
  else response.end(body);
}

/**
 * A real server on loopback. `routes` is `{ 'GET /path/:name': (request) => answer }`.
 * `requests` lists what came in. `fault(pattern, change, times)` alters the answers to lines that match.
 */
export async function serve(routes) {
  const requests = [];
  const faults = [];
  const table = Object.entries(routes).map(([line, handle]) => ({
    pattern: new RegExp(`^${line.replace(/:(\w+)\*/g, '(?<$1>.+)').replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`),
    handle,
  }));
  const server = createServer(async (incoming, response) => {
    const { pathname, searchParams } = new URL(incoming.url, 'http://localhost');
    const body = Buffer.concat(await incoming.toArray());
    const { headers } = incoming;
    const line = `${incoming.method} ${decodeURIComponent(pathname)}`;
    const route = table.find(({ pattern }) => pattern.test(line));
    const request = {
      line,
      headers,
      body,
      query: Object.fromEntries(searchParams),
      params: route?.pattern.exec(line).groups,
      json: headers['content-type'] === 'application/json' ? JSON.parse(body.toString()) : undefined,
      isLoggedIn: headers.authorization === `Bearer ${TOKEN}`,
    };
    requests.push(request);
    const answer = async () => (await route?.handle(request)) ?? { status: 404 };
    const fault = faults.find(({ pattern, left }) => left > 0 && pattern.test(line));
    if (fault) fault.left -= 1;
    send(response, await (fault ? fault.change(answer) : answer()));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  server.unref();
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    lines: (pattern = /./) => requests.map(({ line }) => line).filter((line) => pattern.test(line)),
    fault(pattern, change, left = Infinity) {
      faults.push({ pattern, left, change: typeof change === 'function' ? change : () => change });
    },
    mend: () => faults.splice(0),
    close() {
      server.closeAllConnections();
      return new Promise((closed) => server.close(closed));
    },
  };
}

/** For `fault`: half of the real answer, and then no connection. */
export const cutOff = async (answer) => ({ ...(await answer()), cut: true });

/** A web server for the files in `folder`. */
export function serveFolder(folder) {
  return serve({
    'GET /:path*': ({ params }) => {
      const file = join(folder, params.path);
      return existsSync(file) && statSync(file).isFile() ? { bytes: readFileSync(file) } : undefined;
    },
  });
}

/** The host behind signed URLs. It refuses a token, as such hosts do. */
export async function serveStorage() {
  const blobs = new Map();
  const signed = (handle) => (request) =>
    request.headers.authorization || request.query.signature !== 'signed-secret' ? { status: 400 } : handle(request);
  const server = await serve({
    'GET /:key*': signed(({ params }) => (blobs.has(params.key) ? { bytes: blobs.get(params.key) } : undefined)),
    'PUT /:key*': signed(({ params, body, headers }) => {
      if (headers['content-type'] !== 'application/zip') return { status: 400 };
      blobs.set(params.key, body);
      return {};
    }),
  });
  return { ...server, blobs, sign: (key) => `${server.url}/${key}?signature=signed-secret` };
}

// A static file server on loopback, for `npm start` and for the browser tests.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { project } from "./system.mjs";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".toml": "application/toml",
  ".wasm": "application/wasm",
};

/**
 * @typedef {object} Site
 * @property {string} [folder] What is served: dist/, unless another is named.
 * @property {string} [base] The path under which it is served, with both slashes, as in "/course/malla/".
 * @property {Record<string, string | Uint8Array>} [pages] More files, by their whole path, as in "/notes.html".
 * @property {(path: string) => Record<string, string>} [headers] More headers for a path, with lower-case names.
 * @property {number} [port] By default, any free one.
 */

/**
 * @param {string} address The decoded path of a request.
 * @param {Site} site
 */
async function content(address, { folder = project("dist"), base = "/", pages = {} }) {
  if (Object.hasOwn(pages, address)) return pages[address];
  const root = path.resolve(folder);
  const file = path.join(root, address.slice(base.length));
  if (!address.startsWith(base) || !file.startsWith(root + path.sep)) return undefined;
  return readFile(file).catch(() => undefined);
}

/** @param {string} url */
function addressOf(url) {
  try {
    return decodeURIComponent(url.replace(/\?.*/, "")).replace(/\/$/, "/index.html");
  } catch {
    return "";
  }
}

/**
 * Starts a server.
 * @param {Site} [site]
 * @returns {Promise<{ url: string, requests: string[], close: () => Promise<void> }>} `url` ends with the base, and
 *   `requests` grows by the path of each request.
 */
export async function serve(site = {}) {
  /** @type {string[]} */
  const requests = [];
  const server = createServer(async (request, response) => {
    const address = addressOf(request.url ?? "/");
    requests.push(address);
    const body = await content(address, site);
    const type = TYPES[body === undefined ? ".html" : path.extname(address)] ?? "application/octet-stream";
    const headers = { "content-type": type, "cache-control": "no-cache", ...site.headers?.(address) };
    response.writeHead(body === undefined ? 404 : 200, headers).end(body ?? "Not found");
  });
  await once(server.listen(site.port ?? 0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const close = async () => {
    server.close().closeAllConnections();
    await once(server, "close");
  };
  return { url: `http://127.0.0.1:${port}${site.base ?? "/"}`, requests, close };
}

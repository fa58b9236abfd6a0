import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
TYPES[".mjs"] = TYPES[".js"];
TYPES[".svg"] = "image/svg+xml";
TYPES[".wasm"] = "application/wasm";
const SUB_PATH = "/some%20lab/wakeful/";

export const gzippedBytes = (bodies) =>
  bodies.reduce((sum, body) => sum + gzipSync(body, { level: 9 }).length, 0);

/** The plainest of hosts: `folder` under a sub-path, with no header but the type. */
export async function staticHost(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, host.url);
    const name = pathname.slice(SUB_PATH.length) || "index.html";
    const body =
      pathname.startsWith(SUB_PATH) && (await readFile(join(folder, name)).catch(() => {}));
    if (body) host.sent.set(name, body);
    const type = TYPES[extname(name)] ?? "text/plain";
    response.writeHead(body ? 200 : 404, { "Content-Type": type, ...host.headers });
    response.end(body || "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    /** Any that a test adds. */
    headers: {},
    /** Each file that was asked for, by name. */
    sent: new Map(),
    gzippedBytesSent({ withSpeech }) {
      const counted = [...host.sent].filter(([name]) => withSpeech || !name.endsWith(".opus"));
      return gzippedBytes(counted.map(([, body]) => body));
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return host;
}

// Trunk runs this on every build. It names the workers by their contents, and gives a release its
// content security policy, its service worker and a smaller download.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { similarOrder } from "./similar-order.js";
import { reorderFunctions } from "./wasm-functions.js";

const POLICY = [
  "default-src 'none'",
  "connect-src 'self'",
  "img-src 'self'",
  "manifest-src 'self'",
  "style-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
].join("; ");

/** Takes the place of a release's, which would go on answering for the same address. */
const STAND_DOWN = "skipWaiting(); onactivate = () => registration.unregister();\n";

const site = process.env.TRUNK_STAGING_DIR;
const read = (name) => readFileSync(join(site, name));
const write = (name, text) => writeFileSync(join(site, name), text);
const hashOf = (parts) => parts.reduce((hash, part) => hash.update(part), createHash("sha256"));
const idOf = (parts) => hashOf(parts).digest("hex").slice(0, 16);

/** Takes about 5% off what a first visit fetches, once the host has gzipped it. */
function withCompressibleWasm(html) {
  const integrity = (bytes) => createHash("sha384").update(bytes).digest("base64");
  for (const name of readdirSync(site).filter((it) => /^(page-\w+|worker)_bg\.wasm$/.test(it))) {
    const before = read(name);
    write(name, reorderFunctions(before, similarOrder));
    html = html.replace(integrity(before), integrity(read(name)));
  }
  return html;
}

/** Returns the name of a script that starts it. */
function packWorker(name) {
  const [glue, wasm] = [`${name}.js`, `${name}_bg.wasm`];
  const packed = `${name}-${idOf([read(glue), read(wasm)])}`;
  // A rejected promise never reaches the page; a reported error does.
  const start = `wasm_bindgen({ module_or_path: "${packed}_bg.wasm" }).catch((e) => reportError(e));`;
  write(`${packed}.js`, `${read(glue)}\n${start}\n`);
  renameSync(join(site, wasm), join(site, `${packed}_bg.wasm`));
  rmSync(join(site, glue));
  return `${packed}.js`;
}

function secured(html) {
  const scripts = [...html.matchAll(/<script[^>]*>([^]*?)<\/script>/g)].map((match) => match[1]);
  const hashes = scripts.filter(Boolean).map((it) => `'sha256-${hashOf([it]).digest("base64")}'`);
  const policy = [POLICY, ...hashes].join(" ");
  return afterCharset(html, `<meta http-equiv="Content-Security-Policy" content="${policy}" />`);
}

function withServiceWorker(html) {
  const source = readFileSync("public/service-worker.js", "utf8");
  const files = readdirSync(site).filter((name) => name !== "index.html");
  const id = idOf([html, source, ...files.sort().map(read)]);
  const release = JSON.stringify({ id, files, policy: POLICY });
  write("service-worker.js", `const RELEASE = ${release};\n${source}`);
  const tag = `<meta name="service-worker" content="service-worker.js" data-release="${id}" />`;
  return afterCharset(html, tag);
}

function afterCharset(html, tag) {
  return html.replace(/<meta charset[^>]*>/, (charset) => `${charset}\n    ${tag}`);
}

const isRelease = process.env.TRUNK_PROFILE === "release";
let html = read("index.html").toString();
if (isRelease) html = withCompressibleWasm(html);
for (const name of ["worker", "file_worker"]) {
  html = html.replace(`content="${name}.js"`, `content="${packWorker(name)}"`);
}
// In development the page must be fresh at each reload, and Trunk's own scripts must run.
if (isRelease) html = withServiceWorker(secured(html));
else write("service-worker.js", STAND_DOWN);
write("index.html", html);

// Trunk runs this on every build. It adds the manual, names the programs by their contents, and gives
// a release its content security policy, its service worker and a smaller download.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, sep } from "node:path";
import { minify_sync as minify } from "terser";
import { buildManual } from "./manual.js";
import { similarOrder } from "./similar-order.js";
import { splitPage } from "./split-page.js";
import { rewriteFunctions } from "./wasm-functions.js";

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
const integrity = (bytes) => createHash("sha384").update(bytes).digest("base64");

/** Writes a file, and returns `html` with the new hash in place of the old one, if it had that. */
function withFile(html, name, contents) {
  const before = existsSync(join(site, name)) && integrity(read(name));
  write(name, contents);
  return before ? html.replace(before, integrity(contents)) : html;
}

/**
 * The script that wasm-bindgen writes, and a new name for each function that it gives the module.
 * Their own names end in hashes, which gzip cannot shorten.
 */
function shortened(glue) {
  const names = new Map();
  const rename = (_, name) =>
    `${names.set(name, `_${names.size.toString(36)}`).get(name)}: function`;
  const code = glue.replace(/^\s*(__wb\w+): function/gm, rename);
  return [code, (name) => names.get(name) ?? name];
}

function withSplitPage(html) {
  const [stem] = html.match(/page-\w+(?=\.js)/);
  for (const [name, contents] of Object.entries(splitPage(stem))) {
    html = withFile(html, name, contents);
  }
  return html;
}

/** Drops the functions' names, and takes about 7% off a first visit once the host has gzipped it. */
function withCompressibleWasm(html) {
  for (const name of readdirSync(site).filter((it) => it.endsWith("_bg.wasm"))) {
    const glueName = name.replace("_bg.wasm", ".js");
    const [glue, nameOf] = shortened(read(glueName).toString());
    // Sorting is slow, and pays only for what a first visit waits for.
    const orderOf = /^(page|worker)/.test(name) ? similarOrder : (bodies) => [...bodies.keys()];
    const wasm = rewriteFunctions(read(name), orderOf, nameOf);
    html = withFile(withFile(html, name, wasm), glueName, glue);
  }
  return html;
}

/** The scripts that are in the site so far: Trunk's, and those that wasm-bindgen writes. */
function withSmallScripts(html) {
  for (const name of readdirSync(site).filter((it) => it.endsWith(".js"))) {
    html = withFile(html, name, minify(read(name).toString()).code);
  }
  return html;
}

/** One file compresses better than many. */
function withOneStyleSheet(html) {
  const LINK = /<link rel="stylesheet" href="\.\/([^"]+)"[^>]*>\s*/g;
  const names = [...html.matchAll(LINK)].map(([, name]) => name);
  const sheets = names.map(read);
  const joined = `style-${idOf(sheets)}.css`;
  write(joined, Buffer.concat(sheets));
  names.forEach((name) => rmSync(join(site, name)));
  const link = `<link rel="stylesheet" href="./${joined}" integrity="sha384-${integrity(read(joined))}"/>`;
  return html.replace(LINK, (_, name) => (name === names[0] ? link : ""));
}

/** Returns the name of a script that starts it. */
function packProgram(name) {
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
  const files = readdirSync(site, { recursive: true })
    .filter((name) => name !== "index.html" && statSync(join(site, name)).isFile())
    .map((name) => name.replaceAll(sep, "/"));
  const id = idOf([html, source, ...files.sort().map(read)]);
  const release = JSON.stringify({ id, files, policy: POLICY });
  write("service-worker.js", `const RELEASE = ${release};\n${source}`);
  const tag = `<meta name="service-worker" content="service-worker.js" data-release="${id}" />`;
  return afterCharset(html, tag);
}

/** A copy of the source without its history names none. */
function withCommit(html) {
  const commit = spawnSync("git", ["rev-parse", "HEAD"], { encoding: "utf8" }).stdout?.trim();
  return commit
    ? afterCharset(html, `<meta name="source" content="git" data-commit="${commit}" />`)
    : html;
}

function afterCharset(html, tag) {
  return html.replace(/<meta charset[^>]*>/, (charset) => `${charset}\n    ${tag}`);
}

const isRelease = process.env.TRUNK_PROFILE === "release";
buildManual(site);
let html = withCommit(read("index.html").toString());
if (isRelease)
  html = withOneStyleSheet(withSmallScripts(withCompressibleWasm(withSplitPage(html))));
for (const name of ["worker", "file_worker", "study_tools"]) {
  html = html.replace(`content="${name}.js"`, `content="${packProgram(name)}"`);
}
// In development the page must be fresh at each reload, and Trunk's own scripts must run.
if (isRelease) html = withServiceWorker(secured(html));
else write("service-worker.js", STAND_DOWN);
write("index.html", html);

// Usage: node web/build.js MODULE.wasm CJSON_LICENCE FOLDER
// Writes FOLDER/index.html, which holds the page's scripts, styles and WebAssembly.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

import { buildSync } from "esbuild";

const [wasmPath, cjsonLicence, folder] = process.argv.slice(2);

/** @param {string} name relative to this file */
const here = (name) => path.join(import.meta.dirname, name);

/** @param {string} entry */
function bundle(entry) {
  return buildSync({
    entryPoints: [here(entry)],
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    target: "es2023",
    alias: { "pep.wasm": path.resolve(wasmPath) },
    loader: { ".wasm": "binary" },
  }).outputFiles[0].text;
}

const script = bundle("page/main.js");
const licences = ["../LICENSE", "uplot/LICENSE", "@bjorn3/browser_wasi_shim/LICENSE-MIT"].map(
  (name) => `${name}\n${readFileSync(here(`../node_modules/${name}`), "utf8")}`,
);
licences.push(`cJSON\n${readFileSync(cjsonLicence, "utf8")}`);
// The browser itself then refuses every request.
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'wasm-unsafe-eval'`,
  "style-src 'unsafe-inline'",
  "img-src data:",
  "form-action 'none'",
].join("; ");
const head = `<meta http-equiv="Content-Security-Policy" content="${policy}" />
<style>${bundle("page/monitor.css")}</style>
<script type="module">${script}</script>
<!--\n${licences.join("\n")}-->`;

mkdirSync(folder, { recursive: true });
writeFileSync(
  path.join(folder, "index.html"),
  readFileSync(here("page/index.html"), "utf8").replace("<!-- bundle -->", () => head),
);

// Usage: node web/build.js MODULES SOURCES PAGE.html
// Writes the page with its scripts, styles, WebAssembly and licences inside. The folder MODULES has
// the .wasm files, and SOURCES the C libraries that are in them.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

import { buildSync } from "esbuild";

const [modules, sources, output] = process.argv.slice(2);

/** @param {string} name relative to this file */
const here = (name) => path.join(import.meta.dirname, name);
/** @param {string} file */
const read = (file) => readFileSync(file, "utf8");

/** @type {(entry: string, options?: import("esbuild").BuildOptions) => string} */
function bundle(entry, options) {
  return buildSync({
    entryPoints: [here(entry)],
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    target: "es2023",
    alias: Object.fromEntries(
      ["monitor.wasm", "analyse.wasm"].map((name) => [name, path.resolve(modules, name)]),
    ),
    loader: { ".wasm": "binary" },
    ...options,
  }).outputFiles[0].text;
}

const LICENCES = {
  libpep: [here("../LICENSE")],
  uPlot: [here("../node_modules/uplot/LICENSE")],
  fflate: [here("../node_modules/fflate/LICENSE")],
  browser_wasi_shim: [here("../node_modules/@bjorn3/browser_wasi_shim/LICENSE-MIT")],
  cJSON: [`${sources}/cjson/LICENSE`],
  "KISS FFT": [`${sources}/kissfft/COPYING`, `${sources}/kissfft/LICENSES/BSD-3-Clause`],
  zlib: [`${sources}/zlib/LICENSE`],
  "wasi-libc": [process.env.WASI_LIBC_LICENCE ?? "/usr/share/doc/wasi-libc/copyright"],
};
const licences = Object.entries(LICENCES)
  .map(([name, files]) => `== ${name} ==\n\n${files.map(read).join("\n")}`)
  .join("\n")
  .replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`);

// The browser itself then refuses every request. The framed review inherits this policy, and its
// script is inline too.
const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' 'wasm-unsafe-eval'",
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
  "form-action 'none'",
].join("; ");
const worker = bundle("page/analyse/worker.js", { format: "iife" });
const script = bundle("page/page.js", { define: { WORKER_SCRIPT: JSON.stringify(worker) } });
const PARTS = {
  head: `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />
<style>${bundle("page/page.css")}</style>
<script type="module">${script}</script>`,
  analyse: read(here("page/analyse/analyse.html")),
  monitor: read(here("page/monitor.html")),
  licences,
};
writeFileSync(
  output,
  read(here("page/index.html")).replace(/<!-- (\w+) -->/g, (_, name) => PARTS[name]),
);

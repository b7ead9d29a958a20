// What the browser tests share. PEP names the command, and CHROMIUM a browser that is not on PATH.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, before } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PEP = path.resolve(process.env.PEP ?? path.join(ROOT, "build", "pep"));

function findChromium() {
  const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find((file) => existsSync(file));
  assert.ok(found, "Chromium is not on PATH: install it, or set CHROMIUM");
  return found;
}

let browser;
before(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
});
after(() => browser?.close());

/** An empty folder that lasts as long as the test, and ways to work in it. */
export function workspace(t) {
  const folder = mkdtempSync(path.join(tmpdir(), "pep-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const file = (name) => path.join(folder, name);
  const pep = (...words) =>
    execFileSync(PEP, words.map(String), { cwd: folder, encoding: "utf8", stdio: "pipe" });

  /** Opens a page. The test fails if it logs an error or asks for anything outside itself. */
  async function open(name, options = {}) {
    const context = await browser.newContext({
      viewport: { width: 1200, height: 1400 },
      offline: true,
      ...options,
    });
    const page = await context.newPage();
    const url = pathToFileURL(file(name)).href;
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    page.on("request", (request) => {
      if (request.url() !== url && !/^(data|blob):/.test(request.url())) faults.push(request.url());
    });
    t.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(url);
    return page;
  }

  return { file, pep, open, json: (...words) => JSON.parse(pep(...words, "--json")) };
}

export function assertNear(value, expected, tolerance) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected} ± ${tolerance}`);
}

/** Charts follow a new size of the window a frame later, so this waits for them. */
export async function assertFitsWindow(page) {
  const fits = () => document.documentElement.scrollWidth <= window.innerWidth;
  for (let tries = 0; tries < 50 && !(await page.evaluate(fits)); tries++)
    await page.waitForTimeout(100);
  assert.ok(await page.evaluate(fits));
}

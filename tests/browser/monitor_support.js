// What the monitor's tests share. The page and the helper programs are in the command's folder.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import path from "node:path";

import { ROOT, assertNear, workspace } from "./support.js";

const BUILD = path.dirname(path.resolve(process.env.PEP ?? path.join(ROOT, "build", "pep")));
export const built = (name) => path.join(BUILD, name);
export const recording = (name) => path.join(ROOT, "data/recordings", name);

/** Opens the page offline; a request or an error fails the test. `prepare` runs before it loads. */
export async function openMonitor(t, prepare, options = {}) {
  const space = workspace(t);
  copyFileSync(built("monitor/index.html"), space.file("index.html"));
  const page = await space.open("index.html", options);
  const prepared = await prepare?.(page);
  if (prepare) await page.reload();
  await until(page, "#lacking", /Recordings/);
  return { ...space, page, ...prepared };
}

export const button = (page, name) => page.getByRole("button", { name, exact: true }).first();
export const click = (page, name) => button(page, name).click();
export const text = (page, selector) => page.locator(selector).textContent();

export function until(page, selector, hasText) {
  return page
    .locator(selector, { hasText })
    .first()
    .waitFor({ state: "attached", timeout: 120_000 });
}

/** Drops files, given by name and content, on the page. */
export async function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString("base64"),
  ]);
  await page.evaluate((all) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of all) {
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name),
      );
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, encoded);
}

/** Waits until that many beats have come. */
export async function untilBeats(page, count) {
  while (!(parseInt(await text(page, "#beat-count")) >= count)) {
    assert.match(await text(page, "#state"), /playing|live/);
    await page.waitForTimeout(50);
  }
}

/** Presses a button of the newest recording, and gives the file's content. */
export async function save(page, name, file) {
  const download = page.waitForEvent("download");
  await click(page, name);
  await (await download).saveAs(file);
  return readFileSync(file, "utf8");
}

/** Rows by column name. Empty cells are NaN. */
export function rowsOf(csv) {
  const [names, ...rows] = csv
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"))
    .map((line) => line.split(","));
  const value = (name, cell) => (/status|flags/.test(name) ? cell : parseFloat(cell));
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, value(name, row[i])])));
}

export const readRows = (file) => rowsOf(readFileSync(file, "utf8"));

/** The beats must be those that the native estimator finds in the samples, within 0.05 ms. */
export function assertNativeBeats(beats, samples, settings, rateHz) {
  const input = Float32Array.from(samples.flatMap(({ ecg, bcg }) => [ecg, bcg]));
  const program = built("tests/browser/monitor_reference");
  const native = rowsOf(execFileSync(program, [settings, rateHz], { input, encoding: "utf8" }));
  assert.deepEqual(
    beats.map(({ status }) => status),
    native.map(({ status }) => status),
  );
  assert.ok(native.filter(({ status }) => status === "ok").length >= 8);
  native.forEach((expected, i) => {
    assertNear(1000 * beats[i].t_r_s, 1000 * expected.t_r_s, 0.05);
    for (const column of ["pep_ms", "u95_ms", "j_ms"]) {
      if (Number.isNaN(expected[column])) assert.equal(beats[i][column], NaN);
      else assertNear(beats[i][column], expected[column], 0.05);
    }
  });
}

/** How many of a chart's pixels are of one of the page's colours, opaque or not. */
export function pixelsOf(page, chart, colour) {
  return page.locator(`${chart} canvas`).evaluate(async (canvas, name) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim();
    const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) {
      count += wanted.every((level, i) => Math.abs(data[at + i] - level) < 8);
    }
    return count;
  }, colour);
}

/** Writes a picture of the page, if SCREENSHOTS names a folder for them. */
export async function snapshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: path.join(folder, `${name}.png`), fullPage: true });
}

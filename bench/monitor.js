// Usage: node bench/monitor.js [PAGE [CHROMIUM]]
// Prints what a frame of the monitor costs in real time at 1 kHz, while it records the simulation:
// at the start, and after ten minutes of data have been played fast.
import path from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const [file = "build/monitor/index.html", executablePath = "/usr/bin/chromium"] =
  process.argv.slice(2);
const MEASURED_MS = 8000;

const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true });
const session = await page.context().newCDPSession(page);
// The thread's own time, which other programs on the machine do not lengthen.
await session.send("Performance.enable", { timeDomain: "threadTicks" });

/** @returns {Promise<number>} seconds that the page's thread has worked */
async function busyS() {
  const { metrics } = await session.send("Performance.getMetrics");
  return metrics.find(({ name }) => name === "TaskDuration").value;
}

/** Runs in the page. @type {(durationMs: number) => Promise<number[]>} */
async function frameIntervals(durationMs) {
  const times = [await new Promise(requestAnimationFrame)];
  while (times.at(-1) - times[0] < durationMs) times.push(await new Promise(requestAnimationFrame));
  return times.slice(1).map((time, i) => time - times[i]);
}

/** @type {(label: string, spanS: number) => Promise<void>} */
async function measure(label, spanS) {
  await page.locator("#span").selectOption(String(spanS));
  const before = await busyS();
  const intervals = (await page.evaluate(frameIntervals, MEASURED_MS)).sort((a, b) => a - b);
  const frameMs = (1000 * ((await busyS()) - before)) / intervals.length;
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
  const figures = [
    frameMs,
    ...[0.5, 0.95].map((share) => intervals[Math.floor(share * intervals.length)]),
    (usedSize + backingStorageSize) / 1e6,
  ];
  console.log(
    `| ${label} | ${spanS} s | ${figures.map((value) => value.toFixed(1)).join(" | ")} |`,
  );
}

/** @param {RegExp} hasText of the recording's clock */
async function hurryUntil(hasText) {
  await page.locator("#speed").selectOption("100");
  await page.locator("#record", { hasText }).waitFor({ timeout: 0 });
  await page.locator("#speed").selectOption("1");
}

await page.goto(pathToFileURL(path.resolve(file)).href);
await page.locator("#lacking", { hasText: /\w/ }).waitFor({ state: "attached" });
await page.locator("#record").click();
await page.locator("#simulate").click();
await page.locator("#record", { hasText: /:0[5-9]/ }).waitFor();
console.log(
  "| Data so far | In view | Work a frame, ms | Median interval, ms | 95th percentile, ms | Heap, MB |",
);
console.log("|---|---|---|---|---|---|");
await measure("5 s", 5);
await hurryUntil(/ \d\d:/);
await measure("10 min", 5);
await measure("10 min", 30);
await browser.close();

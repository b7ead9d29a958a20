// The report of pep analyze, as the browser lays it out. tests/cli/test_report.py has its values.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { assertFitsWindow, assertNear, workspace } from "./support.js";

for (const [width, colorScheme, seconds] of [
  [1200, "light", 60],
  [360, "dark", 60],
  [360, "light", 900],
]) {
  test(`plots of ${seconds} s line up and fit, ${width} pixels wide, ${colorScheme}`, async (t) => {
    const { pep, open } = workspace(t);
    pep(..."simulate --sensor scg --fs 250 --ectopic 0.1 -o a.csv --duration".split(" "), seconds);
    pep(..."analyze a.csv --ecg ecg --scg scg --every 20 --report report.html".split(" "));
    const page = await open("report.html", { viewport: { width, height: 800 }, colorScheme });
    await assertFitsWindow(page);
    const stacks = await page.locator(".stack").all();
    assert.equal(stacks.length, 4);
    for (const stack of stacks) {
      const frames = await stack.locator(".plot > svg").all();
      const [first, ...others] = await Promise.all(frames.map((frame) => frame.boundingBox()));
      assert.ok(others.length > 0 && first.height > 100 && first.width > width / 2);
      for (const box of others) {
        assertNear(box.x, first.x, 0.5);
        assertNear(box.width, first.width, 0.5);
      }
      assert.equal(await stack.locator(".x-label:visible").count(), 1);
    }
  });
}

test("names of files, columns and epochs stay text", async (t) => {
  const { pep, open, file } = workspace(t);
  pep(..."simulate --duration 20 --fs 250 -o a.csv".split(" "));
  const samples = readFileSync(file("a.csv"), "utf8").replace("ecg,bcg", "<script>,=1+1 (<b>)");
  writeFileSync(file("<i>.csv"), samples);
  writeFileSync(file("epochs.csv"), "name,from_s,to_s\n<script>,0,10\n");
  pep(..."analyze <i>.csv --ecg 2 --bcg 3 --epochs epochs.csv --report report.html".split(" "));
  const page = await open("report.html");
  assert.equal(await page.locator("script, i, b").count(), 0);
  assert.equal(await page.title(), "Pre-ejection period in <i>.csv");
  assert.match(await page.locator("main > p").first().textContent(), /<script>.*=1\+1/);
  assert.ok((await page.locator(".legend li").allTextContents()).includes("<script>"));
});

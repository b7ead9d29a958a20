// The report of pep compare, read back from where the browser draws it.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { ROOT, assertFitsWindow, assertNear, workspace } from "./support.js";

const STUDY = [
  path.join(ROOT, "data/published/paired_pep.csv"),
  ..."--a wearable_ms --b doppler_detected_ms --a-error 8 --b-error 9".split(" "),
];

/** The values at the top and bottom of some of a plot's elements, as its ticks tell them. */
function readOff(plot, selector) {
  return plot.evaluate((figure, wanted) => {
    const ticks = [...figure.querySelectorAll(".y-tick")].map((tick) => ({
      value: Number(tick.textContent.replace("\u2212", "-")),
      y: tick.previousElementSibling.getBoundingClientRect().y,
    }));
    const [low, high] = [ticks[0], ticks.at(-1)];
    const valueAt = (y) => low.value + ((y - low.y) / (high.y - low.y)) * (high.value - low.value);
    return [...figure.querySelectorAll(wanted)].map((element) => {
      const { top, bottom } = element.getBoundingClientRect();
      return { middle: valueAt((top + bottom) / 2), height: valueAt(top) - valueAt(bottom) };
    });
  }, selector);
}

for (const width of [1200, 360]) {
  test(`published pairs are drawn at their published values, ${width} pixels wide`, async (t) => {
    const { pep, open } = workspace(t);
    pep("compare", ...STUDY, "--report", "report.html");
    const page = await open("report.html", { viewport: { width, height: 800 } });
    const [differences, pairs] = await page.locator(".plot").all();
    const rules = await readOff(differences, ".ink line");
    [7.465, -4.804, 19.735].forEach((value, i) => assertNear(rules[i].middle, value, 0.1));
    const points = await readOff(differences, "circle");
    assert.equal(points.length, 26);
    assertNear(points.reduce((sum, { middle }) => sum + middle, 0) / 26, 7.465, 0.1);
    const [biasInterval] = await readOff(differences, "g.band path");
    assertNear(biasInterval.height, (2 * 2.0595 * 6.26) / Math.sqrt(26), 0.1); // Student's t of 25
    const bars = await readOff(pairs, ".orange line");
    assert.equal(bars.length, 26);
    for (const bar of bars) assertNear(bar.height, 2 * 9, 0.1);
    await assertFitsWindow(page);
  });
}

test("a dark theme is followed on the screen but not on paper", async (t) => {
  const { pep, open } = workspace(t);
  pep("compare", ...STUDY, "--report", "report.html");
  const page = await open("report.html", { colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.notEqual(await background(), "rgb(255, 255, 255)");
  await page.emulateMedia({ media: "print" });
  assert.equal(await background(), "rgb(255, 255, 255)");
});

test("names of columns and of people stay text", async (t) => {
  const { pep, open, file } = workspace(t);
  writeFileSync(file("pairs.csv"), "who,<i>a,b&lt\n<script>,1,2\n<script>,3,5\n<b>,4,4\n<b>,6,9\n");
  pep(..."compare pairs.csv --a <i>a --b b&lt --subject who --report report.html".split(" "));
  const page = await open("report.html");
  assert.equal(await page.locator("script, i, b").count(), 0);
  const legends = await page.locator(".legend li").allTextContents();
  for (const name of ["<i>a", "b&lt", "<script>", "<b>"]) assert.ok(legends.includes(name), name);
});

// Reviewing the marks of each period, as a rater does it.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { assertFitsWindow, assertNear, workspace } from "./support.js";

const CALL = ["analyze", "rest.csv", "--ecg", "ecg", "--icg", "icg", "--epochs", "epochs.csv"];
const WINDOW = { viewport: { width: 1280, height: 800 } };

/** Opens the review of a simulated recording with a period of 20 s under each of the names. */
async function openReview(t, names = ["rest", "task", "after"], options = {}) {
  const space = workspace(t);
  space.pep("simulate", "--sensor", "icg", "--duration", 60, "--fs", 500, "-o", "rest.csv");
  const rows = names.map((name, i) => `"${name.replaceAll('"', '""')}",${20 * i},${20 * i + 20}`);
  writeFileSync(space.file("epochs.csv"), ["period,from_s,to_s", ...rows, ""].join("\n"));
  const { periods } = space.json(...CALL, "--review", "review.html");
  const page = await space.open("review.html", { ...WINDOW, ...options });
  const read = (name) => readFileSync(space.file(name), "utf8");

  async function save(name = "corrections.json", rater = "AB") {
    await page.getByLabel("Rater").fill(rater);
    const saving = page.waitForEvent("download");
    await page.keyboard.press("Control+s");
    await (await saving).saveAs(space.file(name));
    return JSON.parse(read(name));
  }

  /** The periods table with the corrections, by period. The page is made anew in its place. */
  function rerun() {
    const outputs = ["--periods", "periods.csv", "--review", "review.html"];
    space.pep(...CALL, "--corrections", "corrections.json", ...outputs);
    const lines = read("periods.csv").trim().split("\n");
    const [header, ...cells] = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
    const table = cells.map((row) => Object.fromEntries(header.map((key, i) => [key, row[i]])));
    return Object.fromEntries(table.map((row) => [row.period, row]));
  }

  const before = Object.fromEntries(names.map((name, i) => [name, periods[i]]));
  return { ...space, page, before, save, rerun };
}

const mark = (page, name) => page.getByRole("slider", { name, exact: true });
const placeOf = async (page, name) => Number(await mark(page, name).getAttribute("aria-valuenow"));
const row = (page, name) => page.getByRole("option").filter({ hasText: name });
const stateOf = (page, name) => row(page, name).locator(".state").textContent();
const states = (page) => page.locator(".state").allTextContents();

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function drag(page, [fromX, y], toX) {
  await page.mouse.move(fromX, y);
  await page.mouse.down();
  await page.mouse.move(toX, y, { steps: 4 });
  await page.mouse.up();
}

/** The scale is read off the places of Q and X. */
async function dragMark(page, name, ms) {
  const [q, x, box] = await Promise.all(["Q", "X", name].map((n) => mark(page, n).boundingBox()));
  const pxPerMs = (x.x - q.x) / ((await placeOf(page, "X")) - (await placeOf(page, "Q")));
  const middle = box.x + box.width / 2;
  await drag(page, [middle, box.y + box.height / 2], middle + ms * pxPerMs);
}

async function load(page, name, content) {
  const buffer = Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
  await page.locator("#file").setInputFiles({ name, mimeType: "application/json", buffer });
  const message = page.getByRole("status").filter({ hasText: name });
  await message.waitFor();
  return message.textContent();
}

test("a moved B survives a reload, and reaches the periods table", async (t) => {
  const { page, before, save, rerun } = await openReview(t);
  await row(page, "task").click();
  const shown = await placeOf(page, "B");
  assertNear(shown, before.task.b_ms, 0.01);
  await dragMark(page, "B", 20);
  const dragged = await placeOf(page, "B");
  assertNear(dragged, shown + 20, 1);
  await press(page, "Shift+ArrowLeft", "ArrowRight", "ArrowRight");
  assert.equal(await placeOf(page, "B"), dragged - 8);
  await press(page, "z");
  assert.equal(await placeOf(page, "B"), dragged);
  await press(page, "Control+z");
  assert.equal(await placeOf(page, "B"), shown);
  await press(page, "y", "Control+Shift+z");

  await page.reload();
  await row(page, "task").click();
  assert.equal(await placeOf(page, "B"), dragged - 8);
  assert.match(await page.locator("#progress").textContent(), /1 of 3 reviewed.*not saved/);
  const shownPep = await page.locator("#measures strong").first().textContent();
  const file = await save();
  assert.equal(file.rater, "AB");
  assert.deepEqual(
    file.recordings[0].periods.map(({ period, marks_ms }) => [period, marks_ms]),
    [["task", { b: dragged - 8 }]],
  );

  const { task, rest } = rerun();
  const shift = dragged - 8 - shown;
  assert.deepEqual([task.review, rest.review], ["corrected", ""]);
  assertNear(task.pep_q_ms, before.task.pep_q_ms + shift, 0.06);
  assertNear(task.pep_q_ms, Number(shownPep), 0.55);
  assertNear(task.lvet_ms, before.task.lvet_ms - shift, 0.06);
  assertNear(rest.pep_q_ms, before.rest.pep_q_ms, 0.06);
});

test("dropped stretches and a dropped period reach the periods table", async (t) => {
  const { page, before, save, rerun } = await openReview(t);
  await row(page, "rest").click();
  await press(page, "d");
  await row(page, "task").click();
  await press(page, "s", "ArrowRight", ...Array(4).fill("Shift+ArrowRight"), "Enter");
  await row(page, "after").click();
  const box = await page.locator("#beats").boundingBox();
  await drag(page, [box.x + box.width / 2, box.y + 30], box.x + box.width + 5);
  assert.match(
    await page.locator("#command").textContent(),
    /^pep analyze rest.csv .*--corrections/,
  );

  const [byKeys, byMouse] = (await save()).recordings[0].dropped;
  assertNear(byKeys[1] - byKeys[0], (5 * 60) / 70, 0.3);
  assertNear(byMouse[0], 50, 0.5);
  assertNear(byMouse[1], 60, 0.01);
  const { rest, task, after } = rerun();
  assert.deepEqual([rest.review, rest.pep_q_ms], ["dropped", ""]);
  assert.equal(Number(task.ensemble_beats), before.task.ensemble_beats - 5);
  assertNear(after.ensemble_beats, before.after.ensemble_beats / 2, 2);

  await page.reload();
  await row(page, "task").click();
  await page.getByRole("button", { name: /^Take back 2/ }).click();
  assert.deepEqual((await save()).recordings[0].dropped, [byMouse]);
});

test("marks cannot cross, and accepting takes one key", async (t) => {
  const { page } = await openReview(t, undefined, { colorScheme: "dark" });
  await dragMark(page, "B", 300);
  assertNear((await placeOf(page, "C")) - (await placeOf(page, "B")), 1.5, 0.5);
  await press(page, "q", ...Array(30).fill("Shift+ArrowRight"));
  assert.equal(await placeOf(page, "Q"), (await placeOf(page, "B")) - 1);
  await press(page, "r", "Enter");
  assert.deepEqual(await states(page), ["accepted", "", ""]);
  await press(page, "Shift+Enter");
  assert.deepEqual(await states(page), ["accepted", "accepted", "accepted"]);
  await press(page, "z");
  assert.deepEqual(await states(page), ["accepted", "", ""]);
  await page.setViewportSize({ width: 360, height: 700 });
  await assertFitsWindow(page);
});

test("a doubtful ensemble comes first, offers other waves, and is not accepted unseen", async (t) => {
  const { pep, file, open } = workspace(t);
  pep("simulate", "--sensor", "scg", "--duration", 50, "--fs", 500, "-o", "rest.csv");
  writeFileSync(file("epochs.csv"), "period,from_s,to_s\nrest,0,20\ntask,20,40\nshort,40,43\n");
  pep("analyze", "rest.csv", "--epochs", "epochs.csv", "--review", "a.html");
  const page = await open("a.html", WINDOW);
  assert.match(await page.locator("#place").textContent(), /40 to 43 s/);
  assert.ok(await page.locator("#reasons").textContent());
  const shown = await placeOf(page, "AO");
  await press(page, "w");
  assert.ok(Math.abs((await placeOf(page, "AO")) - shown) > 10);
  await press(page, "Shift+W", "Shift+Enter");
  assert.equal(await placeOf(page, "AO"), shown);
  assert.deepEqual(await states(page), ["in doubt", "accepted", "accepted"]);
});

test("a page made anew starts from its corrections, and offers later work", async (t) => {
  const { page, save, rerun } = await openReview(t);
  await row(page, "task").click();
  await press(page, "Shift+ArrowRight");
  const saved = await placeOf(page, "B");
  await save();
  await press(page, "Shift+ArrowRight");
  rerun();
  for (let visit = 0; visit < 2; visit++) {
    await page.reload();
    await row(page, "task").click();
    assert.equal(await placeOf(page, "B"), saved);
    assert.ok(await page.locator("#earlier").isVisible());
  }
  await page.getByRole("button", { name: "Take it over" }).click();
  assertNear(await placeOf(page, "B"), saved + 10, 0.001);
  await save();
  rerun();
  await page.reload();
  assert.ok(await page.locator("#earlier").isHidden());
  assert.equal(await page.getByLabel("Rater").inputValue(), "AB");
  assert.equal(await stateOf(page, "task"), "corrected");
});

test("two tabs share their work, and a browser without storage says so", async (t) => {
  const { page } = await openReview(t);
  assert.ok(await page.locator("#no-storage").isHidden());
  const other = await page.context().newPage();
  await other.goto(page.url());
  await press(other, "d");
  await page.locator(".state", { hasText: "dropped" }).waitFor();

  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Denied", "SecurityError");
      },
    }),
  );
  await page.reload();
  assert.ok(await page.locator("#no-storage").isVisible());
  await press(page, "Enter");
  assert.equal((await states(page))[0], "accepted");
});

test("a file is loaded, unless it is of other recordings, later or damaged", async (t) => {
  const { page, save } = await openReview(t);
  await press(page, "ArrowRight", "Enter", "d");
  const file = await save();
  const decided = await states(page);
  await page.getByRole("button", { name: "Clear all decisions" }).click();

  const changed = (change) => {
    const copy = structuredClone(file);
    change(copy, copy.recordings[0]);
    return copy;
  };
  const faults = {
    "other recordings": changed((_, { identity }) => identity.beats_s.reverse()),
    "format_version is 2": changed((copy) => (copy.format_version = 2)),
    cross: changed((_, { periods }) => (periods[0].marks_ms = { b: 590 })),
    "not JSON": "period,from_s",
  };
  for (const [i, [reason, content]] of Object.entries(faults).entries())
    assert.match(await load(page, `${i}.json`, content), RegExp(`not loaded.*${reason}`));
  assert.deepEqual(await states(page), ["", "", ""]);
  const exported = changed((_, { identity }) => (identity.waves[0] *= 1.001));
  assert.equal(await load(page, "good.json", exported), "Loaded good.json.");
  assert.deepEqual(await states(page), decided);
});

test("pep compare takes the files of two raters", async (t) => {
  const { page, save, json } = await openReview(t);
  await press(page, "Shift+Enter");
  await save("a.json", "AB");
  await row(page, "task").click();
  await press(page, "ArrowLeft", "ArrowLeft", "ArrowLeft");
  await save("b.json", "CD");
  const { pairs, bias } = json("compare", "a.json", "b.json");
  assert.equal(pairs, 3);
  assertNear(bias, 1, 0.001);
});

test("a study's page serves all its recordings, and its command applies the file", async (t) => {
  const { pep, file, open } = workspace(t);
  for (const seed of [1, 2])
    pep("simulate", "--sensor", "icg", "--duration", 30, "--seed", seed, "-o", `p ${seed}.csv`);
  pep("batch", "p 1.csv", "p 2.csv", "--every", 15, "-o", "results");
  const page = await open("results/review.html", WINDOW);
  await row(page, "2: period 1").click();
  await press(page, "d", "Shift+Enter", "Control+s");
  const saving = page.waitForEvent("download");
  await page.keyboard.type("AB\n");
  await (await saving).saveAs(file("corrections.json"));
  const words = (await page.locator("#command").textContent()).match(/'[^']*'|\S+/g).slice(1);
  pep(...words.map((word) => word.replaceAll("'", "")));
  const table = readFileSync(file("reviewed/study.csv"), "utf8");
  const decisions = table.match(/(?<=,"?)(accepted|dropped)(?="?,)/g);
  assert.deepEqual(decisions, ["accepted", "accepted", "dropped", "accepted"]);
});

test("names stay text", async (t) => {
  const names = ["</script><img src=x>", `<!--<script> "\\' &amp; \u00E9`, "__proto__"];
  const { page, save, json } = await openReview(t, names);
  assert.deepEqual((await page.locator(".name").allTextContents()).sort(), names.toSorted());
  await press(page, "Shift+Enter");
  await save("corrections.json", "</script>");
  const { periods } = json(...CALL, "--corrections", "corrections.json", "--review", "review.html");
  assert.ok(periods.every(({ review }) => review === "accepted"));
  await page.reload();
  assert.equal(await page.getByLabel("Rater").inputValue(), "</script>");
});

// A study on the page's Analyse tab, from its folder through the review to its files.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { click, save, snapshot, text, until } from "./monitor_support.js";
import { field, openPage, valuesOf } from "./page_support.js";

const SIMULATE = "simulate --sensor icg --duration 40 --fs 250";

const chooseFolder = (page, folder) => page.setInputFiles("#chosen-folder", folder);

/** A script cannot make up a dragged folder, but the browser's debugger can. */
async function dropFolder(page, folder) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
}

test("a study's folder gives the command's files, with the review's corrections", async (t) => {
  const { page, file, call, read, python, idle, run } = await openPage(t);
  mkdirSync(file("lab/raw"), { recursive: true });
  for (const n of [1, 2, 3]) call(`${SIMULATE} --seed ${n} -o lab/raw/${n}.csv`);
  writeFileSync(file("lab/people.csv"), "person,file\nZoë,raw/1.csv\nBen,raw/2.csv\n");
  writeFileSync(file("lab/phases.csv"), "name,from_s,to_s\nrest,0,20\ntask,20,40\n");
  for (const addFolder of [chooseFolder, dropFolder]) {
    if (addFolder === dropFolder) await click(page, "Start over");
    await addFolder(page, file("lab"));
    await page.locator("#setup").waitFor();
    await idle();
    assert.deepEqual(
      await page.locator("#file-list select").evaluateAll((all) => all.map(({ value }) => value)),
      ["list", "epochs", "listed", "listed", "other"],
    );
  }
  await field(page, "baseline").fill("rest");
  await run();

  await click(page, "Study");
  const shown = page.frameLocator("iframe:visible");
  await shown.getByRole("link", { name: "Open the review" }).click();
  await shown.getByRole("slider", { name: "B", exact: true }).press("Shift+ArrowRight");
  assert.ok(await shown.locator("#command").isHidden());
  assert.ok(await shown.locator("#no-storage").isHidden());
  await run();
  await click(page, "Review");
  await shown.getByText("Your work on this page was kept").waitFor();
  await snapshot(page, "study-review");
  await shown.getByLabel("Rater").fill("AB");
  const saving = page.waitForEvent("download");
  await shown.getByRole("button", { name: "Save and apply" }).click();
  await (await saving).saveAs(file("corrections.json"));
  await idle();
  await save(page, "Download all", file("results.zip"));
  python("import zipfile; zipfile.ZipFile('results.zip').extractall('page')");

  call(
    "batch --list lab/people.csv --epochs lab/phases.csv --corrections corrections.json " +
      "--icg icg --ecg ecg --baseline rest --reports -o command",
  );
  assert.match(read("command/study.csv"), /corrected/);
  const names = readdirSync(file("command"));
  const extra = ["summary.txt", "corrections.json"];
  assert.deepEqual(readdirSync(file("page")).sort(), [...names, ...extra].sort());
  for (const name of names) {
    const content = (folder) =>
      (name.endsWith(".json") ? JSON.parse : String)(read(`${folder}/${name}`));
    assert.deepEqual(content("page"), content("command"), name);
  }
});

test("recordings that are alike are a study, which goes on past one that fails", async (t) => {
  const { page, file, call, add, run, download } = await openPage(t);
  for (const n of [1, 2]) call(`${SIMULATE} --seed ${n} -o ${n}.csv`);
  call("profile 1.csv -o me.json");
  writeFileSync(file("3.csv"), "");
  await add("1.csv", "2.csv", "3.csv", "me.json");
  assert.deepEqual(await valuesOf(page, "task"), ["batch"]);
  await run();
  assert.match(await text(page, "#result-warnings"), /3 failed: 3.csv/);
  assert.match(await text(page, "#summary"), /3 recordings, of which 1 failed/);
  await page.locator("#parts").selectOption("2.beats.csv");
  assert.equal(
    await save(page, "Download", file("beats.csv")),
    call("analyze 2.csv --profile me.json -o -"),
  );
  assert.match(await download("Study"), /--profile<\/dt><dd>me.json/);

  writeFileSync(file("0.csv"), "");
  await click(page, "Start over");
  await add("0.csv", "1.csv", "2.csv", "3.csv");
  assert.match(await text(page, "#problem"), /^0.csv/);
  await run();
  await until(page, "#summary", "4 recordings, of which 2 failed");
});

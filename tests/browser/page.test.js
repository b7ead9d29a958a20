// One recording on the page's Analyse tab. What it gives must be the command's, byte for byte.
import assert from "node:assert/strict";
import { appendFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { click, drop, rowsOf, snapshot, text, until } from "./monitor_support.js";
import { field, openPage, valuesOf } from "./page_support.js";
import { assertFitsWindow } from "./support.js";

const SIMULATE = "simulate --sensor icg --duration 40 --fs 500 -o a.csv";

test("a dropped CSV gives the command's summary, warnings, tables and pages", async (t) => {
  const { page, call, read, idle, run, download } = await openPage(t);
  call("simulate --sensor icg --duration 150 --fs 500 -o a.csv"); // over a slice, and with RSA
  await drop(page, { "a.csv": read("a.csv") });
  await page.locator("#setup").waitFor();
  await idle();
  assert.deepEqual(await valuesOf(page, "ecg", "wave", "sensor"), ["ecg", "icg", "icg"]);
  await field(page, "periods").selectOption("every");
  await field(page, "every").fill("75");
  await field(page, "distance").fill("28");
  await field(page, "origin").selectOption("QRS onset");
  await field(page, "options").fill("--keep-mains --max-u95=15 --baseline '1'");
  await run();

  const analyze =
    "analyze a.csv --icg icg --ecg ecg --distance 28 --every 75 --origin q --keep-mains --max-u95 15 --baseline 1";
  const summary = call(`${analyze} -o b.csv --periods p.csv --report r.html --review v.html`);
  const { warnings } = JSON.parse(call(`${analyze} --json`));
  assert.equal(await text(page, "#summary"), summary);
  assert.ok(warnings.length > 0);
  assert.deepEqual(await page.locator("#result-warnings li").allTextContents(), warnings);
  assert.ok(rowsOf(read("p.csv")).every((row) => Number.isFinite(row.rsa_ln_ms2)));
  const files = { Beats: "b.csv", Report: "r.html", Review: "v.html", Periods: "p.csv" };
  for (const [title, name] of Object.entries(files))
    assert.equal(await download(title), read(name), title);
  const table = page.getByRole("region", { name: "a.periods.csv" });
  await table.waitFor();
  assert.equal(await table.locator("tr").count(), 3);
  await snapshot(page, "analysed");

  assert.ok(await page.locator("#outdated").isHidden());
  await field(page, "invert").check();
  assert.ok(await page.locator("#outdated").isVisible());
});

const WRITE_BINARY_FORMATS = `
import gzip, pathlib, numpy as np
from lab_writers import AcqChannel, EdfSignal, acq, edf_plus
rows = [line for line in open("a.csv") if line[0].isdigit()]
columns = np.loadtxt(rows, delimiter=",")[:, 1:3]
codes = np.round(columns * 30000 / abs(columns).max(0)).astype("<i2")
channels = [AcqChannel("ECG", codes[:, 0]), AcqChannel("dZ/dt", columns[:, 1], "Ohms/sec")]
edf = edf_plus([EdfSignal("ECG", codes[:, 0], 500), EdfSignal("ICG", codes[:, 1], 500)])
for name, content in {
    "plain.acq": acq(channels, 500), "packed.acq": acq(channels, 500, compressed=True),
    "a.edf": edf, "a.edf.gz": gzip.compress(edf), "w.dat": codes.tobytes(),
    "w.hea": b"w 2 500\\nw.dat 16 1000 16 0 0 0 0 ECG\\nw.dat 16 1000 16 0 0 0 0 ICG\\n",
}.items():
    pathlib.Path(name).write_bytes(content)
`;

test("each format gives the command's beats", async (t) => {
  const { page, file, call, read, python, add, run, download } = await openPage(t);
  call(SIMULATE);
  python(WRITE_BINARY_FORMATS);
  writeFileSync(file("a.csv.gz"), gzipSync(read("a.csv")));
  for (const names of ["plain.acq", "packed.acq", "a.edf", "a.edf.gz", "w.dat w.hea", "a.csv.gz"]) {
    await add(...names.split(" "));
    await run();
    const expected = call(`analyze ${names.split(" ")[0]} -o -`);
    assert.ok(rowsOf(expected).filter(({ pep_ms }) => pep_ms > 0).length > 30, names);
    assert.equal(await download("Beats"), expected, names);
    await click(page, "Start over");
  }
});

test("raw impedance, and the options that a file carries, are proposed", async (t) => {
  const { page, file, call, read, add, run, download } = await openPage(t);
  call("simulate --sensor impedance --duration 40 --fs 500 -o z.csv");
  const samples = read("z.csv").replace(/^#.*\n/gm, "");
  const line = "# analyze_with: --ecg ecg --impedance impedance --origin q --invert";
  writeFileSync(file("z.csv"), `# format: pep samples\n# format_version: 1\n${line}\n${samples}`);
  await add("z.csv");
  assert.deepEqual(await valuesOf(page, "sensor", "origin"), ["impedance", "q"]);
  await field(page, "invert").click();
  await run();
  writeFileSync(file("z.csv"), read("z.csv").replace(" --invert", ""));
  assert.equal(await download("Beats"), call("analyze z.csv -o -"));
});

test("the user names channels and rate in two files, and names stay text", async (t) => {
  const { page, file, pep, call, read, add, run, download } = await openPage(t);
  call(SIMULATE);
  const column = (name) => rowsOf(read("a.csv")).map((row) => `${row[name]}\n`);
  const names = ["<i>ü.csv", "<u>.csv"];
  writeFileSync(file(names[0]), ["<b>one\n", ...column("icg")].join(""));
  writeFileSync(file(names[1]), ["two\n", ...column("ecg")].join(""));
  await add(...names);
  assert.ok(await page.locator("#in-doubt").isVisible());
  await field(page, "ecg").selectOption("two");
  await field(page, "wave").selectOption("<b>one");
  await run();
  assert.ok(await page.locator("#results").isHidden(), "kind and rate are required");
  await field(page, "sensor").selectOption("icg");
  await field(page, "fs").fill("500");
  await run();
  const told = ["--ecg", "two", "--icg", "<b>one", "--fs", 500];
  assert.equal(await download("Beats"), pep("analyze", ...names, ...told, "-o", "-"));
  assert.equal(await page.locator("b, i, u").count(), 0);
});

test("faulty files and options are refused with their cause", async (t) => {
  const { page, file, call, read, add, run } = await openPage(t);
  call(SIMULATE);
  const broken = {
    "ragged.csv": [read("a.csv").replace("\n0.400,", "\n0.400,oops,"), /^ragged.csv.*line \d+/],
    "cut.gz": [gzipSync(read("a.csv")).subarray(0, 999), /^cut.gz: the gzip data is damaged/],
    "x.xdf": ["XDF:".padEnd(200, "\0"), /^x.xdf: .*no XDF.*Export it as text/],
    "e.csv": ["name,from_s,to_s\nrest,0,20\n", /none of these files is a recording/],
  };
  for (const [name, [content, message]] of Object.entries(broken)) {
    writeFileSync(file(name), content);
    await add(name);
    assert.match(await text(page, "#problem"), message);
    await click(page, "Start over");
  }

  await add("a.csv");
  const faults = {
    "--nonsense 1": /no setting 'nonsense'/,
    "--from soon": /--from takes a number/,
    "--baseline": /--baseline needs a value/,
    "from 10": /'from' is no option/,
    "--ppg 'pulse": /not closed/,
  };
  for (const [options, message] of Object.entries(faults)) {
    await field(page, "options").fill(options);
    await run();
    assert.match(await text(page, "#problem"), message);
  }
  await field(page, "options").clear();
  writeFileSync(file("f.csv"), read("e.csv"));
  await add("e.csv", "f.csv");
  await run();
  assert.match(await text(page, "#problem"), /e.csv and f.csv are both given as the epochs/);
  await click(page, "Remove f.csv");
  await page.locator("#working").waitFor({ state: "hidden" });
  appendFileSync(file("e.csv"), "task,20,40\n");
  await run();
  assert.match(await text(page, "#problem"), /e.csv cannot be read.*add it again/);
  await add("e.csv");
  await run();
  assert.match(await text(page, "#summary"), /task/);
});

test("the work is off the page's thread, shows its progress and can be cancelled", async (t) => {
  const { page, call, add, run } = await openPage(t);
  call("simulate --sensor icg --duration 300 --fs 250 -o a.csv");
  await add("a.csv");
  // The page itself presses Cancel at the first progress, which it could not if it were busy.
  const cancelledAt = page.locator("#progress").evaluate(
    (bar) =>
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!bar.value) return;
          observer.disconnect();
          document.querySelector("#cancel").click();
          resolve(bar.value);
        });
        observer.observe(bar, { attributes: true });
      }),
  );
  await run();
  assert.ok((await cancelledAt) < 0.5);
  assert.ok(await page.locator("#results").isHidden());
  await run();
  assert.match(await text(page, "#summary"), /300.0 s/);
});

test("the keyboard alone runs it and changes tabs, 320 pixels wide and dark", async (t) => {
  const options = { viewport: { width: 320, height: 700 }, colorScheme: "dark" };
  const { page, file, call, idle } = await openPage(t, options);
  async function tabTo(selector, key) {
    for (let i = 0; (await page.locator(`${selector}:focus`).count()) === 0; i++) {
      assert.ok(i < 60, `${selector} cannot be reached`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press(key);
  }
  call(SIMULATE);
  const chooser = page.waitForEvent("filechooser");
  await tabTo("#choose-files", "Enter");
  await (await chooser).setFiles(file("a.csv"));
  await idle();
  await tabTo("#set-options", "Enter");
  await until(page, "#summary", "PEP");
  await assertFitsWindow(page);
  await snapshot(page, "analysed-narrow");
  await tabTo('[value="a.html"]', "Enter");
  const report = page.frameLocator("iframe").locator("body");
  const paper = (body) => body.evaluate((each) => getComputedStyle(each).backgroundColor);
  const dark = await paper(report);
  assert.equal(dark, await paper(page.locator("body")));
  await assertFitsWindow(page);
  await page.locator("#dark").press("Space");
  assert.notEqual(await paper(report), dark);

  await page.getByRole("tab", { name: "Analyse" }).press("ArrowRight");
  await tabTo("#simulate", "Enter");
  await until(page, "#state", "Simulation: playing");
  assert.ok(await page.locator("#results").isHidden());
  assert.match(await text(page, "#licences"), /Dave Gamble[^]*Borgerding[^]*Jean-loup Gailly/);
});

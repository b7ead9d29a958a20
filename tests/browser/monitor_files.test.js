// Recordings dropped on the monitor.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import {
  assertNativeBeats,
  button,
  click,
  drop,
  openMonitor,
  readRows,
  recording,
  rowsOf,
  save,
  snapshot,
  text,
  until,
} from "./monitor_support.js";
import { assertNear } from "./support.js";

const CSV = readFileSync(recording("rest_bcg.csv"), "utf8");
const SAMPLES = readRows(recording("rest_bcg.csv"));
const lines = (row) => SAMPLES.map((sample, i) => `${row(sample, i)}\n`).join("");

async function assertPlaysTheRecording({ page, file }, samples = SAMPLES) {
  await page.getByLabel("Speed").selectOption("100");
  await until(page, "#state", "played to the end");
  assertNativeBeats(
    rowsOf(await save(page, "Save beats", file("beats.csv"))),
    samples,
    "defaults",
    250,
  );
}

const OPENSIGNALS = {
  "00:07:80": {
    device: "biosignalsplux",
    "sampling rate": 250,
    sensor: ["ECG", "BCG"],
    column: ["nSeq", "CH1", "CH2"],
  },
};
const FORMATS = {
  CSV: { "rest.csv": CSV },
  gzip: { "rest.csv.gz": gzipSync(CSV) },
  "UTF-16 with semicolons and decimal commas": {
    "Ruhe ü.txt": Buffer.from(`\ufeff${CSV.replaceAll(",", ";").replaceAll(".", ",")}`, "utf16le"),
  },
  OpenSignals: {
    "plux.txt": `# OpenSignals Text File Format\n# ${JSON.stringify(OPENSIGNALS)}\n# EndOfHeader\n${lines(({ ecg, bcg }, i) => `${i}\t${ecg}\t${bcg}`)}`,
  },
  LabChart: {
    "chart.txt": `Interval=\t0.004 s\nChannelTitle=\tECG\tBCG\nRange=\t10 V\t10 V\n${lines(({ time_s, ecg, bcg }) => `${time_s}\t${ecg}\t${bcg}`)}`,
  },
  "a file for each channel": {
    "a.csv": `time_s,ecg\n${lines(({ time_s, ecg }) => `${time_s},${ecg}`)}`,
    "b.csv": `time_s,bcg\n${lines(({ time_s, bcg }) => `${time_s},${bcg}`)}`,
  },
  WFDB: {
    "r.dat": Int16Array.from(
      SAMPLES.flatMap(({ ecg, bcg }) => [ecg, bcg]),
      (value) => Math.round(1e4 * value),
    ).buffer,
    "r.hea": `r 2 250 ${SAMPLES.length}\nr.dat 16 10000 16 0 0 0 0 ECG\nr.dat 16 10000 16 0 0 0 0 BCG\n`,
  },
};

for (const [format, files] of Object.entries(FORMATS)) {
  test(`${format} gives the native estimator's beats`, async (t) => {
    const space = await openMonitor(t);
    await click(space.page, "Record");
    await drop(space.page, files);
    await assertPlaysTheRecording(space);
  });
}

test("the user is asked for channels and rate, and names stay text", async (t) => {
  const space = await openMonitor(t);
  const { page, file } = space;
  writeFileSync(file("<i>.csv"), `<b>one,two\n${lines(({ ecg, bcg }) => `${bcg},${ecg}`)}`);
  await click(page, "Record");
  const chooser = page.waitForEvent("filechooser");
  await click(page, "Open a recording");
  await (await chooser).setFiles(file("<i>.csv"));
  await page.locator("#choice-ecg").selectOption("2: two");
  await page.getByLabel("Second channel").selectOption("1: <b>one");
  await click(page, "Play");
  assert.ok(await button(page, "Play").isVisible(), "the rate is required");
  await page.getByLabel("Sampling rate").fill("250");
  await snapshot(page, "choice");
  await click(page, "Play");
  await assertPlaysTheRecording(space);
  assert.equal(await page.locator("b, i").count(), 0);
  const saved = rowsOf(await save(page, "Save samples", file("saved.csv")));
  SAMPLES.forEach(({ ecg }, i) => assertNear(saved[i].ecg, ecg, 1e-6));
});

test("a file that cannot be read is refused in the library's words", async (t) => {
  const { page, pep, file } = await openMonitor(t);
  const broken = {
    "empty.csv": "",
    "ragged.csv": CSV.replace("\n0.400,", "\n0.400,oops,"),
    "plux.txt": "# OpenSignals Text File Format\n# {\n# EndOfHeader\n1\t2\n",
  };
  for (const [name, content] of Object.entries(broken)) {
    writeFileSync(file(name), content);
    await drop(page, { [name]: content });
    await until(page, "#messages", name);
    const message = await text(page, "#messages li:last-child");
    assert.throws(
      () => pep("analyze", name),
      ({ stderr }) => stderr.includes(message),
    );
  }
  await drop(page, { "cut.gz": gzipSync(CSV).subarray(0, 999) });
  await until(page, "#messages", "cut.gz: the gzip data is damaged");
  await drop(page, { "night.edf": `${"0".padEnd(168)}01.03.24`.padEnd(512) });
  await until(page, "#messages", "night.edf: the EDF header's 'number of signals'");
  await snapshot(page, "error");
  await click(page, "Simulate");
  await until(page, "#state", "Simulation: playing");
  assert.ok(await page.locator("#messages").isHidden());
});

test("the slider seeks by keyboard and by mouse, and the samples keep their place", async (t) => {
  const { page, file } = await openMonitor(t);
  await drop(page, { "rest.csv": CSV });
  const slider = page.getByRole("slider", { name: "Place" });
  const lengthS = SAMPLES.length / 250;
  await until(page, "#seek-text", /of \d:\d\d/);
  assertNear(Number(await slider.getAttribute("max")), lengthS, 0.01);

  await slider.press("End");
  await until(page, "#state", "played to the end");
  await page.getByLabel("Speed").selectOption("100");
  await click(page, "Record");
  const fromS = Number(await slider.inputValue()) - 5;
  await slider.press("ArrowLeft");
  const saved = rowsOf(await save(page, "Save samples", file("end.csv")));
  const expected = SAMPLES.slice(250 * fromS);
  assert.equal(saved.length, expected.length);
  expected.forEach(({ ecg }, i) => assertNear(saved[i].ecg, ecg, 1e-6));

  await click(page, "Record");
  await page.getByLabel("Speed").selectOption("1");
  await slider.click(); // in its middle
  await until(page, "#state", "playing");
  await page.getByRole("button", { name: "Stop" }).click();
  assert.ok(Number(await slider.inputValue()) >= lengthS / 2 - 5);
  await click(page, "Simulate");
  await slider.waitFor({ state: "hidden" });
});

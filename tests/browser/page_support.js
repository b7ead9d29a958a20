// What the tests of the page's Analyse tab share.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import path from "node:path";

import { built, button, click, save } from "./monitor_support.js";
import { ROOT, workspace } from "./support.js";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** Opens pep.html alone in a folder, offline; a request or an error fails the test. */
export async function openPage(t, options) {
  const space = workspace(t);
  copyFileSync(built("pep.html"), space.file("pep.html"));
  const page = await space.open("pep.html", options);
  const idle = () => page.locator("#working").waitFor({ state: "hidden", timeout: 120_000 });
  return {
    ...space,
    page,
    idle,
    read: (name) => readFileSync(space.file(name), "utf8"),
    /** Runs a call of the command, given as one string. */
    call: (words) => space.pep(...words.split(" ")),
    /** Runs Python in the folder, with the writers of the command's tests at hand. */
    python: (script) =>
      execFileSync(PYTHON, ["-B", "-c", script], {
        cwd: space.file(""),
        env: { ...process.env, PYTHONPATH: path.join(ROOT, "tests/cli") },
      }),
    async add(...names) {
      await page.setInputFiles("#chosen-files", names.map(space.file));
      await idle();
    },
    async run() {
      await click(page, "Run the analysis");
      await idle();
    },
    /** The content of the output with that title. */
    async download(title) {
      assert.equal(await page.locator("#problem").textContent(), "");
      await button(page, title).click();
      return save(page, "Download", space.file("downloaded"));
    },
  };
}

export const field = (page, name) => page.locator(`#set-${name}`);
export const valuesOf = (page, ...names) =>
  Promise.all(names.map((name) => field(page, name).inputValue()));

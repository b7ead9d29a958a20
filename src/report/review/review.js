// Lets a person check the marks on each ensemble, and save the corrections.
import { Desk } from "./desk.js";
import { counted, part, setText } from "./elements.js";
import { FILE_NAME, Keeping } from "./keeping.js";
import { Ensemble } from "./record.js";
import { Work } from "./work.js";

/** @import { Recording } from "./record.js" */

/** @param {string} word */
const shellWord = (word) =>
  /^[\w./,:=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/**
 * @param {string[]} call
 * @param {boolean} isStudy
 */
function showCommand(call, isStudy) {
  const outputs = isStudy
    ? ["--output", "reviewed"]
    : ["--periods", "reviewed.csv", "--review", "reviewed.html"];
  const words = [...call, "--corrections", FILE_NAME, ...outputs];
  setText(part("#command"), words.map(shellWord).join(" "));
}

/** @param {Recording[]} recordings */
function showLeftOut(recordings) {
  const count = recordings.reduce((sum, each) => sum + each.periods_left_out, 0);
  part("#left-out").hidden = count === 0;
  setText(part("#left-out"), `Not shown: ${counted(count, "less doubtful period")}.`);
}

function start() {
  const { call, review } = JSON.parse(part("#record").textContent ?? "");
  const isStudy = "recordings" in review;
  /** @type {Recording[]} */
  const recordings = isStudy ? review.recordings : [review];
  const ensembles = recordings.flatMap((recording) =>
    recording.periods.map((period) => new Ensemble(recording, period, isStudy)),
  );
  part(ensembles.length > 0 ? "#review" : "#nothing").hidden = false;
  if (ensembles.length === 0) return;
  showCommand(call, isStudy);
  showLeftOut(recordings);
  const work = new Work(recordings);
  const keeping = new Keeping(work, recordings, ensembles);
  const desk = new Desk(work, ensembles);
  // The same page in another tab: each would otherwise write over the other's work.
  window.addEventListener("storage", () => {
    if (keeping.hasStorage) keeping.takeUp();
    desk.draw();
  });
}

start();

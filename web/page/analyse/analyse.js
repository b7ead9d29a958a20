// The tab that analyses files: joins the list of files, the form and the results to the worker.
import { button, element, input, make, show } from "../dom.js";
import { add, chosenFiles, droppedFiles, files, showFiles } from "./files.js";
import { chosenTask, form, options, resetForm, settings, showProposal, task } from "./form.js";
import { ask, cancel } from "./job.js";
import { hideResults, showResults } from "./results.js";
import { emptyAnswer } from "./types.js";

/** @import { Found } from "./files.js" */

/** Whether the form shows the channels of the present files. */
let isProposed = false;
/** Counts the user's changes, so that a result can tell whether it is still of the form. */
let edits = 0;

/** @param {{ error?: string | null, warnings?: string[] }} outcome */
function showProblems({ error, warnings = [] }) {
  element("problem").textContent = error ?? "";
  element("cautions").replaceChildren(...warnings.map((sentence) => make("li", {}, sentence)));
  show("problem", Boolean(error));
  show("cautions", warnings.length > 0);
}

async function propose() {
  isProposed = false;
  hideResults();
  showProblems({});
  showFiles(propose);
  if (files.size === 0) return void clear();
  const open = [...files.values()].map((each) => ({
    ...each,
    role: each.isChosen ? each.role : "",
  }));
  const answer = await ask(
    { action: "propose", task: chosenTask(), files: open, settings: [], options: options() },
    "Reading the channels",
  );
  if (!answer) return;
  for (const each of files.values()) each.role = answer.roles.get(each.path) ?? each.role;
  showFiles(propose);
  showProposal(answer);
  showProblems(answer);
  isProposed = !answer.error;
  return answer;
}

/** An option such as --delimiter may now open the files. A study goes on without its first. */
async function submit() {
  if (isProposed || ((await propose())?.error && task() === "batch")) run();
}

/** @param {string} [view] the name of the output to show, in place of the summary */
async function run(view) {
  const editsBefore = edits;
  showProblems({});
  const answer = await ask(
    {
      action: "run",
      task: task(),
      files: [...files.values()],
      settings: settings(),
      options: options(),
    },
    "Analysing",
  );
  if (!answer) return;
  if (answer.error) {
    hideResults();
    showProblems(answer);
    return element("problem").scrollIntoView({ block: "nearest" });
  }
  // With them, the archive holds what reproduces the review.
  for (const { role, file } of files.values())
    if (role === "corrections")
      answer.outputs.push({ name: "corrections.json", title: null, content: file });
  showResults(answer, view, applyCorrections);
  show("outdated", edits !== editsBefore);
}

/** @type {(name: string, text: string, view: string) => void} */
function applyCorrections(name, text, view) {
  for (const { path, role } of files.values()) if (role === "corrections") files.delete(path);
  files.set(name, { path: name, file: new Blob([text]), role: "corrections", isChosen: false });
  showFiles(propose);
  show("outdated", true);
  run(view);
}

function clear() {
  cancel();
  files.clear();
  showFiles(propose);
  resetForm();
  showProposal(emptyAnswer());
  showProblems({});
  hideResults();
  button("choose-files").focus();
}

/** @param {Found[]} found */
function addFiles(found) {
  if (found.length === 0) return;
  add(found);
  propose();
}

/** @param {DataTransfer} transfer */
export function addDropped(transfer) {
  droppedFiles(transfer).then(addFiles, (error) =>
    showProblems({ error: `The folder cannot be read (${error.name}). Try Add a folder.` }),
  );
}

for (const kind of ["files", "folder"]) {
  const chooser = input(`chosen-${kind}`);
  button(`choose-${kind}`).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    addFiles(chosenFiles(chooser.files ?? []));
    chooser.value = ""; // so that the same file can be chosen again
  });
}
button("clear").addEventListener("click", clear);
element("set-task").addEventListener("change", propose);
form.addEventListener("input", () => {
  edits++;
  show("outdated", true);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
showProposal(emptyAnswer());

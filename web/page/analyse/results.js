// Shows a result's summary, pages and tables, and saves them as files.
import { button, download, element, make, select, show, write } from "../dom.js";
import { paint } from "../theme.js";
import { tableOf } from "./table.js";
import { zipOf } from "./zip.js";

/** @import { Answer, Output } from "./types.js" */
/** @typedef {(name: string, text: string, view: string) => void} OnCorrections */

const SUMMARY = "summary.txt";

/** @type {Output[]} */
let outputs = [];
/** @type {Output | undefined} */
let inView;
/** The titled views stay once they are made, and with them a review's work. */
let views = /** @type {Map<Output, HTMLElement>} */ (new Map());
/** @type {OnCorrections} */
let onCorrections = () => {};

/** The study's page links to its neighbours by their names. @param {MouseEvent} event */
function followLink(event) {
  const target = /** @type {Element} */ (event.target).closest("a[href]:not([download])");
  if (!target) return;
  event.preventDefault();
  showOutput(decodeURIComponent(target.getAttribute("href") ?? ""));
}

/** @type {(name: string, html: string) => HTMLElement} */
function frameOf(name, html) {
  const frame = make("iframe", { title: name, srcdoc: html });
  frame.toggleAttribute("data-applies");
  frame.addEventListener("corrections", (event) => {
    const { detail } = /** @type {CustomEvent} */ (event);
    download(new Blob([detail.text]), detail.name);
    onCorrections(detail.name, detail.text, name);
  });
  frame.addEventListener("load", () => {
    if (!frame.contentDocument) return;
    paint(frame.contentDocument);
    frame.contentDocument.addEventListener("click", followLink);
  });
  return frame;
}

/** @param {Output} output */
async function contentOf({ name, content }) {
  if (name.endsWith(".csv")) return tableOf(content, name);
  const text = await content.text();
  return name.endsWith(".html") ? frameOf(name, text) : make("pre", { tabIndex: 0 }, text);
}

/** A titled page gets the keyboard, by which the review is worked. @param {HTMLElement} view */
function bringForward(view) {
  element("results").scrollIntoView();
  if (inView?.title) view.querySelector("iframe")?.focus({ preventScroll: true });
}

/** @param {Output} output */
function viewOf(output) {
  const view = element("view").appendChild(make("div", {}));
  contentOf(output).then((content) => {
    view.append(content);
    if (output === inView) bringForward(view);
  });
  return view;
}

/** @param {string} wanted a file's name */
function showOutput(wanted) {
  const output = outputs.find(({ name }) => name === wanted) ?? outputs[0];
  if (!output) return;
  if (inView && !inView.title) {
    views.get(inView)?.remove();
    views.delete(inView);
  }
  inView = output;
  const shown = views.get(output) ?? viewOf(output);
  views.set(output, shown);
  for (const view of views.values()) view.hidden = view !== shown;
  for (const each of element("titles").querySelectorAll("button"))
    each.ariaPressed = String(each.value === output.name);
  select("parts").value = output.title ? "" : output.name;
  button("save").title = output.name;
  show("result-warnings", output.name === SUMMARY && element("result-warnings").hasChildNodes());
  bringForward(shown);
}

export function hideResults() {
  [outputs, inView, views] = [[], undefined, new Map()];
  element("view").replaceChildren();
  show("results", false);
}

/** @type {(answer: Answer, view: string | undefined, apply: OnCorrections) => void} */
export function showResults({ summary, warnings, outputs: made }, view, apply) {
  hideResults();
  const lines = warnings.map((sentence) => `Warning: ${sentence}\n`);
  outputs = [{ name: SUMMARY, title: "Summary", content: new Blob([...lines, summary]) }, ...made];
  onCorrections = apply;
  views.set(
    /** @type {Output} */ (outputs[0]),
    element("view").appendChild(make("pre", { id: "summary", tabIndex: 0 }, summary)),
  );
  element("result-warnings").replaceChildren(...warnings.map((each) => make("li", {}, each)));
  const titled = outputs.filter(({ title }) => title);
  element("titles").replaceChildren(
    ...titled.map(({ name, title }) =>
      make("button", { value: name, onclick: () => showOutput(name) }, title ?? ""),
    ),
  );
  const parts = outputs.filter(({ title }) => !title).map(({ name }) => new Option(name, name));
  select("parts").replaceChildren(new Option("One recording…", ""), ...parts);
  show("parts", parts.length > 0);
  const count = warnings.length;
  write("warning-count", count ? `${count} warning${count > 1 ? "s" : ""}` : "");
  show("results", true);
  element("results").focus({ preventScroll: true });
  showOutput(view ?? SUMMARY);
}

select("parts").addEventListener("change", () => showOutput(select("parts").value));
button("save").addEventListener("click", () => inView && download(inView.content, inView.name));
button("save-all").addEventListener("click", async () =>
  download(await zipOf(outputs), "results.zip"),
);

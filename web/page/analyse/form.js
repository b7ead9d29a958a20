// The settings: filled in as the library proposes, and read back under the command's names.
import { find, input, select, show, write } from "../dom.js";
import { files } from "./files.js";

/** @import { Answer, Channel } from "./types.js" */

export const form = find("request", HTMLFormElement);

/** @type {Record<string, string>} */
let proposed = {};
/** The fields that the user has set, which a new proposal leaves alone. @type {Set<string>} */
const touched = new Set();

/** @param {string} name */
const choice = (name) => select(`set-${name}`);
/** @param {string} name */
const field = (name) => input(`set-${name}`);

/** @param {Channel} channel */
function optionFor({ value, number, name, unit, sensor }) {
  const notes = [sensor, unit].filter(Boolean).join(", ");
  return new Option(`${name || `Column ${number}`}${notes && ` (${notes})`}`, value);
}

/** @type {(name: string, options: HTMLOptionElement[]) => void} */
function fill(name, options) {
  const before = choice(name).value;
  if (!options.some(({ value }) => value === before)) touched.delete(name);
  choice(name).replaceChildren(...options);
  choice(name).value = touched.has(name) ? before : (proposed[name] ?? options[0]?.value ?? "");
}

/** @param {Answer} answer */
export function showProposal({ channels, proposal, summary }) {
  proposed = proposal;
  const all = () => channels.map(optionFor);
  const byName = proposal.task === "batch" ? [new Option("By the names in each file", "")] : [];
  choice("task").value = proposal.task ?? "analyze";
  fill("ecg", [...all(), ...byName]);
  fill("wave", [new Option("None: heartbeats only", ""), ...all()]);
  fill("z0", [new Option("None", ""), ...all()]);
  fill("events", [new Option("The file's markers", "markers"), ...all()]);
  for (const name of ["sensor", "origin"]) fill(name, [...choice(name).options]);
  if (!touched.has("invert")) field("invert").checked = proposal.invert === "yes";
  find("contents", HTMLPreElement).replaceChildren(summary);
  write(
    "contents-title",
    proposal.task === "batch" ? "What the first recording holds" : "What the files hold",
  );
  show("in-doubt", Boolean(proposal.in_doubt));
  show("contents-fold", Boolean(summary));
  showFieldsInUse();
}

/** A field that is out of view is disabled too, and so is neither checked nor read. */
export function showFieldsInUse() {
  const roles = [...files.values()].map(({ role }) => role);
  const hasChannels = choice("wave").length > 1;
  const isNamed = hasChannels && Boolean(choice("ecg").value);
  const sensor = isNamed && choice("wave").value ? choice("sensor").value : null;
  const periods = choice("periods").value;
  const inUse = {
    task: !roles.includes("list") && roles.filter((role) => role === "recording").length > 1,
    fs: Boolean(proposed.lacks_rate),
    ecg: hasChannels,
    wave: isNamed,
    sensor: sensor !== null,
    invert: sensor !== null,
    origin: sensor !== null || (hasChannels && !isNamed),
    z0: sensor === "icg",
    distance: sensor === "icg" || sensor === "impedance",
    periods: hasChannels,
    every: hasChannels && periods === "every",
    events: hasChannels && periods === "events",
    baseline: hasChannels && (periods !== "" || roles.includes("epochs") || roles.includes("list")),
  };
  for (const [name, used] of Object.entries(inUse)) {
    const control = form.querySelector(`#set-${name}`);
    control?.toggleAttribute("disabled", !used);
    control?.closest("label")?.toggleAttribute("hidden", !used);
  }
  field("fs").required = !roles.includes("list"); // which may give each row its own
  const [whole] = choice("periods").options;
  if (whole) whole.text = roles.includes("epochs") ? "At the table's times" : "Whole recording";
}

/** The user's choice, or "" to have it guessed. */
export const chosenTask = () =>
  touched.has("task") && !choice("task").disabled ? choice("task").value : "";

export const task = () => choice("task").value;
export const options = () => field("options").value;

/** @returns {[string, string][]} */
export function settings() {
  const values = new FormData(form);
  /** @param {string} name */
  const value = (name) => String(values.get(name) ?? "").trim();
  /** @type {[string, string][]} */
  const all = [[value("sensor"), value("wave")]];
  for (const name of ["ecg", "fs", "z0", "distance", "every", "events", "baseline"])
    all.push([name, value(name)]);
  // As proposed, these two are left to each file, which may carry its own.
  if (value("origin") !== (proposed.origin ?? "r")) all.push(["origin", value("origin")]);
  const invert = value("invert") || "no";
  if (!field("invert").disabled && invert !== (proposed.invert ?? "no"))
    all.push(["invert", invert]);
  return all.filter(([name, given]) => name && given);
}

export function resetForm() {
  form.reset();
  touched.clear();
}

form.addEventListener("input", ({ target }) => {
  touched.add(/** @type {HTMLInputElement} */ (target).name);
  showFieldsInUse();
});

// The user's files, and the list that shows what each is for.
import { element, make, show, write } from "../dom.js";

/** @import { Given } from "./types.js" */
/** @typedef {[path: string, file: Blob]} Found */

const ROLES = {
  recording: "Recording",
  list: "List of recordings",
  epochs: "Epochs table",
  profile: "Profile",
  corrections: "Corrections",
  listed: "Named in the list",
  other: "Read only if named",
};

/** @type {Map<string, Given & { isChosen: boolean }>} by path; `isChosen` if the user set the role */
export const files = new Map();

/** @param {Found[]} found one with a known path takes the older file's place */
export function add(found) {
  const inOrder = found.toSorted(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  for (const [path, file] of inOrder)
    files.set(path, { role: "", isChosen: false, ...files.get(path), path, file });
}

/** A folder's hidden files are the system's. @param {string} path */
const isVisible = (path) => !path.includes("/.");

/** @type {(list: Iterable<File>) => Found[]} */
export const chosenFiles = (list) =>
  [...list]
    .map((file) => /** @type {Found} */ ([file.webkitRelativePath || file.name, file]))
    .filter(([path]) => isVisible(path));

/** @type {(handle: FileSystemHandle, path: string) => Promise<Found[]>} */
async function filesOfHandle(handle, path) {
  if (!isVisible(path)) return [];
  if (handle instanceof FileSystemFileHandle) return [[path, await handle.getFile()]];
  const found = [];
  for await (const [name, inner] of /** @type {FileSystemDirectoryHandle} */ (handle))
    found.push(...(await filesOfHandle(inner, `${path}/${name}`)));
  return found;
}

/** @type {(entry: FileSystemEntry) => Promise<Found[]>} */
async function filesOfEntry(entry) {
  const path = entry.fullPath.slice(1);
  if (!isVisible(path)) return [];
  if (entry.isFile) {
    const leaf = /** @type {FileSystemFileEntry} */ (entry);
    return [[path, await new Promise((resolve, reject) => leaf.file(resolve, reject))]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return found;
    found.push(...(await Promise.all(some.map(filesOfEntry))).flat());
  }
}

/** @param {DataTransfer} transfer */
export async function droppedFiles({ items }) {
  const found = [...items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return chosenFiles(file ? [file] : []);
    // Chromium reads no entries for a page that is opened from disk, and others have no handles.
    const asked = item.getAsFileSystemHandle?.();
    return asked?.then((handle) => filesOfHandle(handle, entry.name)) ?? filesOfEntry(entry);
  });
  return (await Promise.all(found)).flat();
}

/** @type {(given: Given & { isChosen: boolean }, onChange: () => void) => HTMLElement} */
function rowOf(given, onChange) {
  const roles = Object.entries(ROLES).map(([value, words]) => new Option(words, value));
  const role = make("select", { ariaLabel: `Use of ${given.path}` }, ...roles);
  role.value = given.role;
  role.onchange = () => {
    Object.assign(given, { role: role.value, isChosen: true });
    onChange();
  };
  const remove = make("button", { ariaLabel: `Remove ${given.path}` }, "×");
  const row = make("li", {}, make("span", {}, given.path), role, remove);
  remove.onclick = () => {
    files.delete(given.path);
    onChange();
  };
  return row;
}

/** @param {() => void} onChange the user has changed a role, or removed a file */
export function showFiles(onChange) {
  const list = element("file-list");
  const controls = () => [...list.querySelectorAll("select, button")];
  const focused = controls().findIndex((control) => control === document.activeElement);
  // What stands for the whole study comes first, or it would be lost among the recordings.
  /** @param {Given} given */
  const rank = ({ role }) => ["recording", "listed", "other"].indexOf(role);
  const rows = [...files.values()].toSorted((a, b) => rank(a) - rank(b));
  list.replaceChildren(...rows.map((given) => rowOf(given, onChange)));
  const next = controls()[Math.min(focused, controls().length - 1)];
  if (next instanceof HTMLElement) next.focus();
  const aside = rows.filter(({ role }) => role === "other").length;
  const note = aside > 0 ? `, of which ${aside} read only if named` : "";
  write("file-count", files.size > 1 ? `${files.size} files${note}` : "");
  element("choose-files").classList.toggle("primary", files.size === 0);
  show("invitation", files.size === 0);
  for (const id of ["clear", "setup"]) show(id, files.size > 0);
}

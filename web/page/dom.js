// Finding and filling the page's elements.

const DOWNLOAD_MS = 60_000; // for the browser to take a file over

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${kind.name} "${id}".`);
  return found;
}

/** @param {string} id */
export const element = (id) => find(id, HTMLElement);
/** @param {string} id */
export const button = (id) => find(id, HTMLButtonElement);
/** @param {string} id */
export const input = (id) => find(id, HTMLInputElement);
/** @param {string} id */
export const select = (id) => find(id, HTMLSelectElement);

/** Leaves the same text alone, which a screen reader would repeat. @type {(id: string, text: string) => void} */
export function write(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/** @type {(id: string, shown: boolean) => void} */
export function show(id, shown) {
  element(id).toggleAttribute("hidden", !shown);
}

/** @param {string} id of a toggle button */
export const isPressed = (id) => button(id).getAttribute("aria-pressed") === "true";

/** @type {(id: string, pressed: boolean) => void} */
export const press = (id, pressed) => button(id).setAttribute("aria-pressed", String(pressed));

/** Adds a warning or an error to those in view, once. @param {unknown} problem */
export function complain(problem) {
  const text = problem instanceof Error ? problem.message : String(problem);
  const list = element("messages");
  if ([...list.children].some((item) => item.textContent === text)) return;
  list.append(Object.assign(document.createElement("li"), { textContent: text }));
  show("messages", true);
}

export function clearComplaints() {
  element("messages").replaceChildren();
  show("messages", false);
}

/** Minutes and seconds. @param {number} seconds */
export function clock(seconds) {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/**
 * A new element. Strings among its content stay text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} content
 */
export function make(tag, properties, ...content) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...content);
  return made;
}

/** @type {(content: Blob, name: string) => void} */
export function download(content, name) {
  // Without a type, a browser adds an ending of its own to the name.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

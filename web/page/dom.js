// Finding and filling the page's elements.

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

// Dark or light: as the system has it, until the user says otherwise.
import { input } from "./dom.js";

/** @type {Map<string, string>} */
const colours = new Map();
/** @type {WeakMap<Document, MediaList>} */
const darkMedia = new WeakMap();

/** @param {string} name one of page.css's */
export function colour(name) {
  const value = colours.get(name) ?? getComputedStyle(document.body).getPropertyValue(`--${name}`);
  colours.set(name, value);
  return value;
}

/** Gives this page, or a report in a frame, the chosen colours. @param {Document} page */
export function paint(page) {
  // The reports' dark colours hang on a media query. Rewriting it spares a second copy of them.
  const media =
    darkMedia.get(page) ??
    [...page.styleSheets]
      .flatMap((sheet) => [...sheet.cssRules])
      .map((rule) => /** @type {Partial<CSSMediaRule>} */ (rule).media)
      .find((list) => list?.mediaText.includes("prefers-color-scheme"));
  if (!media) return;
  darkMedia.set(page, media);
  media.mediaText = input("dark").checked ? "screen" : "not all";
}

/** @param {() => void} onChange */
export function setUpTheme(onChange) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @param {boolean} dark */
  function apply(dark) {
    input("dark").checked = dark;
    paint(document);
    for (const { contentDocument } of document.querySelectorAll("iframe"))
      if (contentDocument) paint(contentDocument);
    colours.clear();
    onChange();
  }
  system.addEventListener("change", () => apply(system.matches));
  input("dark").addEventListener("change", () => apply(input("dark").checked));
  apply(system.matches);
}

// Dark or light: as the system has it, until the user says otherwise.
import { input } from "./dom.js";

/** @type {Map<string, string>} */
const colours = new Map();

/** @param {string} name one of page.css's */
export function colour(name) {
  const value = colours.get(name) ?? getComputedStyle(document.body).getPropertyValue(`--${name}`);
  colours.set(name, value);
  return value;
}

/** @param {() => void} onChange */
export function setUpTheme(onChange) {
  // The reports' dark colours hang on a media query. Rewriting it spares a second copy of them.
  const darkRule = [...document.styleSheets]
    .flatMap((sheet) => [...sheet.cssRules])
    .filter((rule) => rule instanceof CSSMediaRule)
    .find((rule) => rule.conditionText.includes("prefers-color-scheme"));
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @param {boolean} dark */
  function apply(dark) {
    input("dark").checked = dark;
    if (darkRule) darkRule.media.mediaText = dark ? "screen" : "not all";
    colours.clear();
    onChange();
  }
  system.addEventListener("change", () => apply(system.matches));
  input("dark").addEventListener("change", () => apply(input("dark").checked));
  apply(system.matches);
}

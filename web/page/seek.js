// The slider that shows a recording's place, and moves it.
import { clock, input, show, write } from "./dom.js";
import { on } from "./library.js";

let placeS = 0;
let isHeld = false;

/** @param {number} seconds */
function label(seconds) {
  const words = `${clock(seconds)} of ${clock(Number(input("seek").max))}`;
  write("seek-text", words);
  input("seek").setAttribute("aria-valuetext", words);
}

/** @param {number} lengthS 0 for a source that cannot seek */
export function showPlace(lengthS) {
  show("seek-field", lengthS > 0);
  input("seek").max = String(lengthS);
  if (isHeld) return;
  input("seek").valueAsNumber = placeS;
  label(placeS);
}

/** @param {(fromS: number) => void} start */
export function setUpSeeking(start) {
  const slider = input("seek");
  let rateHz = NaN;
  on("runStarted", (run) => (rateHz = run.rateHz));
  on("samples", ({ row, count }) => (placeS = (row + count) / rateHz));
  slider.addEventListener("pointerdown", () => (isHeld = true));
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (isHeld = false));
  slider.addEventListener("input", () => label(slider.valueAsNumber));
  slider.addEventListener("change", () => start((placeS = slider.valueAsNumber)));
}

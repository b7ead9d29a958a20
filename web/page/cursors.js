// Two cursors on a paused view, and the differences between them.
import { input, write } from "./dom.js";

/** @import { History } from "./history.js" */

/** Their values are rows, so that an arrow key moves by one sample. */
const sliders = /** @type {const} */ ([input("cursor-a"), input("cursor-b")]);

/** @type {(value: number, digits: number) => string} */
const signed = (value, digits) =>
  Number.isNaN(value)
    ? "unknown"
    : `${value < 0 ? "−" : "+"}${Number(Math.abs(value).toPrecision(digits))}`;

/** Spreads the cursors over the view. @type {(history: History, window: import("./chart.js").Range) => void} */
export function placeCursors({ run, end }, window) {
  const [first, last] = [Math.round(window.min * run.rateHz), end - 1];
  sliders.forEach((slider, i) => {
    Object.assign(slider, { min: first, max: last, step: 1 });
    slider.valueAsNumber = Math.round(first + ((i + 1) / 3) * (last - first));
  });
}

/** @param {number} row */
export function moveNearerCursor(row) {
  const [a, b] = sliders;
  const nearer = Math.abs(a.valueAsNumber - row) <= Math.abs(b.valueAsNumber - row) ? a : b;
  nearer.valueAsNumber = Math.round(row);
}

/** Shows the differences, and gives the cursors' times. @param {History} history */
export function readCursors(history) {
  const { rateHz, channels, sensor } = history.run;
  const [a, b] = [sliders[0].valueAsNumber, sliders[1].valueAsNumber];
  const heights = channels.map((channel) => {
    const name = channel === "ecg" ? "ECG" : sensor.toUpperCase();
    return `${name} ${signed(history.at(channel, b) - history.at(channel, a), 4)}`;
  });
  write(
    "difference",
    [`From A to B: ${signed(((b - a) / rateHz) * 1000, 6)} ms`, ...heights].join(" · "),
  );
  for (const slider of sliders)
    slider.ariaValueText = `${(slider.valueAsNumber / rateHz).toFixed(4)} s`;
  return [a / rateHz, b / rateHz];
}

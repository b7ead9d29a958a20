// The charts together: what they show, and when they are drawn.
import { moveNearerCursor, placeCursors, readCursors } from "./cursors.js";
import { button, element, isPressed, press, select, show, write } from "./dom.js";
import { History } from "./history.js";
import { on } from "./library.js";
import { Strip } from "./strip.js";
import { drawTiming } from "./timing.js";

/** @type {History | undefined} */
let live;
/** What is in view during a pause, while the run goes on. @type {History | undefined} */
let paused;
let frameIsDue = false;
let timingIsStale = false;

const strips = { ecg: new Strip("ecg", point), wave: new Strip("wave", point) };

/** @param {number} timeS */
function point(timeS) {
  if (!paused || !isPressed("cursors")) return;
  moveNearerCursor(timeS * paused.run.rateHz);
  requestFrame();
}

/** @param {History} history */
function windowOf({ endS }) {
  const spanS = Number(select("span").value);
  return { min: Math.max(0, endS - spanS), max: Math.max(spanS, endS) };
}

function drawFrame() {
  frameIsDue = false;
  const history = paused ?? live;
  if (!history) return;
  const cursorsS = isPressed("cursors") ? readCursors(history) : [];
  const scene = {
    history,
    window: windowOf(history),
    zoom: Number(select("zoom").value),
    cursorsS,
  };
  for (const channel of history.run.channels) strips[channel].draw(scene);
  if (timingIsStale) drawTiming(history);
  timingIsStale = false;
}

function requestFrame() {
  if (!frameIsDue) requestAnimationFrame(drawFrame);
  frameIsDue = true;
}

export function redraw() {
  timingIsStale = true;
  requestFrame();
}

/** Cursors need a pause. @type {(pause: boolean, cursors: boolean) => void} */
function hold(pause, cursors) {
  paused = pause ? (paused ?? live?.frozen()) : undefined;
  press("pause", pause);
  press("cursors", cursors);
  show("cursor-panel", cursors);
  if (paused) placeCursors(paused, windowOf(paused));
  redraw();
}

/** @param {import("./types.js").Run} run */
function beginRun(run) {
  live = new History(run);
  hold(false, false);
  show("ecg-panel", run.channels.includes("ecg"));
  show("wave-panel", run.channels.includes("wave"));
  show("timing", run.channels.length === 2 && !run.problem);
  write("wave-title", run.sensor.toUpperCase());
}

export function setUpScope() {
  on("runStarted", beginRun);
  on("samples", (block) => {
    live?.addSamples(block);
    if (!paused) requestFrame();
  });
  on("beat", (beat) => {
    live?.addBeat(beat);
    if (!paused) redraw();
  });
  on("template", (template) => live && (live.template = template));
  button("pause").addEventListener("click", () => hold(!isPressed("pause"), false));
  button("cursors").addEventListener("click", () => hold(true, !isPressed("cursors")));
  select("span").addEventListener("change", () => hold(isPressed("pause"), isPressed("cursors")));
  select("zoom").addEventListener("change", requestFrame);
  element("cursor-panel").addEventListener("input", requestFrame);
  new ResizeObserver(redraw).observe(element("live"));
}

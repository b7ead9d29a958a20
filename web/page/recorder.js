// Stores samples and beats as they arrive, while "Record" is pressed. Each run is a recording.
import { button, clock, complain, isPressed, press, write } from "./dom.js";
import { native, on, textAt } from "./library.js";
import { showRecordings } from "./recordings.js";
import { append } from "./store.js";

/** @import { Chunk, Entry } from "./store.js" */
/** @import { Beat, Block, DeviceStatus, Run } from "./types.js" */
/** @typedef {{ name: string, device: DeviceStatus | null }} Origin */

const SAVE_MS = 1000; // what a closed tab can lose

class Recording {
  /** @type {Chunk} */
  #pending = { blocks: [], beats: "" };
  #firstRow;
  #entry;
  #unlock = () => {};

  /**
   * @param {Run} run
   * @param {number} firstRow
   * @param {Origin} origin
   */
  constructor(run, firstRow, { name, device }) {
    this.#firstRow = firstRow;
    /** @type {Entry} */
    const entry = {
      id: crypto.getRandomValues(new Uint32Array(4)).join("-"),
      started: Date.now(),
      source: name,
      run,
      device,
      beatsHeader: run.problem ? "" : textAt(native.table_header()),
      rows: 0,
      chunks: 0,
      finished: false,
    };
    this.#entry = entry;
    // The lock ends with the tab, which is how others tell a live recording from an abandoned one.
    const ended = new Promise((resolve) => (this.#unlock = () => resolve(null)));
    navigator.locks?.request(entry.id, () => ended);
    this.savedAt = performance.now();
  }

  get seconds() {
    return this.#entry.rows / this.#entry.run.rateHz;
  }

  /** @param {Block} block */
  addSamples(block) {
    const row = block.row - this.#firstRow;
    this.#pending.blocks.push({ ...block, row });
    this.#entry.rows = row + block.count;
  }

  /** @param {Beat} beat the library's latest */
  addBeat({ timeS }) {
    const zeroS = this.#firstRow / this.#entry.run.rateHz;
    if (timeS >= zeroS) this.#pending.beats += textAt(native.table_row(zeroS));
  }

  /** @param {boolean} finished */
  async save(finished) {
    const chunk = this.#pending;
    this.#pending = { blocks: [], beats: "" };
    this.savedAt = performance.now();
    this.#entry.chunks++;
    await append({ ...this.#entry, finished }, chunk).finally(() => finished && this.#unlock());
  }
}

/** @type {Recording | undefined} */
let recording;

/** @param {Error | null} error */
function giveUp(error) {
  complain(
    `Recording has stopped: the browser cannot store it (${error?.message || error?.name}).`,
  );
  press("record", false);
  finish();
}

function finish() {
  recording?.save(true).catch(giveUp).then(showRecordings);
  recording = undefined;
  write("record", "Record");
}

/** Called by data and by a timer: a hidden tab lacks the one, and a dropped link the other. */
function saveIfDue() {
  if (!recording || performance.now() - recording.savedAt < SAVE_MS) return;
  write("record", `Recording ${clock(recording.seconds)}`);
  recording.save(false).catch(giveUp);
}

/** @param {() => Origin} origin */
export function setUpRecorder(origin) {
  /** @type {Run} */
  let run;
  on("runStarted", (started) => (run = started));
  on("runEnded", finish);
  on("samples", (block) => {
    if (isPressed("record")) recording ??= new Recording(run, block.row, origin());
    recording?.addSamples(block);
    saveIfDue();
  });
  on("beat", (beat) => recording?.addBeat(beat));
  setInterval(saveIfDue, SAVE_MS);
  addEventListener("pagehide", () => recording?.save(false));
  button("record").addEventListener("click", () => {
    press("record", !isPressed("record"));
    finish();
  });
}

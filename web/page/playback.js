// Dropped files as a source. The library reads them; this only hands over their bytes.
import { lend, mount, native, on, problemAt } from "./library.js";
import { Player } from "./player.js";

/** @import { Channel } from "./types.js" */
/** @typedef {{ ecg: number, wave: number, rateHz: number }} Selection a wave of -1 is none; a rate of 0 the file's */

/** @param {File[]} files */
export async function load(files) {
  /** @type {Map<string, ArrayBuffer>} */
  const contents = new Map();
  for (const file of files) {
    if (contents.has(file.name)) throw new Error(`${file.name}: two files have this name`);
    const content = await file.arrayBuffer().catch((error) => {
      throw new Error(`${file.name}: ${error.message}`);
    });
    contents.set(file.name, content);
  }
  return contents;
}

export class Playback extends Player {
  /** @type {Channel[]} */
  channels = [];
  /** @type {import("./choice.js").Guess} */
  guess = { choice: { ecg: 0, wave: -1, sensor: "bcg", rateHz: 0 }, certain: false };
  /** @type {Selection} */
  selection = { ecg: 0, wave: -1, rateHz: 0 };
  lengthS = 0;
  #open;

  /**
   * Fails with the library's message if the files are no recording.
   * @param {Map<string, ArrayBuffer>} files
   */
  constructor(files) {
    // A WFDB or BrainVision header names other files, which are then no recordings of their own.
    const hasHeader = [...files.keys()].some((name) => /\.(hea|vhdr)$/.test(name));
    const named = /\.(dat|eeg|vmrk)$/;
    const names = [...files.keys()].filter((name) => !(hasHeader && named.test(name)));
    /** @param {number} rateHz */
    const open = (rateHz) =>
      problemAt(
        lend(names.join("\0"), (paths) => native.playback_open(paths, names.length, rateHz)),
      );
    const release = () => {
      native.playback_close();
      mount(new Map());
    };
    super(names.join(", "), {
      rewind: (toS) =>
        open(this.selection.rateHz) ??
        problemAt(native.playback_start(this.selection.ecg, this.selection.wave, toS)),
      advance: (seconds) => problemAt(native.playback_advance(seconds)),
      release,
    });

    this.#open = open;
    const listing = new AbortController();
    on("channel", (channel) => this.channels.push(channel), listing.signal);
    on("guess", (guess) => (this.guess = guess), listing.signal);
    mount(files);
    const problem = open(0);
    listing.abort();
    if (problem) {
      release();
      throw new Error(problem);
    }
  }

  /** To be followed by start(). @param {Selection} selection */
  choose(selection) {
    this.selection = selection;
    this.lengthS = this.#open(selection.rateHz) ? 0 : native.playback_length(selection.ecg);
  }
}

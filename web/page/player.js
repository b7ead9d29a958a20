// A source that the page paces: the simulation, or a recording.
import { complain, select } from "./dom.js";
import { native, problemAt } from "./library.js";

/** @import { Source } from "./types.js" */

const TICK_MS = 16;
const LONGEST_STEP_S = 5; // of signal at a time, so that a tab that slept does not then hang

/**
 * @typedef {object} Reel
 * @property {(toS: number) => string | null} rewind gives the problem, if any
 * @property {(seconds: number) => string | null} advance gives "" at the end, or the problem
 * @property {() => void} [release]
 */

/** @implements {Source} */
export class Player {
  running = false;
  state = "stopped";
  #reel;
  #timer = 0;

  /**
   * @param {string} name
   * @param {Reel} reel
   */
  constructor(name, reel) {
    this.name = name;
    this.#reel = reel;
  }

  start(fromS = 0) {
    this.stop();
    const problem = this.#reel.rewind(fromS);
    if (problem) return this.#end(problem);
    this.running = true;
    this.state = "playing";
    let before = performance.now();
    this.#timer = setInterval(() => {
      const now = performance.now();
      const seconds = ((now - before) / 1000) * Number(select("speed").value);
      before = now;
      const outcome = this.#reel.advance(Math.min(seconds, LONGEST_STEP_S));
      if (outcome !== null) this.#end(outcome);
    }, TICK_MS);
  }

  stop() {
    clearInterval(this.#timer);
    native.engine_finish();
    this.running = false;
    this.state = "stopped";
  }

  close() {
    this.stop();
    this.#reel.release?.();
  }

  /** @param {string} problem empty at a regular end */
  #end(problem) {
    this.stop();
    this.state = problem ? "stopped by an error" : "played to the end";
    if (problem) complain(problem);
  }
}

export function simulation() {
  return new Player("Simulation", {
    rewind: () => problemAt(native.simulation_start()),
    advance(seconds) {
      native.simulation_advance(seconds);
      return null;
    },
  });
}

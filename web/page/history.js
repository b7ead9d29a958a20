// The recent past of a run, in bounded memory: what the charts draw.

/** @import { Beat, Block, ChannelName, Run, Template } from "./types.js" */

const SAMPLES_KEPT_S = 30; // the longest time scale
const MOST_ROWS = 300_000; // that time at the highest rate
export const BEATS_KEPT_S = 600;

export class History {
  /** One past the newest row. */
  end = 0;
  /** @type {Beat[]} */
  beats = [];
  /** @type {Template | null} */
  template = null;

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.capacity = Math.min(Math.ceil(SAMPLES_KEPT_S * run.rateHz) + 1, MOST_ROWS);
    this.rings = { ecg: new Float32Array(this.capacity), wave: new Float32Array(this.capacity) };
  }

  get endS() {
    return this.end / this.run.rateHz;
  }

  get start() {
    return Math.max(0, this.end - this.capacity);
  }

  /** @param {Block} block */
  addSamples(block) {
    const end = block.row + block.count;
    for (const channel of this.run.channels) {
      const [ring, samples] = [this.rings[channel], block[channel]];
      for (let row = Math.max(this.end, end - this.capacity); row < end; row++) {
        ring[row % this.capacity] = row < block.row ? NaN : (samples?.[row - block.row] ?? NaN);
      }
    }
    this.end = end;
  }

  /** @param {Beat} beat */
  addBeat(beat) {
    this.beats = [...this.beats.filter(({ timeS }) => timeS > beat.timeS - BEATS_KEPT_S), beat];
  }

  /** NaN where there is no sample. @type {(channel: ChannelName, row: number) => number} */
  at(channel, row) {
    const kept = row >= this.start && row < this.end;
    return kept ? (this.rings[channel][row % this.capacity] ?? NaN) : NaN;
  }

  /**
   * Points for a chart: each stretch's lowest and highest sample, in their order, or null for one
   * that lacks any. Stretches start at fixed rows, so that a scrolling line does not shimmer.
   * @param {ChannelName} channel
   * @param {number} from row
   * @param {number} stride rows in a stretch
   * @returns {[number[], (number | null)[]]}
   */
  outline(channel, from, stride) {
    /** @type {[number[], (number | null)[]]} */
    const [times, values] = [[], []];
    const { capacity, end } = this;
    const ring = this.rings[channel];
    const start = Math.ceil(Math.max(from, this.start) / stride) * stride;
    for (let first = start; first < end; first += stride) {
      const last = Math.min(first + stride, end) - 1;
      let lowRow = first,
        highRow = first,
        low = Infinity,
        high = -Infinity,
        whole = true;
      for (let row = first; row <= last; row++) {
        const value = ring[row % capacity] ?? NaN;
        whole &&= Number.isFinite(value);
        lowRow = value < low ? row : lowRow;
        highRow = value > high ? row : highRow;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      const rises = lowRow < highRow;
      times.push(
        Math.min(lowRow, highRow) / this.run.rateHz,
        Math.max(lowRow, highRow) / this.run.rateHz,
      );
      if (whole) values.push(rises ? low : high, rises ? high : low);
      else values.push(null, null);
    }
    return [times, values];
  }

  /** A copy that no longer changes. */
  frozen() {
    const { end, beats, template, rings } = this;
    return Object.assign(new History(this.run), {
      end,
      beats,
      template,
      rings: structuredClone(rings),
    });
  }
}

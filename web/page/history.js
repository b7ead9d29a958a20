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
    for (
      let first = Math.ceil(Math.max(from, this.start) / stride) * stride;
      first < this.end;
      first += stride
    ) {
      let [lowRow, highRow, low, high, whole] = [first, first, Infinity, -Infinity, true];
      for (let row = first; row < Math.min(first + stride, this.end); row++) {
        const value = this.at(channel, row);
        whole &&= Number.isFinite(value);
        if (value < low) [low, lowRow] = [value, row];
        if (value > high) [high, highRow] = [value, row];
      }
      for (const row of lowRow === highRow
        ? [lowRow]
        : [Math.min(lowRow, highRow), Math.max(lowRow, highRow)]) {
        times.push(row / this.run.rateHz);
        values.push(whole ? this.at(channel, row) : null);
      }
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

// One channel's scrolling chart, with its beats, gaps and cursors.
import {
  LANDMARKS,
  createChart,
  drawBand,
  drawMark,
  drawText,
  line,
  plot,
  rangeOf,
} from "./chart.js";

/** @import uPlot from "uplot" */
/** @import { Range } from "./chart.js" */
/** @import { History } from "./history.js" */
/** @typedef {{ history: History, window: Range, zoom: number, cursorsS: number[] }} Scene */

const LABEL_PX = 44; // marks closer than this on average go without words

/** @param {uPlot} chart */
function drawGaps(chart) {
  const [times, values = []] = chart.data;
  for (let i = 0; i < times.length; i++) {
    if (values[i] !== null) continue;
    const from = times[Math.max(0, i - 1)] ?? NaN;
    while (i < times.length - 1 && values[i] === null) i++;
    const to = times[i] ?? NaN;
    drawBand(chart, from, to, "orange", 0.18);
    drawText(chart, (from + to) / 2, chart.bbox.top + chart.bbox.height, "gap", "orange");
  }
}

export class Strip {
  #channel;
  #chart;
  /** @type {Scene | undefined} */
  #scene;
  /** @type {Range} */
  #fit = { min: 0, max: 0 };

  /**
   * @param {import("./types.js").ChannelName} channel
   * @param {(timeS: number) => void} onPoint the user presses or drags there
   */
  constructor(channel, onPoint) {
    this.#channel = channel;
    this.#chart = createChart(`${channel}-chart`, {
      // A line of one pixel needs no outline, and is much cheaper to draw than a wider one.
      series: [line(channel === "ecg" ? "green" : "blue", 1)],
      x: { values: (_, ticks) => ticks.map((tick) => `${Number(tick.toFixed(2))} s`) },
      y: { values: (_, ticks) => ticks.map((tick) => String(Number(tick.toPrecision(6)))) },
      overlay: (chart) => this.#overlay(chart),
    });
    /** @param {PointerEvent} event */
    const point = ({ buttons, offsetX }) => buttons && onPoint(this.#chart.posToVal(offsetX, "x"));
    this.#chart.over.addEventListener("pointerdown", point);
    this.#chart.over.addEventListener("pointermove", point);
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { history, window, zoom } = scene;
    const { rateHz } = history.run;
    const stride = Math.ceil(((window.max - window.min) * rateHz) / this.#chart.width);
    const data = history.outline(this.#channel, window.min * rateHz, stride);
    const { min, max } = this.#steadyRange(data[1]);
    const [middle, half] = [(min + max) / 2, (max - min) / 2 / zoom];
    this.#scene = scene;
    plot(this.#chart, data, window, { min: middle - half, max: middle + half });
  }

  /** The range stays while the signal is inside it and fills half. @param {(number | null)[]} values */
  #steadyRange(values) {
    const [wanted, { min, max }] = [rangeOf(values), this.#fit];
    const slack = (wanted.max - wanted.min) / 12;
    const holds = wanted.min + slack >= min && wanted.max - slack <= max;
    if (!holds || wanted.max - wanted.min < (max - min) / 2) this.#fit = wanted;
    return this.#fit;
  }

  /** @param {uPlot} chart */
  #overlay(chart) {
    if (!this.#scene) return;
    const { history, window, cursorsS } = this.#scene;
    const { rateHz, sensor, skewMs } = history.run;
    const beats = history.beats.filter(({ timeS }) => timeS > window.min - 1);
    const roomy = (beats.length - 2) * LABEL_PX < chart.width;
    /** @type {(timeS: number, label: string) => void} */
    const mark = (timeS, label) =>
      drawMark(
        chart,
        timeS,
        history.at(this.#channel, Math.round(timeS * rateHz)),
        roomy ? label : "",
      );
    drawGaps(chart);
    for (const { timeS, status, landmarkMs } of beats) {
      if (this.#channel === "ecg") mark(timeS, "R");
      else if (status === "ok") mark(timeS + (landmarkMs + skewMs) / 1000, LANDMARKS[sensor]);
      else drawText(chart, timeS, chart.bbox.top, roomy ? status.replace("_", " ") : "×", "orange");
    }
    cursorsS.forEach((timeS, i) => {
      drawBand(chart, timeS, timeS, "pink", 1);
      drawText(chart, timeS, chart.bbox.top + chart.bbox.height, i ? "B   " : "A   ", "pink");
    });
  }
}

// uPlot in the page's look, and the marks that are drawn over it.
import uPlot from "uplot";

import { element } from "./dom.js";
import { colour } from "./theme.js";

export const LANDMARKS = { bcg: "I", scg: "AO", icg: "B" };

const FONT_PX = 12;
const FONT = "system-ui, sans-serif";

/** @type {(more: uPlot.Axis) => uPlot.Axis} */
const axis = (more) => ({
  stroke: () => colour("grey"),
  grid: { stroke: () => colour("grid"), width: 1 },
  ticks: { show: false },
  font: `${FONT_PX}px ${FONT}`,
  ...more,
});

/** @type {(name: string, width?: number) => uPlot.Series} */
export const line = (name, width = 1.5) => ({
  stroke: () => colour(name),
  width,
  pxAlign: 0,
  points: { show: false },
});

/**
 * A chart that fills its element. Its ranges are given with the data, to `plot`.
 * @param {string} id
 * @param {{ series: uPlot.Series[], x?: uPlot.Axis, y?: uPlot.Axis, bands?: uPlot.Band[],
 *   overlay: (chart: uPlot) => void }} look
 */
export function createChart(id, { series, x = {}, y = {}, bands = [], overlay }) {
  const frame = element(id);
  const chart = new uPlot(
    {
      width: 300,
      height: 150,
      padding: [14, 14, 0, y.show === false ? 8 : 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, auto: false }, y: { auto: false } },
      axes: [axis({ size: 24, space: 60, ...x }), axis({ size: 52, space: 26, ...y })],
      series: [{}, ...series],
      bands,
      hooks: { draw: [overlay] },
    },
    [[], ...series.map(() => [])],
    frame,
  );
  new ResizeObserver(() => {
    if (frame.clientWidth) chart.setSize({ width: frame.clientWidth, height: frame.clientHeight });
  }).observe(frame);
  return chart;
}

/** @typedef {{ min: number, max: number }} Range */

/** @type {(chart: uPlot, data: uPlot.AlignedData, x: Range, y: Range) => void} */
export function plot(chart, data, x, y) {
  chart.batch(() => {
    chart.setData(data, false);
    chart.setScale("x", x);
    chart.setScale("y", y);
  });
}

/** What holds the values with some room, and is no less than `least` high. @type {(values: (number | null)[], least?: number) => Range} */
export function rangeOf(values, least = 0) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return { min: 0, max: least || 1 };
  const half = Math.max(0.62 * (high - low), least / 2) || Math.max(1, Math.abs(low) / 100);
  return { min: (low + high) / 2 - half, max: (low + high) / 2 + half };
}

/** @type {(chart: uPlot, x: number) => boolean} */
const inView = ({ scales }, x) => x >= (scales.x?.min ?? NaN) && x <= (scales.x?.max ?? NaN);

/** @type {(chart: uPlot, x: number, top: number, text: string, name: string) => void} */
export function drawText(chart, x, top, text, name) {
  if (!inView(chart, x)) return;
  const { ctx } = chart;
  ctx.save();
  Object.assign(ctx, {
    font: `600 ${FONT_PX * uPlot.pxRatio}px ${FONT}`,
    fillStyle: colour(name),
    textAlign: "center",
    textBaseline: "bottom",
  });
  ctx.fillText(text, chart.valToPos(x, "x", true), top);
  ctx.restore();
}

/** A dot on the line, labelled at the top. @type {(chart: uPlot, x: number, y: number, text: string) => void} */
export function drawMark(chart, x, y, text) {
  const { ctx, bbox } = chart;
  const top = chart.valToPos(y, "y", true);
  drawText(chart, x, bbox.top, text, "ink");
  if (!inView(chart, x) || !(top >= bbox.top && top <= bbox.top + bbox.height)) return;
  ctx.save();
  ctx.fillStyle = colour("ink");
  ctx.beginPath();
  ctx.arc(chart.valToPos(x, "x", true), top, 3 * uPlot.pxRatio, 0, 2 * Math.PI);
  ctx.fill();
  ctx.restore();
}

/** A band of full height, at least a line wide. @type {(chart: uPlot, from: number, to: number, name: string, opacity: number) => void} */
export function drawBand(chart, from, to, name, opacity) {
  const { ctx, bbox } = chart;
  const left = chart.valToPos(from, "x", true);
  ctx.save();
  Object.assign(ctx, { fillStyle: colour(name), globalAlpha: opacity });
  ctx.fillRect(
    left,
    bbox.top,
    Math.max(chart.valToPos(to, "x", true) - left, uPlot.pxRatio),
    bbox.height,
  );
  ctx.restore();
}

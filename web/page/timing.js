// The charts that change once a beat: the trend of PEP, and the template.
import { LANDMARKS, createChart, drawBand, drawText, line, plot, rangeOf } from "./chart.js";
import { clock } from "./dom.js";
import { BEATS_KEPT_S } from "./history.js";
import { colour } from "./theme.js";

/** @import { History } from "./history.js" */

const BLANK_MS = 500; // the axis while there is no template
const DOT_PX = 8;
const SHORTEST_TREND_S = 30;
const LEAST_TREND_MS = 20; // or the noise of a steady PEP would fill the chart

/** @type {History | undefined} */
let shown;

/**
 * Which beats get a dot: all while there is room, and then those that no line reaches.
 * @param {import("uplot")} chart
 */
function dotted({ data: [, values = []], width }) {
  const roomy = values.length * DOT_PX < width;
  /** @param {number} i */
  const isTimed = (i) => typeof values[i] === "number";
  return [...values.keys()].filter(
    (i) => isTimed(i) && (roomy || !(isTimed(i - 1) || isTimed(i + 1))),
  );
}

const trend = createChart("trend-chart", {
  series: [
    {
      ...line("blue"),
      points: { show: false, filter: dotted, size: 3, fill: () => colour("blue") },
    },
    line("blue", 0),
    line("blue", 0),
  ],
  bands: [{ series: [2, 3], fill: () => `${colour("blue")}38` }],
  x: { incrs: [5, 10, 15, 30, 60, 120, 300], values: (_, ticks) => ticks.map(clock) },
  y: {
    values: (_, ticks) => (shown?.beats.some(({ pepMs }) => !Number.isNaN(pepMs)) ? ticks : []),
  },
  overlay(chart) {
    for (const { timeS, status } of shown?.beats ?? []) {
      if (status !== "ok") drawText(chart, timeS, chart.bbox.top, "×", "orange");
    }
  },
});

const template = createChart("template-chart", {
  series: [line("blue", 2)],
  x: { space: 45 },
  y: { show: false },
  overlay(chart) {
    const { top, height } = chart.bbox;
    if (!shown?.template)
      return drawText(chart, BLANK_MS / 2, top + height / 2, "None yet", "grey");
    const { landmarkMs } = shown.template;
    drawBand(chart, landmarkMs, landmarkMs, "ink", 1);
    drawText(chart, landmarkMs, top, LANDMARKS[shown.run.sensor], "ink");
  },
});

/** @param {History} history */
function drawTrend(history) {
  // RR is unknown after a gap, which the line must not bridge.
  const beats = history.beats.flatMap((beat) =>
    Number.isNaN(beat.rrMs) ? [{ ...beat, pepMs: NaN }, beat] : [beat],
  );
  /** @param {number} side of the band, or 0 */
  const edge = (side) =>
    beats.map(({ pepMs, u95Ms }) => (Number.isNaN(pepMs + u95Ms) ? null : pepMs + side * u95Ms));
  const [upper, lower] = [edge(1), edge(-1)];
  const max = Math.max(SHORTEST_TREND_S, (beats.at(-1)?.timeS ?? 0) + 1);
  const times = { min: Math.max(0, max - BEATS_KEPT_S), max };
  plot(
    trend,
    [beats.map(({ timeS }) => timeS), edge(0), upper, lower],
    times,
    rangeOf([...upper, ...lower], LEAST_TREND_MS),
  );
}

/** @param {History} history */
export function drawTiming(history) {
  shown = history;
  drawTrend(history);
  const { samples = [], startMs = 0, stepMs = 0 } = history.template ?? {};
  const times = samples.map((_, i) => startMs + i * stepMs);
  plot(
    template,
    [times, samples],
    { min: startMs, max: times.at(-1) ?? BLANK_MS },
    rangeOf(samples),
  );
}

// The large view of one ensemble, whose marks are sliders.
import { Chart, follow, scale } from "./chart.js";
import { clamp, figure, make, part, setAttributes } from "./elements.js";
import { MARK_ORDER, numbersIn } from "./record.js";

/** @import { Ensemble } from "./record.js" */
/** @import { Work } from "./work.js" */
/** @typedef {(value: number) => number} Scale */

const ZOOMED_MS = 250;
const TOP_PX = 28; // leaves room for the marks' names
const ECG_SHARE = 0.3; // of the height
/** @type {Record<string, string>} */
const WAVE_NAMES = { icg: "dZ/dt", scg: "SCG", bcg: "BCG" };
/** @type {Record<string, number>} Where a mark that the program did not find waits, in ms. */
const USUAL_MS = { q: -40, b: 70, ao: 70, i: 120, c: 150, x: 360 };

export class EnsembleView {
  chart = new Chart(part("#ensemble"), () => this.draw());
  handles = new Map(MARK_ORDER.map((name) => [name, this.makeHandle(name)]));
  /** @type {number | undefined} The middle of the view, if it is zoomed. */
  zoomedAtMs;

  /**
   * @param {Work} work
   * @param {Ensemble[]} all In the order of the record.
   * @param {Ensemble} ensemble
   */
  constructor(work, all, ensemble) {
    this.work = work;
    this.all = all;
    this.ensemble = ensemble;
    this.chosen = ensemble.recording.ejection;
  }

  /** @param {string} name */
  makeHandle(name) {
    const handle = make("div", "mark", make("span", ""));
    setAttributes(handle, { role: "slider", tabindex: 0, "aria-label": name.toUpperCase() });
    handle.onfocus = () => {
      this.chosen = name;
      this.reveal();
    };
    handle.onpointerdown = (press) => {
      const grip = this.placeOf(name) - this.chart.valueAt(press);
      follow(handle, press, (event) => {
        const ms = clamp(this.chart.valueAt(event) + grip, this.chart.low, this.chart.high);
        this.work.moveMark(this.ensemble, name, Math.round(ms), press);
      });
    };
    this.chart.element.append(handle);
    return handle;
  }

  /** @param {Ensemble} ensemble */
  show(ensemble) {
    this.ensemble = ensemble;
    this.chosen = ensemble.recording.ejection;
    if (this.zoomedAtMs !== undefined) this.zoomedAtMs = this.placeOf(this.chosen);
  }

  /** @param {string} name */
  placeOf(name) {
    const ms = this.work.places(this.ensemble)(name);
    const { low, high } = this.work.room(this.ensemble, name);
    return Number.isNaN(ms) ? clamp(USUAL_MS[name] ?? 0, low, high) : ms;
  }

  focus(name = this.chosen) {
    const target = this.ensemble.isEmpty ? this.chart.element : this.handles.get(name);
    target?.focus({ preventScroll: true });
  }

  /** Brings the chosen mark into a zoomed view. */
  reveal() {
    const ms = this.placeOf(this.chosen);
    const isOut = ms < this.chart.low || ms > this.chart.high;
    if (this.zoomedAtMs !== undefined && isOut) this.zoomedAtMs = ms;
    this.draw();
  }

  toggleZoom() {
    this.zoomedAtMs = this.zoomedAtMs === undefined ? this.placeOf(this.chosen) : undefined;
    setAttributes(part("#zoom"), { "aria-pressed": this.zoomedAtMs !== undefined });
    this.draw();
  }

  /** @param {number} ms */
  nudge(ms) {
    this.work.moveMark(this.ensemble, this.chosen, this.placeOf(this.chosen) + ms, this.chosen);
    this.reveal();
  }

  /** The places for the ejection mark that it can reach, with the program's own. */
  candidates() {
    const { period, recording } = this.ensemble;
    const { low, high } = this.work.room(this.ensemble);
    const now = this.work.places(this.ensemble)(recording.ejection);
    return [...period.candidates_ms, period.shown_ms[recording.ejection] ?? NaN]
      .filter((ms) => ms >= low && ms <= high && !(Math.abs(ms - now) < 0.01))
      .sort((a, b) => a - b);
  }

  /** @param {number | undefined} ms */
  pick(ms) {
    const { ejection } = this.ensemble.recording;
    if (ms === undefined) return;
    this.work.moveMark(this.ensemble, ejection, ms);
    this.chosen = ejection;
    this.reveal();
  }

  /** @param {boolean} backwards */
  pickNext(backwards) {
    const now = this.placeOf(this.ensemble.recording.ejection);
    const all = this.candidates();
    if (backwards) this.pick(all.findLast((ms) => ms < now) ?? all.at(-1));
    else this.pick(all.find((ms) => ms > now) ?? all[0]);
  }

  /**
   * @param {number[]} values
   * @param {Scale} y
   */
  points(values, y) {
    const { start_ms, step_ms } = this.ensemble.recording;
    return values.flatMap((value, i) => {
      const ms = start_ms + i * step_ms;
      const isShown = ms >= this.chart.low && ms <= this.chart.high && Number.isFinite(value);
      return isShown ? [`${this.chart.x(ms).toFixed(1)},${y(value).toFixed(1)}`] : [];
    });
  }

  /**
   * A dot on a trace, if that time is in view.
   * @param {string} className
   * @param {number[]} values
   * @param {Scale} y
   * @param {number} ms
   */
  dot(className, values, y, ms, r = 3.5) {
    if (!(ms >= this.chart.low && ms <= this.chart.high)) return undefined;
    const at = (ms - this.ensemble.firstMs) / this.ensemble.recording.step_ms;
    const before = values[Math.floor(at)] ?? 0;
    const value = before + (at % 1) * ((values[Math.ceil(at)] ?? before) - before);
    return this.chart.add("circle", className, { cx: this.chart.x(ms), cy: y(value), r });
  }

  /** @param {number} bottom */
  drawEcg(bottom) {
    const ecg = numbersIn(this.ensemble.period.ecg);
    const y = scale(Math.min(...ecg), Math.max(...ecg), bottom, TOP_PX);
    this.chart.add("polyline", "trace green", { points: this.points(ecg, y).join(" ") });
    this.chart.add("text", "green", { x: 0, y: y(ecg[0] ?? 0) + 4 }, "ECG");
    this.dot("on-trace", ecg, y, this.work.places(this.ensemble)("q"));
  }

  /** @param {Scale} y */
  drawRelatives(y) {
    const shown = this.ensemble
      .relatives(this.all)
      .filter((each) => !each.isEmpty && this.work.verdict(each).decision !== "dropped");
    for (const other of shown) {
      const wave = numbersIn(other.period.wave);
      /** @type {Scale} */
      const within = (value) => clamp(y(value), 0, this.chart.bottom);
      this.chart.add("polyline", "trace behind", { points: this.points(wave, within).join(" ") });
      this.dot("behind", wave, within, this.work.places(other)(other.recording.ejection), 2.5);
    }
    return shown.length;
  }

  /** @param {number} top */
  drawWave(top) {
    const { chart, ensemble } = this;
    const wave = numbersIn(ensemble.period.wave);
    const sd = numbersIn(ensemble.period.wave_sd);
    const [least, most] = [Math.min(...wave), Math.max(...wave)];
    const air = 0.12 * (most - least);
    const y = scale(least - air, most + air, chart.bottom, top);
    /** @param {number} sign */
    const edge = (sign) =>
      this.points(
        wave.map((value, i) => clamp(value + sign * (sd[i] ?? 0), least - air, most + air)),
        y,
      );
    chart.add("polygon", "spread blue", { points: [...edge(1), ...edge(-1).reverse()].join(" ") });
    const behind = this.drawRelatives(y);
    chart.add("polyline", "trace blue", { points: this.points(wave, y).join(" ") });
    chart.add("text", "blue", { x: 0, y: y(wave[0] ?? 0) }, WAVE_NAMES[ensemble.recording.sensor]);
    for (const name of ensemble.markNames.filter((each) => each !== "q"))
      this.dot("on-trace", wave, y, this.work.places(ensemble)(name));
    for (const ms of this.candidates())
      this.dot("candidate", wave, y, ms, 6)?.addEventListener("click", () => {
        this.pick(ms);
        this.focus();
      });
    this.drawLegend(behind > 0);
  }

  /** @param {boolean} hasRelatives */
  drawLegend(hasRelatives) {
    const words = [
      "band: \u00B11 SD",
      hasRelatives && "grey: other periods",
      this.candidates().length > 0 && "rings: other waves",
    ];
    const place = { x: this.chart.right - 4, y: this.chart.bottom - 6 };
    this.chart.add("text", "end", place, words.filter(Boolean).join("; "));
  }

  drawHandles() {
    const { chart, ensemble, work } = this;
    for (const [name, handle] of this.handles) {
      handle.hidden = ensemble.isEmpty || !ensemble.markNames.includes(name);
      if (handle.hidden) continue;
      const ms = this.placeOf(name);
      const isMissing = Number.isNaN(work.places(ensemble)(name));
      const { low, high } = work.room(ensemble, name);
      handle.style.left = `${chart.x(clamp(ms, chart.low, chart.high))}px`;
      handle.classList.toggle("chosen", name === this.chosen);
      handle.classList.toggle("missing", isMissing);
      handle.classList.toggle("outside", ms < chart.low || ms > chart.high);
      handle.firstElementChild?.replaceChildren(name.toUpperCase(), isMissing ? "?" : "");
      setAttributes(handle, {
        "aria-valuenow": ms,
        "aria-valuemin": low,
        "aria-valuemax": high,
        "aria-valuetext": isMissing ? "not placed" : `${figure(ms, 1)} ms after R`,
      });
    }
  }

  draw() {
    const { chart, ensemble, zoomedAtMs } = this;
    const { firstMs, lastMs } = ensemble;
    if (zoomedAtMs === undefined) chart.begin(firstMs, lastMs, "ms");
    else {
      const low = clamp(zoomedAtMs - ZOOMED_MS / 2, firstMs, lastMs - ZOOMED_MS);
      chart.begin(low, low + ZOOMED_MS, "ms");
    }
    chart.element.classList.toggle("dropped", this.work.verdict(ensemble).decision === "dropped");
    if (ensemble.isEmpty) {
      const middle = { x: (chart.left + chart.right) / 2, y: chart.bottom / 2 };
      chart.add("text", "tick", middle, "No sound beat to average");
    } else {
      this.drawEcg(ECG_SHARE * chart.bottom);
      this.drawWave(ECG_SHARE * chart.bottom);
    }
    this.drawHandles();
  }
}

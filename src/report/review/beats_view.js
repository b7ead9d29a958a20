// A period's beats over time, where stretches are dropped.
import { Chart, follow, scale, ticks } from "./chart.js";
import { clamp, figure, make, part, say, setAttributes } from "./elements.js";
import { numbersIn } from "./record.js";

/** @import { Ensemble, Stretch } from "./record.js" */
/** @import { Work } from "./work.js" */

const LEAST_DRAG_PX = 4; // less is a click
const LEAST_SPAN_MS = 20; // or steady beats would look scattered

/** @param {Stretch} stretch */
export const stretchWords = ([from, to]) => `${figure(from, 1)} to ${figure(to, 1)} s`;

export class BeatsView {
  chart = new Chart(part("#beats"), () => this.draw());
  anchor = 0; // the keys choose the beats from here to the cursor
  cursor = 0;
  /** @type {Stretch | undefined} */
  dragged;

  /**
   * @param {Work} work
   * @param {Ensemble} ensemble
   * @param {() => void} leave Gives the keys back to the marks.
   */
  constructor(work, ensemble, leave) {
    this.work = work;
    this.ensemble = ensemble;
    this.leave = leave;
    const { element } = this.chart;
    element.onpointerdown = (press) => this.drag(press);
    element.onfocus = element.onblur = () => this.draw();
  }

  /** @param {Ensemble} ensemble */
  show(ensemble) {
    this.ensemble = ensemble;
    this.anchor = this.cursor = 0;
  }

  times() {
    return numbersIn(this.ensemble.period.times_s);
  }

  hasFocus() {
    return document.activeElement === this.chart.element;
  }

  /**
   * The chosen beats, up to halfway to their neighbours.
   * @returns {Stretch}
   */
  chosen() {
    const { from_s, to_s } = this.ensemble.period;
    const times = this.times();
    /** @param {number} i */
    const before = (i) => ((times[i - 1] ?? NaN) + (times[i] ?? NaN)) / 2;
    const [first, last] = [Math.min(this.anchor, this.cursor), Math.max(this.anchor, this.cursor)];
    return [first > 0 ? before(first) : from_s, last < times.length - 1 ? before(last + 1) : to_s];
  }

  /** @param {Stretch} ends */
  drop(ends) {
    const stretch = /** @type {Stretch} */ (ends.map((time) => Number(time.toFixed(3))));
    if (stretch[0] >= stretch[1]) return;
    const { ensemble, work } = this;
    work.setStretches(ensemble, [...work.stretches(ensemble.identity), stretch]);
    say(`Dropped ${stretchWords(stretch)}. The ensemble changes when you run the command below.`);
  }

  /** @param {PointerEvent} press */
  drag(press) {
    const { chart } = this;
    /** @param {PointerEvent} event */
    const timeAt = (event) => clamp(chart.valueAt(event), chart.low, chart.high);
    const start = timeAt(press);
    /** @param {PointerEvent} event */
    const onMove = (event) => {
      const isDrag = Math.abs(event.clientX - press.clientX) >= LEAST_DRAG_PX;
      const end = timeAt(event);
      this.dragged = isDrag ? [Math.min(start, end), Math.max(start, end)] : undefined;
      this.draw();
    };
    follow(chart.element, press, onMove, (completed) => {
      if (completed && this.dragged) this.drop(this.dragged);
      this.dragged = undefined;
      this.leave();
    });
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was one of ours.
   */
  press({ key, shiftKey }) {
    const last = this.times().length - 1;
    const { cursor } = this;
    const target = { ArrowLeft: cursor - 1, ArrowRight: cursor + 1, Home: 0, End: last }[key];
    if (target !== undefined) {
      this.cursor = clamp(target, 0, last);
      if (!shiftKey) this.anchor = this.cursor;
      this.draw();
    } else if (["Enter", "Delete", "d", "D"].includes(key)) {
      this.drop(this.chosen());
      this.leave();
    } else if (key === "Escape") this.leave();
    else return false;
    return true;
  }

  /**
   * @param {string} className
   * @param {Stretch} stretch
   */
  shade(className, [from, to]) {
    const { chart } = this;
    const x = chart.x(Math.max(from, chart.low));
    const width = chart.x(Math.min(to, chart.high)) - x;
    chart.add("rect", className, { x, width, y: 0, height: chart.bottom });
  }

  /** @param {Stretch[]} dropped */
  drawBeats(dropped) {
    const { chart, ensemble } = this;
    const values = numbersIn(ensemble.period.beats_ms);
    if (values.length === 0) return;
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const air = Math.max(LEAST_SPAN_MS - (most - least), 0.2 * (most - least)) / 2;
    const y = scale(least - air, most + air, chart.bottom, 16);
    for (const { value, label } of ticks(least - air, most + air, 3))
      chart.add("text", "end", { x: chart.left - 6, y: y(value) + 4 }, label);
    this.times().forEach((time, i) => {
      const isDropped = dropped.some(([from, to]) => time >= from && time < to);
      const place = { cx: chart.x(time), cy: y(values[i] ?? least), r: 2.5 };
      chart.add("circle", isDropped ? "behind" : "beat blue", place);
    });
    const label = `${ensemble.recording.ejection.toUpperCase()} of each beat, ms after R`;
    chart.add("text", "", { x: chart.left + 4, y: 12 }, label);
  }

  /** The recording's dropped stretches that reach into this period. */
  dropped() {
    const { from_s, to_s } = this.ensemble.period;
    const all = this.work.stretches(this.ensemble.identity);
    return all.filter(([from, to]) => from < to_s && to > from_s);
  }

  listStretches() {
    const { ensemble, work } = this;
    const buttons = this.dropped().map((stretch) => {
      const restore = make("button", "", `Take back ${stretchWords(stretch)}`);
      restore.onclick = () => {
        const rest = work.stretches(ensemble.identity).filter(([from]) => from !== stretch[0]);
        work.setStretches(ensemble, rest);
        this.leave();
      };
      return restore;
    });
    part("#stretches").replaceChildren(...buttons);
  }

  draw() {
    const { chart } = this;
    const { from_s, to_s } = this.ensemble.period;
    const count = this.times().length;
    chart.element.hidden = count === 0;
    const isByKeys = chart.element.matches(":focus-visible");
    part("#beats-keys").hidden = !isByKeys;
    part("#ensemble-keys").hidden = isByKeys;
    if (count === 0) return;
    chart.begin(from_s, to_s, "s");
    const dropped = this.dropped();
    for (const stretch of dropped) this.shade("stretch grey", stretch);
    if (this.dragged) this.shade("stretch orange", this.dragged);
    else if (isByKeys) this.shade("stretch orange", this.chosen());
    this.drawBeats(dropped);
    setAttributes(chart.element, {
      "aria-valuenow": this.cursor,
      "aria-valuemax": count - 1,
      "aria-valuetext": stretchWords(this.chosen()),
    });
  }
}

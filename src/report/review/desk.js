// Going through the ensembles: the views, and the buttons and keys that act on them.
import { BeatsView } from "./beats_view.js";
import { button, counted, figure, make, part, say, setText } from "./elements.js";
import { EnsembleView } from "./ensemble_view.js";
import { ListView } from "./list_view.js";
import { byDoubt } from "./record.js";
import { UNDECIDED, placesOf } from "./work.js";

/** @import { Ensemble } from "./record.js" */
/** @import { Step, Work } from "./work.js" */

const LONG_STEP_MS = 10;

/**
 * @param {Ensemble} ensemble
 * @param {(name: string) => number} at
 * @returns {[string, number][]}
 */
function measuresOf({ recording: { ejection }, markNames }, at) {
  /** @type {[string, number][]} */
  const peps = [
    ["PEP from Q", at(ejection) - at("q")],
    ["PEP from R", at(ejection)],
  ];
  return markNames.includes("x") ? [...peps, ["LVET", at("x") - at(ejection)]] : peps;
}

export class Desk {
  /**
   * @param {Work} work
   * @param {Ensemble[]} ensembles At least one.
   */
  constructor(work, ensembles) {
    this.work = work;
    this.queue = ensembles.toSorted(byDoubt);
    const first = this.queue.find((each) => work.isOpen(each)) ?? this.queue[0];
    this.current = /** @type {Ensemble} */ (first);
    this.view = new EnsembleView(work, ensembles, this.current);
    this.beats = new BeatsView(work, this.current, () => this.view.focus());
    this.list = new ListView(work, this.queue, (ensemble) => this.show(ensemble));
    work.listeners.push(() => {
      say("");
      this.draw();
    });
    this.listen();
    this.show(this.current);
    this.view.focus();
  }

  listen() {
    const actions = {
      accept: () => this.acceptAndGoOn(),
      "accept-rest": () => this.acceptRest(),
      wave: () => this.view.pickNext(false),
      drop: () => this.work.toggleDropped(this.current),
      reset: () => this.work.decide(this.current, UNDECIDED),
      zoom: () => this.view.toggleZoom(),
      undo: () => this.showStep(this.work.undo()),
      redo: () => this.showStep(this.work.redo()),
    };
    for (const [id, action] of Object.entries(actions)) {
      button(`#${id}`).onclick = ({ detail: mouseClicks }) => {
        action();
        // Or the next Enter would press this button again, where the rater means to accept.
        if (mouseClicks > 0 || button(`#${id}`).disabled) this.view.focus();
      };
    }
    document.addEventListener("keydown", (event) => {
      if (this.press(event)) event.preventDefault();
    });
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was one of ours.
   */
  press(event) {
    const { target, shiftKey, ctrlKey, metaKey, altKey } = event;
    const key = event.key.toLowerCase();
    if (target instanceof HTMLInputElement || altKey) return false;
    if (key === "y" || (key === "z" && shiftKey)) this.showStep(this.work.redo());
    else if (key === "z") this.showStep(this.work.undo());
    else if (ctrlKey || metaKey) return false;
    else if (this.beats.hasFocus() && this.beats.press(event)) return true;
    else if (key === "enter") return this.pressEnter(event);
    else return this.pressPlain(key, shiftKey);
    return true;
  }

  /** @param {KeyboardEvent} event */
  pressEnter({ target, shiftKey, repeat }) {
    if (shiftKey) this.acceptRest();
    else if (target instanceof HTMLButtonElement) return false;
    else if (!repeat) this.acceptAndGoOn(); // a held key would accept what nobody has seen
    return true;
  }

  /**
   * @param {string} key
   * @param {boolean} shifted
   */
  pressPlain(key, shifted) {
    const step = shifted ? LONG_STEP_MS : 1;
    const mark = this.current.markNames.find((name) => name[0] === key);
    const action = {
      arrowleft: () => this.view.nudge(-step),
      arrowright: () => this.view.nudge(step),
      arrowup: () => this.show(this.queue[this.queue.indexOf(this.current) - 1]),
      arrowdown: () => this.show(this.queue[this.queue.indexOf(this.current) + 1]),
      w: () => this.view.pickNext(shifted),
      d: () => this.work.toggleDropped(this.current),
      r: () => this.work.decide(this.current, UNDECIDED),
      s: () => this.beats.chart.element.focus(),
      "+": () => this.view.toggleZoom(),
      "=": () => this.view.toggleZoom(),
    }[key];
    if (mark) this.view.focus(mark);
    else action?.();
    return Boolean(mark ?? action);
  }

  goOn() {
    const at = this.queue.indexOf(this.current);
    const onward = [...this.queue.slice(at + 1), ...this.queue.slice(0, at + 1)];
    const next = onward.find((each) => this.work.isOpen(each));
    if (next) this.show(next);
    else say("All are reviewed. Save the corrections.");
  }

  acceptAndGoOn() {
    this.work.accept([this.current], this.current);
    this.goOn();
  }

  rest() {
    return this.queue.filter((each) => !each.period.in_doubt && this.work.isOpen(each));
  }

  acceptRest() {
    const rest = this.rest();
    this.work.accept(rest, this.current);
    say(`Accepted ${counted(rest.length, "ensemble")}.`);
    if (!this.work.isOpen(this.current)) this.goOn();
  }

  /** @param {Step | undefined} step */
  showStep(step) {
    if (step?.at !== this.current) this.show(step?.at);
  }

  /** @param {Ensemble | undefined} ensemble */
  show(ensemble) {
    if (!ensemble) return;
    const { period, markNames } = ensemble;
    const wasInCharts = document.activeElement?.closest(".chart");
    this.current = ensemble;
    for (const view of [this.view, this.beats, this.list]) view.show(ensemble);
    setText(part("#title"), ensemble.title);
    const times = `${figure(period.from_s, 0)} to ${figure(period.to_s, 0)} s`;
    const place = [ensemble.source, times, counted(period.beats, "beat")];
    setText(part("#place"), place.filter(Boolean).join(", "));
    part("#reasons").replaceChildren(...period.reasons.map((reason) => make("li", "", reason)));
    part("#reasons").classList.toggle("in-doubt", period.in_doubt);
    const keys = markNames.flatMap((name) => [make("kbd", "", name.charAt(0).toUpperCase()), " "]);
    part("#mark-keys").replaceChildren(...keys);
    this.draw();
    if (wasInCharts) this.view.focus();
  }

  drawMeasures() {
    const programs = measuresOf(this.current, placesOf(this.current, {}));
    const items = measuresOf(this.current, this.work.places(this.current)).map(([label, ms], i) => {
      const was = figure(programs[i]?.[1] ?? NaN, 0);
      const note = was === figure(ms, 0) ? label : `${label}, was ${was}`;
      const value = make("dd", "", make("strong", "", figure(ms, 0)), " ms");
      return make("div", "", make("dt", "", note), value);
    });
    part("#measures").replaceChildren(...items);
  }

  drawButtons() {
    const { decision } = this.work.verdict(this.current);
    const rest = this.rest().length;
    setText(part("#accept-rest span"), `Accept the ${rest} not in doubt`);
    setText(part("#drop span"), decision === "dropped" ? "Take back" : "Drop period");
    button("#accept-rest").disabled = rest === 0;
    button("#wave").disabled = this.view.candidates().length === 0;
    button("#reset").disabled = !decision;
    button("#undo").disabled = this.work.done.length === 0;
    button("#redo").disabled = this.work.undone.length === 0;
  }

  draw() {
    for (const view of [this.view, this.beats, this.list]) view.draw();
    this.beats.listStretches();
    this.drawMeasures();
    this.drawButtons();
  }
}

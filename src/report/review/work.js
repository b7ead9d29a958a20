// What the rater has decided, with undo and redo.
import { clamp } from "./elements.js";
import { canonical, periodKey } from "./record.js";

/** @import { Ensemble, Marks, Recording, Stretch } from "./record.js" */
/** @typedef {{decision: string, marks_ms: Marks}} Verdict */
/** @typedef {Verdict | Stretch[]} Entry */
/** @typedef {{identity: string, key: string, entry: Entry}} Edit */
/** @typedef {{before: Edit[], after: Edit[], at?: Ensemble, gesture?: unknown}} Step */

export const STRETCHES = "dropped"; // a recording's one key that is no period's
/** @type {Verdict} */
export const UNDECIDED = { decision: "", marks_ms: {} };
const LEAST_GAP_MS = 1; // between two marks

/** @type {(a: unknown, b: unknown) => boolean} */
export const same = (a, b) => a === b || canonical(a) === canonical(b);

/**
 * Where the marks stand: NaN for one that neither the program nor the rater has placed.
 * @type {(ensemble: Ensemble, moved: Marks) => (name: string) => number}
 */
export const placesOf = (ensemble, moved) => (name) =>
  moved[name] ?? ensemble.period.shown_ms[name] ?? NaN;

/**
 * How far a mark can go without crossing another or leaving the ensemble.
 * @param {Ensemble} ensemble
 * @param {Marks} moved
 * @param {string} name
 */
export function roomOf(ensemble, moved, name) {
  const places = ensemble.markNames.map(placesOf(ensemble, moved));
  const at = ensemble.markNames.indexOf(name);
  const before = places.slice(0, at).filter(Number.isFinite);
  const after = places.slice(at + 1).filter(Number.isFinite);
  return {
    low: Math.max(ensemble.firstMs, ...before.map((ms) => Math.ceil(ms) + LEAST_GAP_MS)),
    high: Math.min(ensemble.lastMs, ...after.map((ms) => Math.floor(ms) - LEAST_GAP_MS)),
  };
}

/**
 * In order, with those that overlap made one.
 * @param {Stretch[]} stretches
 */
export function joined(stretches) {
  /** @type {Stretch[]} */
  const all = [];
  for (const [from, to] of stretches.toSorted(([a], [b]) => a - b)) {
    const last = all.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else all.push([from, to]);
  }
  return all;
}

export class Work {
  /** @type {Map<string, Map<string, Entry>>} The corrections in force, by identity and key. */
  inForce = new Map();
  /** @type {Step[]} */
  done = [];
  /** @type {Step[]} */
  undone = [];
  /** @type {((identities: Set<string>) => void)[]} */
  listeners = [];

  /** @param {Recording[]} recordings */
  constructor(recordings) {
    for (const { identity, dropped, periods } of recordings) {
      const entries = this.inForce.get(canonical(identity)) ?? new Map();
      entries.set(STRETCHES, joined(dropped));
      for (const period of periods)
        entries.set(periodKey(period), { decision: period.decision, marks_ms: period.marks_ms });
      this.inForce.set(canonical(identity), entries);
    }
    this.entries = new Map([...this.inForce].map(([identity, own]) => [identity, new Map(own)]));
  }

  /** @param {{identity: string, key: string}} place */
  entry({ identity, key }) {
    return this.entries.get(identity)?.get(key) ?? UNDECIDED;
  }

  /** @param {{identity: string, key: string}} place */
  verdict(place) {
    return /** @type {Verdict} */ (this.entry(place));
  }

  /** @param {string} identity */
  stretches(identity) {
    return /** @type {Stretch[]} */ (this.entry({ identity, key: STRETCHES }));
  }

  /** @param {Ensemble} ensemble */
  places(ensemble) {
    return placesOf(ensemble, this.verdict(ensemble).marks_ms);
  }

  /** @param {Ensemble} ensemble */
  room(ensemble, name = ensemble.recording.ejection) {
    return roomOf(ensemble, this.verdict(ensemble).marks_ms, name);
  }

  /**
   * Makes edits that are no step to undo, and tells nobody.
   * @param {Edit[]} edits
   */
  restore(edits) {
    for (const { identity, key, entry } of edits) this.entries.get(identity)?.set(key, entry);
  }

  /** @param {Edit[]} edits */
  apply(edits) {
    this.restore(edits);
    const identities = new Set(edits.map(({ identity }) => identity));
    for (const listener of this.listeners) listener(identities);
  }

  /**
   * @param {Edit[]} edits
   * @param {Ensemble} [at] What to show when this is undone.
   * @param {unknown} [gesture] Successive changes of one gesture are undone as one.
   */
  change(edits, at, gesture) {
    const after = edits.filter((edit) => !same(edit.entry, this.entry(edit)));
    if (after.length === 0) return;
    const before = after.map((edit) => ({ ...edit, entry: this.entry(edit) }));
    const last = this.undone.length === 0 ? this.done.at(-1) : undefined;
    if (gesture && last?.gesture === gesture && last.at === at) last.after = after;
    else this.done.push({ before, after, at, gesture });
    this.undone = [];
    this.apply(after);
  }

  undo() {
    const step = this.done.pop();
    if (step) this.undone.push(step);
    if (step) this.apply(step.before);
    return step;
  }

  redo() {
    const step = this.undone.pop();
    if (step) this.done.push(step);
    if (step) this.apply(step.after);
    return step;
  }

  /**
   * @param {Ensemble} ensemble
   * @param {Verdict} entry
   * @param {unknown} [gesture]
   */
  decide(ensemble, entry, gesture) {
    this.change([{ identity: ensemble.identity, key: ensemble.key, entry }], ensemble, gesture);
  }

  /**
   * @param {Ensemble} ensemble
   * @param {string} name
   * @param {number} ms
   * @param {unknown} [gesture]
   */
  moveMark(ensemble, name, ms, gesture) {
    const { low, high } = this.room(ensemble, name);
    const place = clamp(ms, low, high);
    if (ensemble.isEmpty || low > high || place === this.places(ensemble)(name)) return;
    const marks_ms = { ...this.verdict(ensemble).marks_ms, [name]: Number(place.toFixed(3)) };
    if (Math.abs(place - (ensemble.period.shown_ms[name] ?? NaN)) < 0.01) delete marks_ms[name];
    const decision = Object.keys(marks_ms).length > 0 ? "corrected" : "";
    this.decide(ensemble, { decision, marks_ms }, gesture);
  }

  /** @param {Ensemble} ensemble */
  isOpen(ensemble) {
    return !ensemble.isEmpty && !this.verdict(ensemble).decision;
  }

  /**
   * @param {Ensemble[]} ensembles
   * @param {Ensemble} at
   */
  accept(ensembles, at) {
    const entry = { decision: "accepted", marks_ms: {} };
    const open = ensembles.filter((each) => this.isOpen(each));
    const edits = open.map(({ identity, key }) => ({ identity, key, entry }));
    this.change(edits, at);
  }

  /**
   * A dropped period keeps its moved marks, for when it is taken back.
   * @param {Ensemble} ensemble
   */
  toggleDropped(ensemble) {
    const { decision, marks_ms } = this.verdict(ensemble);
    const kept = Object.keys(marks_ms).length > 0 ? "corrected" : "";
    this.decide(ensemble, { decision: decision === "dropped" ? kept : "dropped", marks_ms });
  }

  /**
   * @param {Ensemble} at
   * @param {Stretch[]} stretches All of its recording's.
   */
  setStretches(at, stretches) {
    this.change([{ identity: at.identity, key: STRETCHES, entry: joined(stretches) }], at);
  }

  /**
   * The edits that would leave a recording without any correction.
   * @param {string} identity
   * @returns {Edit[]}
   */
  blank(identity) {
    const keys = [...(this.entries.get(identity)?.keys() ?? [])];
    return keys.map((key) => ({ identity, key, entry: key === STRETCHES ? [] : UNDECIDED }));
  }
}

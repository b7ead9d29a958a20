// The review record that the page was made from, and the ensembles in it.

/** @typedef {Record<string, number | null>} Marks In ms after R, by name. */
/** @typedef {[number, number]} Stretch From and to, in seconds. */

/**
 * @typedef {object} Period
 * @property {string} period
 * @property {number} from_s
 * @property {number} to_s
 * @property {number} beats
 * @property {string} decision
 * @property {Marks} shown_ms
 * @property {Marks} marks_ms
 * @property {number[]} candidates_ms
 * @property {number | null} doubt
 * @property {boolean} in_doubt
 * @property {string[]} reasons
 * @property {string} ecg
 * @property {string} wave
 * @property {string} wave_sd
 * @property {string} times_s
 * @property {string} beats_ms
 */

/**
 * @typedef {object} Recording
 * @property {string} name
 * @property {string | null} [person]
 * @property {string} sensor
 * @property {string} ejection
 * @property {object} identity
 * @property {number} start_ms
 * @property {number} step_ms
 * @property {Stretch[]} dropped
 * @property {string | null} rater
 * @property {number} periods_left_out
 * @property {Period[]} periods
 */

export const MARK_ORDER = ["q", "b", "ao", "i", "c", "x"];
const LAST_POINT = 400;
const MOST_BEHIND = 12; // more would hide the wave in front

/** @param {string} text */
export const numbersIn = (text) => (text ? text.trim().split(" ").map(Number) : []);

/**
 * JSON that is the same for equal values, whatever the order of their members.
 * @param {unknown} value
 */
export const canonical = (value) =>
  JSON.stringify(value, (_, each) =>
    each && typeof each === "object" && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each,
  );

/** @type {(period: {period: string, from_s: number, to_s: number}) => string} */
export const periodKey = ({ period, from_s, to_s }) => JSON.stringify([period, from_s, to_s]);

/** One period of one recording. */
export class Ensemble {
  /**
   * @param {Recording} recording
   * @param {Period} period
   * @param {boolean} inStudy
   */
  constructor(recording, period, inStudy) {
    this.recording = recording;
    this.period = period;
    this.identity = canonical(recording.identity);
    this.key = periodKey(period);
    const label = /^\d+$/.test(period.period) ? `period ${period.period}` : period.period;
    const isWhole =
      recording.periods.length === 1 &&
      (period.period === "all" || recording.name.endsWith(period.period));
    this.title = inStudy ? recording.name + (isWhole ? "" : `: ${label}`) : label;
    this.source = inStudy ? recording.person : recording.name;
    this.markNames = MARK_ORDER.filter((name) => name in period.shown_ms);
    this.isEmpty = !period.wave;
    this.firstMs = recording.start_ms;
    this.lastMs = recording.start_ms + LAST_POINT * recording.step_ms;
  }

  /**
   * The same person's other periods: the nearest, if there are many.
   * @param {Ensemble[]} all In the order of the record.
   */
  relatives(all) {
    const { person, sensor } = this.recording;
    const own = all.filter(
      ({ recording }) =>
        recording === this.recording ||
        (person && recording.person === person && recording.sensor === sensor),
    );
    const first = Math.max(own.indexOf(this) - MOST_BEHIND / 2, 0);
    return own.slice(first, first + MOST_BEHIND + 1).filter((each) => each !== this);
  }
}

/** @type {(a: Ensemble, b: Ensemble) => number} */
export const byDoubt = ({ period: a }, { period: b }) =>
  Number(b.in_doubt) - Number(a.in_doubt) || (b.doubt ?? 0) - (a.doubt ?? 0);

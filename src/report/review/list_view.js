// The list of all ensembles, with what has been decided about each.
import { make, part, setAttributes, setText } from "./elements.js";

/** @import { Ensemble } from "./record.js" */
/** @import { Work } from "./work.js" */

export class ListView {
  element = part("#list");

  /**
   * @param {Work} work
   * @param {Ensemble[]} queue
   * @param {(ensemble: Ensemble) => void} onChoice
   */
  constructor(work, queue, onChoice) {
    this.work = work;
    this.rows = queue.map((ensemble, i) => {
      const state = make("span", "state");
      const row = make("li", "", make("span", "name", ensemble.title), state);
      const { in_doubt, reasons } = ensemble.period;
      if (in_doubt) row.append(make("small", "", reasons[0] ?? ""));
      setAttributes(row, { id: `ensemble-${i}`, role: "option", "aria-selected": false });
      row.onclick = () => onChoice(ensemble);
      this.element.append(row);
      return { ensemble, row, state };
    });
  }

  /** @param {Ensemble} current */
  show(current) {
    for (const { ensemble, row } of this.rows) {
      setAttributes(row, { "aria-selected": ensemble === current });
      if (ensemble === current) this.reveal(row);
    }
  }

  /**
   * Scrolls the list alone: scrollIntoView() would move the page too.
   * @param {HTMLElement} row
   */
  reveal(row) {
    const list = this.element;
    const lowest = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, lowest), row.offsetTop);
    setAttributes(list, { "aria-activedescendant": row.id });
  }

  draw() {
    for (const { ensemble, state } of this.rows) {
      const undecided = ensemble.isEmpty ? "no beats" : ensemble.period.in_doubt ? "in doubt" : "";
      const word = this.work.verdict(ensemble).decision || undecided;
      setText(state, word);
      if (state.dataset.word !== word) state.dataset.word = word;
    }
  }
}

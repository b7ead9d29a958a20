// Lets a person mark onsets on the pictures that doppler.c wrote, and save them as a labels file.
// Positions are columns of the picture, where a whole number is the middle of its pixel.

const STEP_PX = 0.25; // finer than anyone can tell an onset
const LONG_STEP_PX = 5;
const MOST_ZOOM = 16;
const WHEEL_PX_PER_DOUBLING = 200;
const UNKNOWN = "\u2013";

/**
 * @typedef {object} Beat
 * @property {number} r The column of R.
 * @property {number} onset The detector's onset, or NaN.
 * @property {HTMLTableRowElement} row
 */

/**
 * The element that the page is known to have.
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function find(parent, selector, type) {
  const element = parent.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The page has no ${selector}`);
  return element;
}

/** @type {(value: number, decimals: number, unknown: string) => string} */
const fixed = (value, decimals, unknown) =>
  Number.isNaN(value) ? unknown : value.toFixed(decimals);

/**
 * A quoted cell. What a spreadsheet would run as a formula gets a leading apostrophe.
 * @param {string} text
 */
function csvText(text) {
  const guard = /^ *[=+\-@\t\r]/.test(text) ? "'" : "";
  return `"${guard}${text.replaceAll('"', '""')}"`;
}

/** The part of a picture that is in view. */
class View {
  zoom = 1;

  /** @param {HTMLElement} section */
  constructor(section) {
    this.width = Number(section.dataset.width);
    this.baselineShare = Number(section.dataset.baselineShare);
    this.viewport = find(section, ".viewport", HTMLElement);
    this.stage = find(section, ".stage", HTMLElement);
    this.readout = find(section, "output", HTMLElement);
    this.viewport.addEventListener(
      "wheel",
      (event) => {
        if (!event.ctrlKey) return;
        event.preventDefault();
        this.zoomBy(2 ** (-event.deltaY / WHEEL_PX_PER_DOUBLING), event.clientX, event.clientY);
      },
      { passive: false },
    );
  }

  /** @param {number} clientX */
  columnAt(clientX) {
    const box = this.stage.getBoundingClientRect();
    return ((clientX - box.left) / box.width) * this.width - 0.5;
  }

  /** The first and the last column in view. */
  columns() {
    const box = this.viewport.getBoundingClientRect();
    return { first: this.columnAt(box.left), last: this.columnAt(box.right) };
  }

  /**
   * Zooms about a point of the window, by default mid-view on the baseline, where flow starts.
   * @param {number} factor
   * @param {number} [clientX]
   * @param {number} [clientY]
   */
  zoomBy(factor, clientX, clientY) {
    const frame = this.viewport.getBoundingClientRect();
    const x = clientX ?? frame.left + frame.width / 2;
    const before = this.stage.getBoundingClientRect();
    const y = clientY ?? before.top + this.baselineShare * before.height;
    this.zoom = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM);
    this.stage.style.setProperty("--zoom", String(this.zoom));
    this.viewport.classList.toggle("zoomed", this.zoom > 1);
    this.readout.textContent = `${Number(this.zoom.toFixed(1))}\u00D7`;
    const after = this.stage.getBoundingClientRect();
    this.viewport.scrollBy(
      after.left + ((x - before.left) / before.width) * after.width - x,
      after.top + ((y - before.top) / before.height) * after.height - y,
    );
  }

  /**
   * Scrolls sideways, if need be, to show a column.
   * @param {number} column
   */
  reveal(column) {
    const { first, last } = this.columns();
    if (column < first || column > last) {
      const screenPxPerColumn = this.stage.clientWidth / this.width;
      this.viewport.scrollBy((column - (first + last) / 2) * screenPxPerColumn, 0);
    }
  }
}

/** A person's mark: a slider across the picture. */
class Mark {
  column = NaN;
  element = document.createElement("div");

  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    const { element } = this;
    element.className = "mark own";
    element.tabIndex = 0;
    element.setAttribute("role", "slider");
    element.setAttribute("aria-label", "Onset");
    element.setAttribute("aria-valuemin", "0");
    element.setAttribute("aria-valuemax", String(picture.view.width - 1));
    element.addEventListener("focus", () => picture.choose(this));
    element.addEventListener("pointerdown", (event) => this.drag(event));
    picture.view.stage.append(element);
  }

  /** @param {number} column */
  moveTo(column) {
    const { width } = this.picture.view;
    this.column = Math.min(Math.max(Math.round(column * 100) / 100, 0), width - 1);
    this.element.style.left = `${(100 * (this.column + 0.5)) / width}%`;
    this.element.setAttribute("aria-valuenow", String(this.column));
    this.picture.changed();
  }

  focus() {
    this.element.focus({ preventScroll: true });
    this.picture.choose(this);
    this.picture.view.reveal(this.column);
  }

  /** @param {PointerEvent} press */
  drag(press) {
    if (press.button !== 0) return;
    const { view } = this.picture;
    const grip = this.column - view.columnAt(press.clientX);
    this.element.setPointerCapture(press.pointerId);
    this.element.onpointermove = (event) => this.moveTo(view.columnAt(event.clientX) + grip);
    this.element.onlostpointercapture = () => (this.element.onpointermove = null);
  }
}

/** A screenshot with its beats and a person's marks. */
class Picture {
  /** @type {Mark[]} */
  marks = [];
  /** @type {Mark | undefined} */
  chosen;

  /**
   * @param {HTMLElement} section
   * @param {() => void} onChange
   */
  constructor(section, onChange) {
    this.onChange = onChange;
    this.name = section.dataset.image ?? "";
    this.pxPerSecond = Number(section.dataset.pxPerSecond);
    this.earliestMs = -Number(section.dataset.beforeRMs);
    this.latestMs = Number(section.dataset.afterRMs);
    this.view = new View(section);
    this.deleteButton = find(section, ".delete", HTMLButtonElement);
    /** @type {Beat[]} */
    this.beats = [...find(section, "tbody", HTMLTableSectionElement).rows].map((row) => ({
      r: Number(row.dataset.r),
      onset: Number(row.dataset.onset),
      row,
    }));
    this.listen(section);
  }

  /** @param {HTMLElement} section */
  listen(section) {
    const { stage, viewport } = this.view;
    stage.addEventListener("click", (event) => {
      if (event.target === stage) this.place(this.view.columnAt(event.clientX));
    });
    viewport.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event))
        event.preventDefault();
    });
    find(section, ".zoom-in", HTMLElement).onclick = () => this.zoomBy(2);
    find(section, ".zoom-out", HTMLElement).onclick = () => this.zoomBy(1 / 2);
    find(section, ".add", HTMLElement).onclick = () => this.addAtNextBeat();
    this.deleteButton.onclick = () => this.deleteChosen();
    find(section, ".controls", HTMLElement).hidden = false;
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was one of ours.
   */
  press({ key, shiftKey, target }) {
    const mark = this.marks.find(({ element }) => element === target);
    if (mark && (key === "ArrowLeft" || key === "ArrowRight")) {
      const step = shiftKey ? LONG_STEP_PX : STEP_PX;
      mark.moveTo(mark.column + (key === "ArrowLeft" ? -step : step));
      this.view.reveal(mark.column);
    } else if (key === "Delete" || key === "Backspace") this.deleteChosen();
    else if (key === "Enter" || key.toLowerCase() === "a") this.addAtNextBeat();
    else if (key === "+" || key === "=") this.zoomBy(2);
    else if (key === "-") this.zoomBy(1 / 2);
    else return false;
    return true;
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.view.zoomBy(factor, this.chosen?.element.getBoundingClientRect().left);
  }

  /**
   * @param {Beat} beat
   * @param {number} column
   */
  delayMs(beat, column) {
    return (1000 * (column - beat.r)) / this.pxPerSecond;
  }

  /** @param {number} column */
  beatAt(column) {
    return this.beats.findLast((beat) => {
      const delay = this.delayMs(beat, column);
      return delay >= this.earliestMs && delay <= this.latestMs;
    });
  }

  /** @param {Beat} beat */
  marksOf(beat) {
    return this.marks.filter((mark) => this.beatAt(mark.column) === beat);
  }

  /**
   * A beat has one onset, so one that is marked already has its mark moved.
   * @param {number} column
   */
  place(column) {
    const beat = this.beatAt(column);
    let mark = beat && this.marksOf(beat)[0];
    if (!mark) this.marks.push((mark = new Mark(this)));
    mark.moveTo(column);
    mark.focus();
  }

  /** Starts at R and not at the detector's onset, which would lead the labeller. */
  addAtNextBeat() {
    const { first, last } = this.view.columns();
    const unmarked = this.beats.filter((beat) => this.marksOf(beat).length === 0);
    const next = unmarked.find((beat) => beat.r >= first) ?? unmarked[0];
    const column = next?.r ?? (first + last) / 2;
    const taken = next ? undefined : this.beatAt(column);
    if (taken) this.marksOf(taken)[0]?.focus();
    else this.place(column);
  }

  /** @param {Mark | undefined} mark */
  choose(mark) {
    this.chosen = mark;
    this.deleteButton.disabled = !mark;
    for (const each of this.marks) each.element.classList.toggle("chosen", each === mark);
  }

  deleteChosen() {
    if (!this.chosen) return;
    this.chosen.element.remove();
    this.marks = this.marks.filter((mark) => mark !== this.chosen);
    this.choose(undefined);
    this.view.viewport.focus({ preventScroll: true });
    this.changed();
  }

  changed() {
    for (const beat of this.beats) {
      const columns = this.marksOf(beat).map((mark) => mark.column);
      const delays = columns.map((column) => this.delayMs(beat, column));
      find(beat.row, ":nth-last-child(2)", HTMLElement).textContent =
        columns.map((column) => column.toFixed(2)).join(", ") || UNKNOWN;
      find(beat.row, ":last-child", HTMLElement).textContent =
        delays.map((delay) => delay.toFixed(1)).join(", ") || UNKNOWN;
    }
    this.onChange();
  }

  /** Why the marks cannot be saved, if they cannot. */
  problem() {
    const index = this.beats.findIndex((beat) => this.marksOf(beat).length > 1);
    return index < 0 ? undefined : `R${index + 1} of ${this.name} has two marks: delete one`;
  }

  /** A row for each mark, and one for each other beat that the detector timed. */
  rows() {
    const marked = this.marks.map(({ column }) => ({ column, beat: this.beatAt(column) }));
    const passedOver = this.beats
      .filter((beat) => !Number.isNaN(beat.onset) && this.marksOf(beat).length === 0)
      .map((beat) => ({ column: NaN, beat }));
    return [...marked, ...passedOver]
      .sort((a, b) => (a.beat?.r ?? a.column) - (b.beat?.r ?? b.column))
      .map(({ column, beat }) => [
        csvText(this.name),
        ...[column, beat?.r ?? NaN, beat?.onset ?? NaN].map((value) => fixed(value, 2, "")),
        String(this.pxPerSecond),
      ]);
  }
}

/**
 * Pictures without a mark are left out: nobody has looked at them.
 * @param {Picture[]} pictures
 * @param {string} version
 */
function labelsFile(pictures, version) {
  const header = "image,x_onset_px,x_r_px,detector_x_onset_px,px_per_second,format_version";
  const rows = pictures
    .filter(({ marks }) => marks.length > 0)
    .flatMap((picture) => picture.rows());
  return [header, ...rows.map((cells) => [...cells, version].join(",")), ""].join("\n");
}

/**
 * @param {string} name
 * @param {string} text
 */
function download(name, text) {
  const link = document.createElement("a");
  link.download = name;
  link.href = `data:text/csv;charset=utf-8,${encodeURIComponent(text)}`;
  link.click();
}

function start() {
  const toolbar = find(document, "#toolbar", HTMLElement);
  const status = find(toolbar, "#status", HTMLElement);
  const saveButton = find(toolbar, "#save", HTMLButtonElement);
  let unsaved = false;

  /** @param {boolean} changed Whether the marks now differ from those last saved. */
  function update(changed) {
    const count = pictures.reduce((sum, { marks }) => sum + marks.length, 0);
    const problem = pictures.map((picture) => picture.problem()).find(Boolean);
    const tally = `${count} mark${count === 1 ? "" : "s"}, ${changed ? "not saved" : "saved"}`;
    unsaved = changed && count > 0;
    status.textContent = problem ?? (count > 0 ? tally : "Click a picture to mark an onset");
    saveButton.disabled = count === 0 || problem !== undefined;
  }

  const pictures = [...document.querySelectorAll("section")].map(
    (section) => new Picture(section, () => update(true)),
  );
  for (const layer of ["detector", "ecg"]) {
    const box = find(toolbar, `#show-${layer}`, HTMLInputElement);
    box.onchange = () => document.body.classList.toggle(`hide-${layer}`, !box.checked);
  }
  saveButton.onclick = () => {
    download("labels.csv", labelsFile(pictures, toolbar.dataset.formatVersion ?? ""));
    update(false);
  };
  window.addEventListener("beforeunload", (event) => {
    if (unsaved) event.preventDefault();
  });
  update(false);
  toolbar.hidden = false;
}

start();
